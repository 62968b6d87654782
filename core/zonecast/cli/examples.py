"""`zonecast example`: the study files that ship with the package."""

import shutil
import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer

from zonecast.base.errors import InputError, OutputError, did_you_mean
from zonecast.cli.console import say
from zonecast.studies import KINDS

_PACKAGE = Path(__file__).parents[1]


def example(
    name: Annotated[
        str | None,
        typer.Argument(help="Name of the example to copy. Leave it out to list them all."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FOLDER", help="Folder for the copy. Default: ./NAME."),
    ] = None,
) -> None:
    """List the examples, or copy one with its input files."""
    if name is None:
        _list()
        return
    target = copy_example(name, out or Path(name))
    say(f"Copied to {target}. Run it with:")
    for path in _study_files(_folders()[name]):
        study = str(target / path.name)
        say(
            f'  zonecast run "{study}" -o out' if " " in study else f"  zonecast run {study} -o out"
        )


def listed_examples() -> list[dict[str, Any]]:
    """Each study file of each example: the example's `name`, the `file`, `title` and `kinds`."""
    found = []
    for name, folder in _folders().items():
        for path in _study_files(folder):
            study = tomllib.loads(path.read_text("utf-8"))
            kinds = [kind for kind in study if kind in KINDS]
            found.append({"name": name, "file": path.name, "title": study["title"], "kinds": kinds})
    return found


def _folders() -> dict[str, Path]:
    # A wheel carries them inside the package; a checkout keeps them at its root.
    home = (
        _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.parents[1] / "data"
    )
    return {path.parent.name: path.parent for path in sorted(home.glob("*/study.toml"))}


def _list() -> None:
    width = max(map(len, _folders()), default=0)
    for each in listed_examples():
        name = each["name"] * (each["file"] == "study.toml")
        say(f"{name:<{width}}  {each['title']} ({', '.join(each['kinds'])})")
    say("Copy one with: zonecast example NAME")


def copy_example(name: str, target: Path) -> Path:
    """Copy an example with its inputs into `target`, where nothing is replaced."""
    if (folder := _folders().get(name)) is None:
        hint = did_you_mean(name, _folders()) or " `zonecast example` lists them."
        raise InputError(f'there is no example "{name}".{hint}', code="unknown_name")
    files = [path for path in sorted(folder.iterdir()) if path.is_file()]
    try:
        for path in (target / file.name for file in files):
            if path.exists() and path.read_bytes() != (folder / path.name).read_bytes():
                raise OutputError(
                    f"{path} exists, and is not overwritten. Choose another folder with -o.",
                    code="not_overwritten",
                )
        target.mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copyfile(file, target / file.name)
    except OSError as error:
        raise OutputError(
            f"could not write to {target}: {error.strerror}.", code="cannot_write"
        ) from None
    return target


def _study_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.toml"), key=lambda path: (path.stem != "study", path.name))
