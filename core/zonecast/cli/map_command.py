"""`zonecast map`: vector files, rasters and earlier results on one offline page."""

import glob
from pathlib import Path
from typing import Annotated

import typer

from zonecast.base.errors import OutputError
from zonecast.cli import console
from zonecast.cli.options import INCOMPLETE, Verbose
from zonecast.writers.staging import check_folder, scratch

_OWN_PAGE = b"window.zonecast = "


def map_files(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE…",
            help="Vector files, rasters, tables with lat and lon, or folders of earlier results.",
        ),
    ],
    out: Annotated[
        Path,
        typer.Option(
            "--out",
            "-o",
            metavar="PAGE",
            help="The .html file to write, or a folder in which to write map.html.",
        ),
    ] = Path("map.html"),
    title: Annotated[str, typer.Option(metavar="TEXT", help="Heading of the page.")] = "",
    verbose: Verbose = False,
) -> None:
    """Draw GIS files or earlier results on one web page that needs no network."""
    from zonecast.engine.map_inputs import read_map
    from zonecast.writers.webmap import map_html

    page = out if out.suffix.lower() in (".html", ".htm") else out / "map.html"
    try:
        check_folder(page.parent)
        if page.exists() and not (page.is_file() and _OWN_PAGE in page.read_bytes()):
            raise OutputError(
                f"{page} was not written by Zonecast, so it is not overwritten. Choose another "
                "name.",
                code="not_overwritten",
            )
        result = read_map([found for file in files for found in _matches(file)], title)
        with scratch(page.parent) as stage:
            (stage / page.name).write_text(map_html(result), "utf-8")
            (stage / page.name).replace(page)
    except OSError as error:
        raise OutputError(
            f"could not write {page}: {error.strerror}.", code="cannot_write"
        ) from None
    console.finished(result, [page])
    if result.incomplete:
        raise typer.Exit(INCOMPLETE)


def _matches(pattern: str) -> list[str]:
    """A Windows shell leaves wildcards to the program."""
    return [pattern] if Path(pattern).exists() else sorted(glob.glob(pattern)) or [pattern]  # noqa: PTH207
