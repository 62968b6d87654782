"""A study's declaration as a command, and the options that every run takes."""

import inspect
import re
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.markup import escape

from zonecast.base import notices, progress
from zonecast.base.errors import InputError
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

Out = Annotated[
    Path,
    typer.Option(
        "--out", "-o", metavar="FOLDER", help="Folder for the output files.", rich_help_panel=_PANEL
    ),
]
OptionalOut = Annotated[
    Path | None,
    typer.Option(
        "--out",
        "-o",
        metavar="FOLDER",
        help="Folder for the output files. Default: out.",
        rich_help_panel=_PANEL,
    ),
]
Formats = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help=f"Output formats: any of {', '.join(FORMATS)}. Default: {','.join(DEFAULT_FORMATS)}.",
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
        metavar="ADDRESS", help="Address of a Dask cluster for large jobs.", rich_help_panel=_PANEL
    ),
]


def _heard_verbose(wanted: bool) -> None:
    if wanted:  # it may have been given before the command instead
        console.be_verbose(True)


Verbose = Annotated[
    bool,
    typer.Option(
        "--verbose",
        callback=_heard_verbose,
        help="Show the findings of every run, and all assumptions, notes and tips.",
        rich_help_panel=_PANEL,
    ),
]


def folder_apart_from(*sources: Path, name: str = "out") -> Path:
    """The usual output folder, or a new one if that would replace the results being read."""
    if all(Path(name).resolve() != source.resolve() for source in sources):
        return Path(name)
    return next(path for n in count(2) if not (path := Path(f"{name}-{n}")).exists())


def deliver(compute: Callable[[], Result], out: Path, formats: str | None) -> None:
    """Compute a result, write it and show it. Rejected rows end the command with status 3."""
    chosen = parse_formats(formats)
    if out.suffix.lower() in (".html", ".gpkg", ".csv", ".tif") and not out.is_dir():
        raise InputError(
            f"this option takes a folder, not a file. Give a folder such as {out.with_suffix('')}.",
            "--out",
            code="not_a_folder",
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
    """Build a study's command from its declaration."""
    keys = model.declared()

    def command(
        out: Path, formats: str | None, title: str | None, scheduler: str | None, **typed: Any
    ) -> None:
        values = {name: _value(key, typed[name]) for name, key in keys.items()}
        deliver(partial(_compute, model.kind, values, title, scheduler), out, formats)

    shared: dict[str, Any] = {"out": (Out, Path("out")), "formats": (Formats, None)}
    shared |= {"title": (Title, None), "scheduler": (Scheduler, None), "verbose": (Verbose, False)}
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


def _compute(kind: str, values: dict[str, Any], title: str | None, scheduler: str | None) -> Result:
    from zonecast.engine.runner import execute
    from zonecast.engine.studyfile import Request

    return execute([Request(kind, values)], title or "", scheduler)


def _option(key: Key) -> Any:
    """Every value arrives as text, so that one parser serves flags, files and cells."""
    text = key.explanation
    if key.required:
        text += " Required, unless the table in --rows gives it."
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
            word = name.replace("_", "-") + equals + value if name.startswith("--") else word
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
