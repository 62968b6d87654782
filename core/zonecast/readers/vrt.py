"""Files that hold no data themselves, but send GDAL to other files or to servers."""

import gzip
import html
import logging
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO
from urllib.parse import unquote

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.network import offline

_HEAD_BYTES = 4096  # GDAL tells a format by its first 1,024
_MOST_BYTES = 256 * 2**20
_SERVICES = "GDAL_WMS|GDAL_WMTS|WCS_GDAL|OGRWFSDataSource|WMS_Capabilities|TileMap"
# How each kind of file begins, and the endings under which a user would expect it.
_KINDS = (
    ("VRT", re.compile(rb"<(VRTDataset|OGRVRTDataSource)"), (".vrt", ".ovf")),
    ("tile index", re.compile(rb"<GDALTileIndexDataset"), (".gti",)),
    ("link to a web service", re.compile(rf"<({_SERVICES})\b".encode()), (".xml", ".wms", ".wcs")),
)
_TAGS = "SourceFilename|SourceDataset|SrcDataSource|IndexDataset|DEMPath"
_TAGS += "|ServerUrl|ServiceURL|GetCapabilitiesUrl|URL"
_SOURCE = re.compile(
    rf"""(?is)<(?:{_TAGS})\b[^>]*>\s*(?:<!\[CDATA\[(.*?)\]\]>|([^<]*))"""
    rf"""|\s(?:{_TAGS}|href)\s*=\s*["']([^"']*)"""
)
_HOSTS = (
    re.compile(r"(?i)\b(?!(?:file|vrt|zip):)[a-z][a-z0-9+]+://(?:[^/@\s]*@)?([^/\s?#\"'}]+)"),
    re.compile(r"/vsi((?:s3|gs|az|adls|oss|swift)(?:_streaming)?/[^/]+)"),
    re.compile(r"/vsi(?:curl(?:_streaming)?/|curl\?.*url=)(?![a-zA-Z]+://)([^/&]+)"),
    re.compile(r"(?i)^(?:PG|MYSQL|MSSQL|HANA):.*\b(?:host(?:addr)?|server)=['\"]?([^\s,;'\"]+)"),
    re.compile(r"(?i)^(PG|MYSQL|MSSQL|HANA|OCI|ODBC|ES|EEDAI?|DAAS|PLMOSAIC|CARTO|NGW):"),
)
_ARCHIVE = re.compile(r"(?i)(.*?\.(?:zip|kmz|shz|gz))(?:[/\\}]|$)")

Read = Callable[[int], bytes]  # the first so many bytes of a file


def check_virtual(path: Path, label: str, key: str | None = None) -> None:
    """Call it before GDAL first sees a user's file, raster or vector.

    A VRT under another name is refused. The hosts that a VRT reads are named, at once.
    """
    try:
        hosts = sorted(set(_hosts(path, set())))
    except ValueError as error:
        raise InputError(str(error), key, label) from None
    if not hosts:
        return
    if offline():
        raise InputError(
            f"it takes its data from {listing(hosts, 20)}, and ZONECAST_OFFLINE forbids the "
            "network. Give a local copy of the data.",
            key,
            label,
        )
    message = f"{label} takes its data over the network, from {listing(hosts, 20)}."
    logging.getLogger("zonecast").warning(message)  # warnings are shown only after the run
    warn(message)


def _hosts(path: Path, seen: set[str]) -> Iterator[str]:
    """Those that the file leads to, through any depth of local files."""
    if (real := os.path.realpath(path)) in seen:
        return
    seen.add(real)
    # A file that cannot be read is left to its reader, which says why.
    with suppress(OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        for name, read in _contents(path):
            for source in _sources(name, read):
                if host := _host(source):
                    yield host
                else:
                    for inner in _local_files(source, path.parent):
                        yield from _hosts(inner, seen)


def _contents(path: Path) -> Iterator[tuple[str, Read]]:
    """The file, the side files that GDAL opens with it, and whatever is packed in it."""
    for beside in (path, *(path.with_name(path.name + end) for end in (".ovr", ".msk"))):
        if beside.is_file():
            yield beside.name, partial(_first, partial(open, beside, "rb"))
    if not path.is_file():
        return
    magic = _first(partial(open, path, "rb"), 2)
    if magic == b"\x1f\x8b":
        yield path.stem, partial(_first, partial(gzip.open, path))
    elif magic == b"PK":
        with zipfile.ZipFile(path) as archive:
            for member in archive.namelist():
                with suppress(RuntimeError):  # one that is encrypted
                    archive.open(member).close()
                    yield Path(member).name, partial(_first, partial(archive.open, member))


def _first(opener: Callable[[], IO[bytes] | gzip.GzipFile], size: int) -> bytes:
    with opener() as file:
        return file.read(size)


def _sources(name: str, read: Read) -> list[str]:
    head = read(_HEAD_BYTES).partition(b"\0")[0]
    for kind, opening, endings in _KINDS:
        if opening.search(head):
            if not name.lower().endswith(endings):
                raise ValueError(
                    f"{name} is not what its name says: it is a {kind}, which reads other files "
                    f"or the network. If you trust it, rename it to end in {endings[0]}."
                )
            text = read(_MOST_BYTES).decode(errors="replace")
            return [html.unescape("".join(found)).strip() for found in _SOURCE.findall(text)]
    return []


def _host(source: str) -> str | None:
    return next((found[1] for host in _HOSTS if (found := host.search(unquote(source)))), None)


def _local_files(source: str, folder: Path) -> Iterator[Path]:
    """What a source may name, under GDAL's prefixes, from the VRT's folder or the current one."""
    bare = re.sub(r"(?i)^(/vsi\w+/|(vrt|file|zip)://|\{)+", "", source)
    names = {source, bare, bare.partition("?")[0], *re.findall(r'"([^"]+)"', source)}
    names |= {packed[1] for name in names if (packed := _ARCHIVE.match(name))}
    for path in {base / name for name in names for base in (folder, Path())}:
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an overlong name)
            yield path
