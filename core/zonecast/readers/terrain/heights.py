"""A DEM or a clutter raster as it is downloaded: a file, a folder or an archive of many."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import inform, listing, warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.heights import Heights, sample_mosaics
from zonecast.geo.mosaic import Mosaic, transformer
from zonecast.geo.tracks import Track
from zonecast.readers.archives import packed_files
from zonecast.readers.terrain.joining import join
from zonecast.readers.terrain.named import forms
from zonecast.readers.terrain.raster import HeightsFile, NotHeights, open_raster
from zonecast.readers.vrt import check_virtual
from zonecast.schema.source import Source

_SURELY_RASTER = re.compile(r"(?i)\.(tiff?|hgt|img|asc|bil|flt|dem|dt[012])$")
_SIDE_FILE = re.compile(
    r"(?i)(^|/)(\.|__MACOSX/)|\.(ovr|msk|aux|rrd|xml|hdr|prj|stx|tfw|wld|png|jpe?g|gif|km[lz]|pdf"
    r"|txt|md|html?|json|shp|shx|dbf|cpg|sgrd|blw|log|qml|qg[sz]|docx?|xlsx?)$"
)
# What comes with the tiles of ASTER, ALOS, NASADEM, Copernicus and ArcticDEM.
_COMPANIONS = {
    "a preview": re.compile(r"(?i)(^|/)preview/|_(ql|browse)[._]"),
    "a mask or a record of quality": re.compile(
        r"(?i)\.(num|swb|err)$|_(num|msk|stk|wbm|flm|edm|hem|acm|matchtag|(data|bit)mask)\."
        r"|_(count|mad|m(in|ax)date|amp|am2|cov|com|lsm|std\d+)\."
    ),
}
# These words may also be part of a place's name, so they count only beside other evidence.
_SUSPECTS = {
    "shaded relief": r"\w*shad(e|ed|ing)\w*|hs|hsd|ombrage|estompage|schummerung|sombreado"
    r"|отмывка|\w*阴影\w*",
    "a map of slopes": r"slopes?|aspect|roughness|curvature|tri|tpi|pentes?|pendientes?|\w*neigung"
    r"|exposition|уклоны?|\w*坡[度向]\w*",
    "a mask or a record of quality": r"\w*mask|quality|qa|accuracy|error|uncertainty|std"
    r"|source|src",
    "a picture": r"relief|preview|thumb\w*|quicklook|colou?r|ortho\w*",
}
_SIDE_ENDINGS = (".prj", ".hdr", ".tfw")
_DISAGREEMENT_M = 50


class _Found(NamedTuple):
    name: str  # inside the folder or the archive
    gdal_name: str
    on_disk: Path
    packed: bool


def read_heights(source: Source, key: str, crs: str | None = None) -> Heights:
    """Open a DEM or a clutter raster.

    Only headers are read here. `crs` is for files that have none.
    """
    if source.path is None:
        raise InputError(f"this is not a file. {forms(key)}", key, code="bad_value")
    label, passed = source.path.name, dict[str, str]()
    if source.path.is_dir() and (source.path / "hdr.adf").exists():
        found = [_Found(label, str(source.path), source.path / "hdr.adf", False)]
    else:
        found = [each for path in source.files() for each in _unpacked(path, source.path)]
    alone = len(found) == 1 and not (source.path.is_dir() and found[0].name != label)
    likely = found if alone else _likely(found, passed)
    for path in dict.fromkeys(each.on_disk for each in likely):
        check_virtual(path, path.name, key)
    used = []
    for each in likely:
        try:
            stamp = _stamp(each.on_disk)
            used.append(open_raster(each.gdal_name, each.name, source.layer, stamp, key, crs))
        except NotHeights as error:
            passed[each.name] = str(error)
        except InputError as error:
            if alone or (_SURELY_RASTER.search(each.name) and not _suspicion(each.name)):
                raise
            if PurePosixPath(each.name).suffix.lower() not in ("", ".csv"):
                passed[each.name] = f"it{error.problem.removeprefix(each.name).partition('. ')[0]}"
    used = _without_suspects(used, key, passed)
    others = listing([f"{name} ({reason})" for name, reason in passed.items()], 8)
    if not used:
        seen = f", only {others}" if others else ""
        what = f"is {passed[found[0].name]}" if alone else f"holds no raster of heights{seen}"
        raise InputError(f"{source.label} {what}. {forms(key)}", key, code="ambiguous")

    names = listing([file.name for file in used], 8)
    if passed:
        warn(
            "risk",
            "rasters_passed_over",
            f"{label}: the heights are taken from {names}. These files are not used: {others}.",
        )
    elif not alone:
        inform("readings", f"{label}: heights from {names}.")
    for caveat in {caveat: None for file in used for caveat in file.caveats}:
        concerned = [file.name for file in used if caveat in file.caveats]
        warn(
            "risk",
            "dem_uncertain",
            f"{label if len(concerned) == len(used) else listing(concerned, 3)}: {caveat}",
        )
    mosaics = join([file.mosaic for file in used], key)
    if key == "dem":
        _compare(mosaics)
    return Heights(label, mosaics, mosaics[0].cell_m, any(file.ellipsoidal for file in used))


def _unpacked(path: Path, given: Path) -> Iterator[_Found]:
    name = path.name if path == given else path.relative_to(given).as_posix()
    if not (inside := () if _SIDE_FILE.search(name) and path != given else packed_files(path)):
        yield _Found(name, str(path), path, False)
    for packed in inside:
        inner = packed.name if path == given else f"{name}/{packed.name}"
        yield _Found(inner, packed.gdal_name, path, True)


def _likely(found: list[_Found], passed: dict[str, str]) -> list[_Found]:
    """Those that their names do not rule out."""
    found = [each for each in found if not _SIDE_FILE.search(each.name)]
    loose = {PurePosixPath(each.name).name.lower() for each in found if not each.packed}
    tiles = any(_SURELY_RASTER.search(each.name) for each in found)
    for name, _, _, packed in found:
        if reasons := [reason for reason, sign in _COMPANIONS.items() if sign.search(name)]:
            passed[name] = reasons[0]
        elif packed and PurePosixPath(name).name.lower() in loose:
            passed[name] = "also there unpacked"
        elif tiles and name.lower().endswith(".vrt"):
            passed[name] = "an index of tiles"
        elif name.lower().endswith(".adf") and not name.lower().endswith("hdr.adf"):
            found = [each for each in found if each.name != name]  # parts of one ArcInfo grid
    return [each for each in found if each.name not in passed]


def _stamp(path: Path) -> int:
    """A CRS that is added later goes into a side file, and leaves the raster as it was."""
    beside = [*map(path.with_suffix, _SIDE_ENDINGS), path.with_name(f"{path.name}.aux.xml")]
    return sum(each.stat().st_mtime_ns for each in (path, *beside) if each.exists())


def _suspicion(name: str) -> str | None:
    # Only the file's own name counts: a folder "source" or "relief" may well hold heights.
    stem = re.sub(r"([a-z])([A-Z])", r"\1 \2", PurePosixPath(name).stem)
    words = re.findall(r"[^\W\d_]+", stem.lower())
    signs = _SUSPECTS.items()
    return next((what for what, sign in signs if any(re.fullmatch(sign, w) for w in words)), None)


def _without_suspects(
    files: list[HeightsFile], key: str, passed: dict[str, str]
) -> list[HeightsFile]:
    """A telling name with values of one byte rules a file out; on shared ground, either."""
    named = {file.name: _suspicion(file.name) for file in files}
    small = {file.name for file in files if file.one_byte and key == "dem"}
    trusted = [file.mosaic for file in files if not named[file.name] and file.name not in small]
    for file in files:
        reason, one_byte = named[file.name], file.name in small
        if not (reason or one_byte):
            continue
        places = probe(file.mosaic)
        if (reason and one_byte) or any(mosaic.covers(places).any() for mosaic in trusted):
            passed[file.name] = reason or "values from 0 to 255, as in a picture"
        elif one_byte or len(files) == 1:
            sign = "has only values from 0 to 255" if one_byte else f"is named like {reason}"
            warn(
                "risk",
                "not_heights",
                f"{file.name} {sign}. It is read as heights in metres: check that it holds them.",
            )
    return [file for file in files if file.name not in passed]


def _compare(mosaics: tuple[Mosaic, ...]) -> None:
    """Grids of the same ground that disagree are not both heights in metres."""
    for number, finer in enumerate(mosaics[:-1]):
        places = probe(finer)
        coarser = tuple(other for other in mosaics[number + 1 :] if other.covers(places).any())
        if not coarser:
            continue
        apart_m = np.abs(finer.sample(places)[0] - sample_mosaics(coarser, places)[0])
        if len(apart_m := apart_m[~np.isnan(apart_m)]) and np.median(apart_m) > _DISAGREEMENT_M:
            fine, coarse = (Path(mosaic.tiles[0].path).name for mosaic in (finer, coarser[0]))
            warn(
                "risk",
                "dems_differ",
                f"{fine} and {coarse} differ by about {np.median(apart_m):,.0f} m on the same "
                f"ground. The finer, {fine}, is used: check that it holds heights.",
            )


def probe(mosaic: Mosaic, across: int = 3) -> Track:
    """A few places spread over the first tile."""
    top, left, height, width = mosaic.tiles[0].box
    down, right = (shares.ravel() for shares in np.meshgrid(*[np.linspace(0.1, 0.9, across)] * 2))
    a, b, c, d, e, f = mosaic.to_cells
    x, y = np.linalg.solve([[a, b], [d, e]], [left + right * width - c, top + down * height - f])
    if mosaic.crs:
        x, y = transformer(mosaic.crs).transform(x, y, direction="INVERSE")
    return Track.of(y, wrap_lon(x))
