"""A frame in and a frame out, and the user's own layers on our maps."""

import shutil

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import zonecast
from support import EXAMPLES, ROOT, refused
from zonecast.studies import KINDS, declaration

KEYS = {"service": "fss", "direction": "receive", "freq_ghz": 3.9, "diameter_m": 9}
KEYS |= {"min_elevation_deg": 10, "azimuth_step_deg": 30}
INDEXES = [
    pd.Index([30, 10, 20]),
    pd.Index(["c", "a", "b"], name="name"),
    pd.MultiIndex.from_tuples([("x", 1), ("x", 2), ("y", 1)]),
    pd.date_range("2024-01-01", periods=3),
]


@pytest.mark.parametrize("index", INDEXES)
def test_the_index_of_a_frame_comes_back_without_its_rejected_row(index, tmp_path):
    frame = pd.DataFrame({"lat": [40, 140, 50], "lon": [0, 0, 10]}, index=index)
    with pytest.warns(UserWarning, match="Incomplete"):
        result = zonecast.contour(frame, **KEYS)
    zones = result.to_geodataframe()
    assert list(zones.index) == list(zones["source_index"]) == list(index[[0, 2]])
    assert set(result.tables["azimuths"]["source_index"]) == set(index[[0, 2]])
    own = frame.iloc[[0, 2]]
    assert shapely.contains_xy(zones.geometry.to_numpy(), own["lon"], own["lat"]).all()
    result.save(tmp_path, "gpkg,csv,geojson,xlsx")
    assert len(zonecast.load(tmp_path).to_geodataframe()) == 2


def test_a_geodataframe_in_any_crs_is_the_rows():
    points = gpd.GeoDataFrame(geometry=[shapely.Point(10, 50)], crs=4326, index=["site"])
    stations = zonecast.contour(points.to_crs(3035), **KEYS).layers["stations"]
    assert stations[["lat", "lon"]].iloc[0].tolist() == pytest.approx([50, 10])
    with refused("conflict", key="rows"):
        zonecast.contour(points, rows=points, **KEYS)


def test_the_main_answer_of_a_contour_is_its_whole_zone_once():
    result = zonecast.contour(
        lat=47.9, lon=11.11, service="fss", freq_ghz=14.25, diameter_m=9, sat_lon=10,
        power_dbw_hz=-45, rain_zone="K", azimuth_step_deg=10,
    )  # fmt: skip
    (zone,) = result.to_geodataframe().itertuples()
    assert len(result.layers["contours"]) > 2
    assert zone.geometry.area == pytest.approx(result.layers["contours"].union_all().area, rel=1e-3)
    equal_area = gpd.GeoSeries([zone.geometry], crs=4326).to_crs(3035)
    assert zone.area_km2 == pytest.approx(equal_area.area[0] / 1e6, rel=2e-3)


@pytest.mark.thorough
@pytest.mark.parametrize("kind", KINDS)
def test_every_main_answer_can_be_explored(kind):
    result = zonecast.run(ROOT / f"tests/compatibility/format1/{kind}.toml")
    layers = {product.name for product in declaration(kind).products if product.form == "layer"}
    assert bool(layers) == bool(declaration(kind).answer)
    assert layers >= {*declaration(kind).answer}
    if result.layers.keys().isdisjoint(declaration(kind).answer):
        with refused("no_map"):
            result.to_geodataframe()
    else:
        assert kind in result.to_geodataframe().explore().get_root().render()


@pytest.mark.parametrize(
    ("lat", "lon", "own_lon"), [(40, -4, -3), (78, 15, 20), (-17, 179.5, 178.5), (-17, 179.5, -179)]
)
def test_a_users_layer_lands_in_its_place_on_the_plot(lat, lon, own_lon):
    result = zonecast.contour(lat=lat, lon=lon, **KEYS)
    canvas = FigureCanvasAgg(Figure((8, 6)))
    axes = result.plot(canvas.figure.add_subplot())
    places = {"#ff00ff": (lon, lat), "#00ff00": (own_lon, lat)}
    for color, place in places.items():
        gpd.GeoSeries([shapely.Point(place)], crs=4326).plot(ax=axes, color=color, markersize=9)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1, :, :3]

    def centre(color):
        return np.argwhere((pixels == list(bytes.fromhex(color[1:]))).all(axis=2)).mean(axis=0)[
            ::-1
        ]

    (marker,) = [
        line for line in axes.lines if line.get_markersize() > 5 and line.get_marker() == "o"
    ]
    station = marker.get_transform().transform(marker.get_xydata())[0]
    assert centre("#ff00ff") == pytest.approx(station, abs=2)
    per_degree = axes.bbox.width / np.ptp(axes.get_xlim())
    east_px = ((own_lon - lon + 180) % 360 - 180) * per_degree
    assert centre("#00ff00") == pytest.approx(np.add(station, (east_px, 0)), abs=2)


@pytest.mark.thorough
def test_the_notebook_runs_and_shares_one_map(tmp_path, monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    monkeypatch.chdir(shutil.copytree(EXAMPLES / "notebook", tmp_path / "notebook"))
    notebook = nbformat.read("sharing.ipynb", as_version=4)
    check = 'assert 0 < hops["in_zone"].sum() < len(hops) == hops["pfd_dbw_m2_mhz"].count()'
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    NotebookClient(notebook, timeout=600).execute()
    page = (tmp_path / "notebook/sharing/map.html").read_text("utf-8")
    assert all(name in page for name in ("Cebreros", "Trunk", "Relay satellite"))


def test_a_frame_of_links_keeps_its_index_too():
    hop = {"tx_lat": 45.36, "tx_lon": 60, "rx_lat": 45.54, "rx_lon": 60, "tx_gain_dbi": 40}
    hop |= {"freq_ghz": 4, "bandwidth_mhz": 28}
    hops = pd.DataFrame([hop | {"power_dbw": power_dbw} for power_dbw in (-20, 10)]).iloc[::-1]
    station = {"lat": 45, "lon": 60, "freq_ghz": 4, "bandwidth_mhz": 28, "diameter_m": 9}
    decided = zonecast.licensing(stations=[station], links=hops, sat_lon=60, criterion="i_over_n")
    for result in (zonecast.links(hops), decided):
        assert result.to_geodataframe()["power_dbw"].to_dict() == {1: 10, 0: -20}
