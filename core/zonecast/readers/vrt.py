"""Files that hold no data themselves, but send GDAL to other files or to servers."""

import html
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.base.runtime_estimate import announce
from zonecast.readers.archives import HEAD_BYTES, head_of, packed_files
from zonecast.readers.network import offline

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
# GDAL also follows these from files that hold their own data: GeoJSON's CRS, and GML's schema.
_LINKED_CRS = re.compile(r'"crs"\s*:\s*\{[^}]*?"(?:href|url)"\s*:\s*"([^"]+)"')
_LINKED_SCHEMA = re.compile(r'(?i)schemaLocation\s*=\s*"[^"]*?(\S+DescribeFeatureType)')
_HOSTS = (
    re.compile(r"(?i)\b(?!(?:file|vrt|zip):)[a-z][a-z0-9+]+://(?:[^/@\s]*@)?([^/\s?#\"'}]+)"),
    re.compile(r"/vsi((?:s3|gs|az|adls|oss|swift)(?:_streaming)?/[^/]+)"),
    re.compile(r"/vsi(?:curl(?:_streaming)?/|curl\?.*url=)(?![a-zA-Z]+://)([^/&]+)"),
    re.compile(r"(?i)^(?:PG|MYSQL|MSSQL|HANA):.*\b(?:host(?:addr)?|server)=['\"]?([^\s,;'\"]+)"),
    re.compile(r"(?i)^(PG|MYSQL|MSSQL|HANA|OCI|ODBC|ES|EEDAI?|DAAS|PLMOSAIC|CARTO|NGW):"),
)
_ARCHIVE = re.compile(r"(?i)(.*?\.(?:zip|kmz|shz|tar|t?gz))(?:[/\\}]|$)")


def check_virtual(path: Path, label: str, key: str | None = None) -> None:
    """Check what a virtual file would read. Call it before GDAL first sees a user's file.

    A VRT under another name is refused. The hosts that a VRT reads are named, at once.
    """
    try:
        hosts = sorted(set(_hosts(path, set())))
    except ValueError as error:
        raise InputError(str(error), key, label, code="unreadable") from None
    if not hosts:
        return
    if offline():
        raise InputError(
            f"it reads from {listing(hosts, 20)}, and ZONECAST_OFFLINE forbids the "
            "network. Give a copy that holds all its data itself, as a GeoTIFF or a GeoPackage.",
            key,
            label,
            code="offline",
        )
    message = f"{label} reads over the network, from {listing(hosts, 20)}."
    announce(message)  # warnings are shown only after the run
    warn("note", "reads_network", message)


def _hosts(path: Path, seen: set[str]) -> Iterator[str]:
    """Those that the file leads to, through any depth of local files."""
    if (real := os.path.realpath(path)) in seen:
        return
    seen.add(real)
    for name, head in _contents(path):
        for source in _sources(name, head):
            if host := _host(source):
                yield host
            else:
                for inner in _local_files(source, path.parent):
                    yield from _hosts(inner, seen)


def _contents(path: Path) -> Iterator[tuple[str, bytes]]:
    """The file, the side files that GDAL opens with it, and whatever is packed in it."""
    for ending in ("", ".ovr", ".msk"):
        # A file that cannot be read is left to its reader, which says why.
        with suppress(OSError), Path(f"{path}{ending}").open("rb") as file:
            yield path.name + ending, head_of(file, path.name + ending)
    for packed in packed_files(path):
        yield packed.name, packed.head


def _sources(name: str, head: bytes) -> list[str]:
    start = head[:HEAD_BYTES].partition(b"\0")[0]
    for kind, opening, endings in _KINDS:
        if opening.search(start):
            if not name.lower().endswith(endings):
                raise ValueError(
                    f"{name} is not what its name says: it is a {kind}, which reads other files "
                    f"or the network. If you trust it, rename it to end in {endings[0]}."
                )
            text = head.decode(errors="replace")
            return [html.unescape("".join(found)).strip() for found in _SOURCE.findall(text)]
    text = start.decode(errors="replace").replace("\\/", "/")
    links = [*_LINKED_CRS.findall(text), *_LINKED_SCHEMA.findall(text)]
    return [link for link in links if _host(link)]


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
