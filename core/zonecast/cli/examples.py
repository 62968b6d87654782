"""`zonecast example`: the study files that ship with the package."""

import shutil
import tomllib
from pathlib import Path
from typing import Annotated

import typer

from zonecast.base.errors import InputError, OutputError, did_you_mean
from zonecast.cli.console import say
from zonecast.studies import KINDS

_PACKAGE = Path(__file__).parents[1]


def example(
    name: Annotated[str | None, typer.Argument(help="Leave it out to list them.")] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FOLDER", help="Where to put it. Default: ./NAME."),
    ] = None,
) -> None:
    """List the examples, or copy one with its inputs."""
    # A wheel carries them inside the package; a checkout keeps them at its root.
    home = (
        _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.parents[1] / "data"
    )
    folders = {path.parent.name: path.parent for path in sorted(home.glob("*/study.toml"))}
    if name is None:
        _list(folders)
    elif name in folders:
        _copy(folders[name], out or Path(name))
    else:
        hint = did_you_mean(name, folders) or " `zonecast example` lists them."
        raise InputError(f'there is no example "{name}".{hint}', code="unknown_name")


def _list(folders: dict[str, Path]) -> None:
    width = max(map(len, folders), default=0)
    for name, folder in folders.items():
        for number, path in enumerate(_study_files(folder)):
            study = tomllib.loads(path.read_text("utf-8"))
            kinds = ", ".join(kind for kind in study if kind in KINDS)
            say(f"{'' if number else name:<{width}}  {study['title']} ({kinds})")
    say("Copy one with: zonecast example NAME")


def _copy(folder: Path, target: Path) -> None:
    files = [path for path in sorted(folder.iterdir()) if path.is_file()]
    try:
        for path in (target / file.name for file in files):
            if path.exists() and path.read_bytes() != (folder / path.name).read_bytes():
                raise OutputError(
                    f"{path} exists and is left alone. Choose another folder with -o.",
                    code="not_overwritten",
                )
        target.mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copyfile(file, target / file.name)
    except OSError as error:
        raise OutputError(
            f"could not write to {target}: {error.strerror}.", code="cannot_write"
        ) from None
    say(f"Copied to {target}. Run it with:")
    for path in _study_files(folder):
        study = str(target / path.name)
        say(
            f'  zonecast run "{study}" -o out' if " " in study else f"  zonecast run {study} -o out"
        )


def _study_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.toml"), key=lambda path: (path.stem != "study", path.name))
