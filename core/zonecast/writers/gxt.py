"""GXT files, which read back exactly as they were."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from zonecast.readers.antennas.gxt import Diagram, Gxt, Point


def write_gxt(gxt: Gxt, path: Path) -> None:
    """Write a GXT file."""
    main = {**gxt.header, "long_nom": _number(gxt.sat_lon, 2), "n_diag": len(gxt.diagrams)}
    sections = [_section("FormatInfo", {"format_ver": 1}), _section("GeoMain", main)]
    sections += [section for diagram in gxt.diagrams for section in _sections(diagram)]
    path.write_text("\n".join(sections), "utf-8", newline="\r\n")


def _sections(diagram: Diagram) -> Iterator[str]:
    if diagram.regions:
        yield _section("SAHeader", {**diagram.header, "n_rgn": len(diagram.regions)})
    else:
        counts = {"n_bore": len(diagram.boresights), "n_cont": len(diagram.contours)}
        yield _section("COHeader", {**diagram.header, **counts})
    for n, (gain_db, point) in enumerate(diagram.boresights, 1):
        yield _section(f"B{n}", {"gain": _number(gain_db, 2), "p": _point(point)})
    for n, (gain_db, points) in enumerate(diagram.contours, 1):
        yield _section(f"C{n}", {"gain": _number(gain_db, 2), **_points(points)})
    for n, (header, points) in enumerate(diagram.regions, 1):
        yield _section(f"SR{n}", {**header, **_points(points)})


def _section(name: str, values: Mapping[str, object]) -> str:
    lines = (f"{key}={' '.join(str(value).splitlines())}\n" for key, value in values.items())
    return f"[{name}]\n{''.join(lines)}"


def _points(points: Sequence[Point]) -> dict[str, object]:
    return {"n_point": len(points), **{f"P{n}": _point(p) for n, p in enumerate(points, 1)}}


def _point(point: Point) -> str:
    return ";".join(_number(value, 4) for value in point)


def _number(value: float, decimals: int) -> str:
    """With the customary decimals, and more only where they would lose something."""
    return np.format_float_positional(value, min_digits=decimals)
