"""Write the reference of studies, keys and outputs from their declarations."""

import sys
from itertools import groupby
from pathlib import Path

from zonecast.base.notices import listing
from zonecast.schema.columns import display, unit_symbol
from zonecast.schema.declaration import OWNERS, Key
from zonecast.schema.result import Product
from zonecast.schema.study import Study
from zonecast.studies import KINDS, declaration

MADE = "<!-- Written by scripts/build_reference.py. Edit the declaration, then run make docs. -->"
INDEX = """# Reference

Each study is a function (`zonecast.contour`), a command (`zonecast contour`), a table of a study
file (`[[contour]]`) and a QGIS algorithm (`zonecast:contour`). The key `freq_ghz` is the flag
`--freq-ghz`, a column of `rows`, and the QGIS parameter `FREQ_GHZ`. Every row of every output
starts with its study's `kind` and `name`.
"""


OWNER_WORDS = {owner: owner for owner in OWNERS} | {
    "site": "terrain and climate", "link": "terrestrial stations", "appendix7": "method",
}  # fmt: skip


def table(headings: list[str], rows: list[list[str]]) -> list[str]:
    lines = [headings, ["---"] * len(headings), *rows]
    return [
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
    ] + [""]


def key_row(key: Key) -> list[str]:
    if key.required:
        default = "required"
    elif isinstance(key.default, bool):
        default = str(key.default).lower()
    else:
        default = display(key.default)
    shape = unit_symbol(key.name) or {"boolean": "true or false"}.get(key.type, key.type)
    return [
        f"`{key.name}`",
        f"list, {shape}" if key.many else shape,
        default,
        OWNER_WORDS[key.owner],
        key.explanation,
    ]


def product_lines(product: Product) -> list[str]:
    lines = [f"### {product.form.capitalize()} `{product.name}`", "", f"{product.title}.", ""]
    rows = [[f"`{name}`", meaning] for name, meaning in product.columns.items()]
    return lines + (table(["Column", "Meaning"], rows) if rows else [])


def page(study: type[Study]) -> str:
    lines = [MADE, f"# `{study.kind}`: {study.title}", "", study.description(), "", "## Keys", ""]
    keys = study.declared().values()
    groups = ["Essentials" if key.essential else key.group for key in keys]
    grouped = sorted(zip(groups, keys, strict=True), key=lambda pair: groups.index(pair[0]))
    for group, pairs in groupby(grouped, key=lambda pair: pair[0]):
        rows = [key_row(key) for _, key in pairs]
        lines += [f"### {group}", "", *table(["Key", "Type", "Default", "Owner", "Meaning"], rows)]
    if choices := [listing([f"`{name}`" for name in group], 9) for group in study.exclusive()]:
        lines += [f"Give at most one of: {'; '.join(choices)}.", ""]
    lines += ["## Outputs", ""]
    return "\n".join(
        lines + [line for product in study.products for line in product_lines(product)]
    )


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for study in map(declaration, KINDS):
        (folder / f"{study.kind}.md").write_text(page(study), "utf-8")
        summary = " ".join(study.description().split("\n\n")[0].split())
        rows.append([f"[`{study.kind}`]({study.kind}.md)", summary])
    index = [MADE, INDEX, *table(["Study", "What it gives"], rows)]
    (folder / "README.md").write_text("\n".join(index), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "docs" / "reference")
