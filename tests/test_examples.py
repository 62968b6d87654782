"""Every shipped example runs from a copy, and gives only what its studies declare."""

import shutil
import tomllib

import pytest

import zonecast
from support import EXAMPLES
from zonecast.studies import KINDS, declaration

FILES = sorted(path.relative_to(EXAMPLES).as_posix() for path in EXAMPLES.glob("*/*.toml"))


def test_every_kind_of_study_has_an_example():
    used = {kind for name in FILES for kind in tomllib.loads((EXAMPLES / name).read_text("utf-8"))}
    assert set(KINDS) <= used


@pytest.mark.thorough
@pytest.mark.parametrize("name", FILES)
def test_example(name, tmp_path):
    shutil.copytree((EXAMPLES / name).parent, (tmp_path / name).parent)
    result = zonecast.run(tmp_path / name)
    zonecast.save(result, tmp_path / "out", "gpkg,csv,tif,map,report,geojson,kmz")
    assert not result.incomplete
    for run in result.runs:
        assert run.findings
        products = {(p.form, p.name): p.columns for p in declaration(run.kind).products}
        assert {("raster", raster) for raster in run.rasters} <= products.keys()
        for form, frames in (("layer", result.layers), ("table", result.tables)):
            for title, frame in frames.items():
                own = frame[(frame["kind"] == run.kind) & (frame["name"] == run.name)]
                filled = set(own.dropna(axis=1, how="all")) - {
                    "kind",
                    "name",
                    "geometry",
                    *run.passed,
                }
                assert filled <= set(products.get((form, title), ())), f"{run.kind}: {title}"
    for layer in result.layers.values():
        west, south, east, north = layer.total_bounds
        assert layer.is_valid.all()
        assert layer.empty or (-180 <= west <= east <= 180 and -90 <= south <= north <= 90)
