"""The files inside a ZIP, a TAR or a gzip, as GDAL can open them without unpacking."""

import gzip
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import IO, NamedTuple, cast

HEAD_BYTES = 4096
_WHOLE = (".vrt", ".ovf", ".gti")  # these name other files, anywhere in their text
_MOST_BYTES = 256 * 2**20
_ARCHIVES = (".zip", ".tar", ".gz", ".tgz")
_DEEPEST = 3
_FAULTS = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, tarfile.TarError, zlib.error)


class Packed(NamedTuple):
    name: str  # its path inside the archive
    gdal_name: str
    head: bytes  # how it begins; all of a VRT


def packed_files(path: Path) -> tuple[Packed, ...]:
    """The files inside an archive.

    Nothing, if the file is no archive. What cannot be unpacked is left out.
    """
    try:
        return _listed(path, path.stat().st_mtime_ns, path.stat().st_size)
    except OSError:
        return ()


def head_of(file: IO[bytes], name: str) -> bytes:
    """The first bytes of a packed file, by which its kind is known."""
    return file.read(_MOST_BYTES if name.lower().endswith(_WHOLE) else HEAD_BYTES)


@lru_cache(maxsize=1024)
def _listed(path: Path, modified_ns: int, size: int) -> tuple[Packed, ...]:
    with path.open("rb") as file:
        return tuple(_inside(file, path.name, path.as_posix(), _DEEPEST))


def _inside(file: IO[bytes], name: str, gdal_name: str, depth: int) -> Iterator[Packed]:
    with suppress(*_FAULTS):
        for inner, inner_gdal_name, member in _members(file, name, gdal_name):
            with suppress(*_FAULTS), member:
                if depth > 1 and inner.lower().endswith(_ARCHIVES):
                    for packed in _inside(member, inner, inner_gdal_name, depth - 1):
                        yield packed._replace(name=f"{inner}/{packed.name}")
                else:
                    yield Packed(inner, inner_gdal_name, head_of(member, inner))


def _members(file: IO[bytes], name: str, gdal_name: str) -> Iterator[tuple[str, str, IO[bytes]]]:
    head = file.read(512)
    file.seek(0)
    zipped = head.startswith(b"\x1f\x8b")
    if head.startswith(b"PK"):
        with zipfile.ZipFile(file) as archive:
            for entry in archive.infolist():
                with suppress(RuntimeError):  # it has a password
                    if not entry.is_dir():
                        inner = entry.filename
                        yield inner, f"/vsizip/{{{gdal_name}}}/{inner}", archive.open(entry)
    elif head[257:262] == b"ustar" or (zipped and name.lower().endswith((".tar.gz", ".tgz"))):
        with tarfile.open(fileobj=file) as bundle:
            for item in bundle:
                if item.isfile() and (member := bundle.extractfile(item)):
                    inner = item.name.removeprefix("./")
                    yield inner, f"/vsitar/{{{gdal_name}}}/{inner}", member
    elif zipped:
        unzipped = cast("IO[bytes]", gzip.GzipFile(fileobj=file))
        yield Path(name).name.removesuffix(".gz"), f"/vsigzip/{gdal_name}", unzipped
