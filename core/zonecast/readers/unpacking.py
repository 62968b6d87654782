"""A table that comes packed: gzipped, or as the one workbook in a ZIP."""

import gzip
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.readers import text
from zonecast.schema.source import Source

_WORKBOOK = re.compile(r"(?i)\.(xls[xm]?|ods)$")
_BESIDE = re.compile(r"(?i)^__MACOSX|/$|\.(pdf|docx?|html?|md)$|(read_?me|licen[cs]e)(\.txt)?$")
_CHUNK_BYTES = 2**20


@contextmanager
def unpacked(source: Source) -> Iterator[Source]:
    """The source itself or, for as long as the block lasts, the file that is packed in it."""
    path, label = source.path, source.label
    suffix = path.suffix.lower() if path and path.is_file() else ""
    member = _only_workbook(path, label) if path and suffix == ".zip" else None
    if path is None or not (member or suffix == ".gz"):
        yield source
        return
    with tempfile.TemporaryDirectory() as folder:
        if member:
            inner = Path(folder, f"workbook{PurePosixPath(member).suffix}")
            with text.opened_zip(path, label) as archive:
                inner.write_bytes(archive.read(member))
        else:
            _gunzip(path, inner := Path(folder, path.stem), label)
        yield replace(source, path=inner)


def _only_workbook(path: Path, label: str) -> str | None:
    with text.opened_zip(path, label) as archive:
        names = [name for name in archive.namelist() if not _BESIDE.search(name)]
    if not all(map(_WORKBOOK.search, names)):
        return None
    if names[1:]:
        problem = f"it holds the workbooks {listing(names)}. Unpack it, and give one of them."
        raise InputError(problem, where=label, code="ambiguous")
    return next(iter(names), None)


def _gunzip(path: Path, inner: Path, label: str) -> None:
    try:
        with gzip.open(path) as packed, inner.open("wb") as file:
            while chunk := packed.read(_CHUNK_BYTES):
                if file.tell() + len(chunk) > text.MAX_FILE_BYTES:
                    problem = (
                        "the file unpacks to more than the limit of "
                        f"{text.MAX_FILE_BYTES / 1e9:g} GB."
                    )
                    raise InputError(problem, where=label, code="limit")
                file.write(chunk)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            f"it cannot be unpacked: {error}.", where=label, code="unreadable"
        ) from None
