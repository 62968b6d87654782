"""A study's declaration as a command, and the options that every run takes."""

import inspect
import re
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.markup import escape

from zonecast.base import notices, progress
from zonecast.base.errors import InputError
from zonecast.base.pieces import MANY_ROWS, cores
from zonecast.base.processes import head_start
from zonecast.cli import console
from zonecast.schema.columns import display, unit_symbol
from zonecast.schema.declaration import Key
from zonecast.schema.notation import parse_flag, split_list
from zonecast.schema.result import Result
from zonecast.schema.study import Study
from zonecast.writers.formats import DEFAULT_FORMATS, FORMATS, parse_formats
from zonecast.writers.staging import check_folder, claim

INCOMPLETE = 3  # the exit status
_PANEL = "Output"
_GLANCE_BYTES = 1_000_000

Out = Annotated[
    Path,
    typer.Option("--out", "-o", metavar="FOLDER", help="Where to write.", rich_help_panel=_PANEL),
]
Formats = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help=f"Any of {', '.join(FORMATS)}. Default: {','.join(DEFAULT_FORMATS)}.",
        rich_help_panel=_PANEL,
    ),
]
Title = Annotated[
    str | None,
    typer.Option(metavar="TEXT", help="Heading of the map and the report.", rich_help_panel=_PANEL),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help="Run large jobs on this Dask cluster.", rich_help_panel=_PANEL
    ),
]


def deliver(compute: Callable[[], Result], out: Path, formats: str | None) -> None:
    """Compute, write and tell. A result with rejected rows ends with status 3."""
    chosen = parse_formats(formats)
    if out.suffix.lower() in (".html", ".gpkg", ".csv", ".tif") and not out.is_dir():
        raise InputError(
            f"it names a folder for all the files, such as {out.with_suffix('')}.", "--out"
        )
    check_folder(out)
    earlier = [path for path in sorted(out.glob("[!.]*")) if path.is_file()]
    with claim(out), progress.shown_by(console.progress_display()):
        result = compute()
        from zonecast.writers.folder import save

        with notices.collecting():  # what saving warns of is in the result, and is said below
            files = save(result, out, chosen)
        console.finished(result, files, [path for path in earlier if not path.exists()])
    if result.incomplete:
        raise typer.Exit(INCOMPLETE)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def study_command(model: type[Study]) -> Callable[..., None]:
    keys = model.declared()

    def command(
        out: Path, formats: str | None, title: str | None, scheduler: str | None, **typed: Any
    ) -> None:
        values = {name: _value(keys[name], value) for name, value in typed.items()}
        values |= {"title": title, "scheduler": scheduler}
        deliver(partial(_compute, model.kind, values), out, formats)

    shared = {"out": (Out, Path("out")), "formats": (Formats, None)}
    shared |= {"title": (Title, None), "scheduler": (Scheduler, None)}
    options: dict[str, Any] = {name: (_option(key), None) for name, key in keys.items()} | shared
    command.__dict__["__signature__"] = inspect.Signature(
        [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=default
            )
            for name, (kind, default) in options.items()
        ]
    )
    command.__annotations__ = {name: kind for name, (kind, _) in options.items()}
    paragraphs = model.description().split("\n\n")
    command.__doc__ = escape("\n\n".join(" ".join(text.split()) for text in paragraphs))
    return command


def _compute(kind: str, values: dict[str, Any]) -> Result:
    with ExitStack() as stack:
        if cores() > 1 and not values["scheduler"] and _has_many_lines(values.get("rows")):
            modules = "zonecast.engine.runner", f"zonecast.studies.{kind}.run"
            stack.enter_context(head_start(cores() - 1, *modules))
        from zonecast.engine.api import study_function

        result: Result = study_function(kind)(**values)
    return result


def _has_many_lines(name: str | None) -> bool:
    """A glance at a CSV file, before the libraries that read it have loaded."""
    with suppress(OSError, ValueError):
        if name and name.lower().endswith(".csv") and Path(name).is_file():
            with Path(name).open("rb") as file:
                return file.read(_GLANCE_BYTES).count(b"\n") > MANY_ROWS
    return False


def _option(key: Key) -> Any:
    """Every value arrives as text, so that one parser serves flags, files and cells."""
    text = key.explanation
    if key.required:
        text += " Required, unless rows gives it."
    elif key.default is not None:
        text += f" Default: {display(key.default).replace('−', '-')}."
    names = flag(key.name)
    kind: Any = list[str] if key.many or key.type == "mapping" else str
    shape = {"file": "FILE", "mapping": "KEY=VALUE", "text": "TEXT"}.get(key.type, "N")
    unit = unit_symbol(key.name).replace("°", "deg") or shape
    metavar: str | None = ("NAME" if key.choices else unit) + ",…" * key.many
    if key.type == "boolean":
        names, metavar, kind = f"{names}/--no-{names[2:]}", None, bool
    option = typer.Option(
        names,
        metavar=metavar,
        help=escape(text),
        show_default=False,
        rich_help_panel="Essentials" if key.essential else key.group,
    )
    return Annotated[kind | None, option]


def _value(key: Key, value: Any) -> Any:
    if key.many and value:
        return [item for text in value for item in split_list(text)]
    return None if value in ((), []) else value


def gather_values(words: list[str], model: type[Study]) -> list[str]:
    """Let a list be typed as `--arc-lon -30 20`, and a switch as `--correction false`."""
    keys = {flag(name): key for name, key in model.declared().items()}
    gathered: list[str] = []
    key = None
    for word in words:
        if re.match(r"--?[a-z]", word):
            name, equals, value = word.partition("=")
            word = name.replace("_", "-") + equals + value
            key = keys.get(word)
        elif key and key.type == "boolean":
            try:
                gathered[-1] = flag(key.name if parse_flag(word) else f"no_{key.name}")
                continue
            except ValueError:
                pass
        elif key and key.many and gathered[-1] != flag(key.name):
            gathered.append(flag(key.name))
        gathered.append(word)
    return gathered
