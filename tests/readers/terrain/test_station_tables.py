"""What horizons, masks and shields share: a station's rows, and notes on their azimuths."""

import pytest

import zonecast
from support import refused, warned
from zonecast.base.notices import collecting
from zonecast.readers.terrain.horizon import read_horizon, read_mask_table
from zonecast.readers.terrain.shields import read_shields_table
from zonecast.schema.source import Source

TABLES = {
    "horizon": (read_horizon, "azimuth_deg,horizon_deg", "{},2"),
    "elevation_mask": (read_mask_table, "azimuth_deg,elevation_deg", "{},2"),
    "shields": (
        read_shields_table, "from_azimuth_deg,to_azimuth_deg,distance_m,height_m", "{},90,100,15",
    ),
}  # fmt: skip
CONTOUR = {
    "lat": 45, "lon": 60, "zone": "A2", "gain_dbi": 50, "service": "fss", "freq_ghz": 4,
    "modes": [1], "azimuth_step_deg": 30, "other_power_dbw": -25, "min_elevation_deg": 5,
}  # fmt: skip
WALLS = [
    {"name": name, "from": first, "to": first + 40, "distance_m": 100, "height_m": 15}
    for name, first in (("A", 10), ("B", 100))
]


@pytest.fixture(params=TABLES)
def key(request):
    return request.param


@pytest.fixture
def read(key, tmp_path):
    """The azimuths that a station gets, and the notices. The rows are at 10°, 20° and so on."""
    reader, header, row = TABLES[key]

    def azimuths(names=("", ""), station=None, heading="name", note=""):
        rows = [f"{name},{row.format(10 * n)}" for n, name in enumerate(names, 1)]
        lines = [f"# {note}"] * bool(note) + [f"{heading},{header}", *rows]
        (tmp_path / "table.csv").write_text("\n".join(lines), "utf-8")
        with collecting() as noticed:
            frame = reader(Source.of(tmp_path / "table.csv", key), station)
        return frame.iloc[:, 0].tolist(), noticed

    return azimuths


@pytest.mark.parametrize("heading", ["name", "Site", "Station", "Station name", "Standort"])
@pytest.mark.parametrize("names", [("A", "A", "B", "\uff22.", "b"), ("A", "", "B", "", "")])
def test_a_station_gets_its_own_rows_and_the_blank_ones_below_them(read, heading, names):
    assert read(names, "A", heading)[0] == [10, 20]
    assert read(names, "B", heading)[0] == [30, 40, 50]


def test_a_name_may_stand_in_either_column(read):
    names = ("X,A", "X,B", "Y,C")
    assert read(names, "B", "site,name")[0] == [20]
    assert read(names, "Y", "site,name")[0] == [30]


def test_rows_above_the_first_of_several_names_are_refused(read, key):
    with refused("ambiguous", key=key):
        read(("", "A", "", "B"), "A")


def test_another_stations_rows_are_never_used_in_silence(read, key):
    azimuths, noticed = read(("A", "A"), "B")
    if key == "shields":
        assert azimuths == read(("A", "C"), "B")[0] == []
        assert warned(noticed, "station_not_named", "A")
    else:
        assert azimuths == [10, 20] and warned(noticed, "other_station", "A")
        with refused("ambiguous", "A", "C", key=key):
            read(("A", "C"), "B")


@pytest.mark.parametrize("key", ["horizon"])
def test_survey_points_and_a_study_with_no_name_are_not_stations(read):
    for names in (range(1, 37), ["P1"] * 18 + ["P2"] * 18):
        assert read(names, "1", "Station")[0] == list(range(0, 360, 10))
    azimuths, noticed = read(["horizon,horizon"] * 2, "B", "kind,name")
    assert azimuths == [10, 20] and not warned(noticed, "other_station")


def shielded(**keys):
    """For each run, the azimuths on which the horizon is raised."""
    azimuths = zonecast.contour(**CONTOUR, shields=WALLS, **keys).tables["azimuths"]
    runs = azimuths.groupby("name", sort=False)
    return [own["azimuth_deg"][own["horizon_deg"] > 0].tolist() for _, own in runs]


def test_each_run_has_only_its_stations_walls():
    assert shielded(rows=[{"name": name} for name in "ABC"]) == [[30], [120], []]
    assert shielded(name="B", sweep={"height_m": [9, 10]}) == [[120], [120]]
    assert shielded(columns="shields.ignore=name") == [[30, 120]]


def test_a_lone_station_keeps_walls_that_have_names_of_their_own():
    assert shielded(name="Teleport") == [[30, 120]]
    assert warned(zonecast.contour(**CONTOUR, shields=WALLS), "other_station")


@pytest.mark.parametrize("sides", [(0, 3), (3, 0)])
def test_a_radial_on_a_vertical_edge_has_its_lower_side(sides):
    rows = zip((0, 90, 90, 180, 180), (sides[0], *sides, *sides[::-1]), strict=True)
    horizon = [{"azimuth_deg": azimuth, "horizon_deg": height} for azimuth, height in rows]
    azimuths = zonecast.contour(**CONTOUR, horizon=horizon).tables["azimuths"]
    found = azimuths.set_index("azimuth_deg")["horizon_deg"]
    assert found[[60, 90, 120, 180]].tolist() == [sides[0], 0, sides[1], 0]


def test_each_protected_station_has_only_its_own_walls():
    link = {
        "tx_lat": 45.1, "tx_lon": 60.08, "rx_lat": 45.1, "rx_lon": 60.3, "freq_ghz": 4,
        "bandwidth_mhz": 28, "power_dbw": 20, "tx_gain_dbi": 40, "tx_height_m": 30,
    }  # fmt: skip
    keys = {name: CONTOUR[name] for name in ("zone", "gain_dbi", "freq_ghz", "min_elevation_deg")}
    keys |= {"links": [link], "bandwidth_mhz": 36, "criterion": "-170 dBW/MHz at 20 %"}
    keys["stations"] = [{"name": name, "lat": 45, "lon": 60} for name in "ABC"]
    bare, walled = (
        zonecast.licensing(**keys, **more).tables["conflicts"].set_index("station")["margin_db"]
        for more in ({}, {"shields": WALLS})
    )
    assert walled["A"] > bare["A"] + 5
    assert [walled["B"], walled["C"]] == pytest.approx([bare["B"], bare["C"]])


@pytest.mark.parametrize(
    "note",
    [
        "Azimuths are magnetic", "Azimuths from the south", "counter-clockwise from east",
        "Anticlockwise from north", "Azimuths run counterclockwise", "0 = East", "West = 0°",
        "0 = N; 90 = W", "0 = S; 90 = E", "North is at 180", "Azimut von Süd", "0° = Süden",
        "Azimut depuis le sud", "Азимут от юга", "方位角 正南为0°",
    ],
)  # fmt: skip
def test_azimuths_that_are_counted_in_another_way_are_refused(read, note):
    with refused("ambiguous"):
        read(note=note)


@pytest.mark.parametrize(
    ("note", "risky"),
    [
        ("von Süd", True), ("gegen den Uhrzeigersinn", True), ("从南起算 顺时针", True),
        ("Angles measured from the east platform", True), ("Surveyed counter-clockwise", True),
        ("Clockwise from true north", False), ("0 = N; 90 = E; 180 = S; 270 = W", False),
        ("N=0 E=90 S=180 W=-90", False), ("Degrees east from north", False),
        ("Photographs taken from the south mast", False), ("Site at 45.0 N 0.0 E", False),
        ("Offset E = 0 m", False), ("Magnetic bearings converted to true", False),
        ("Azimut von Nord über Ost", False), ("Data from Western Survey", False),
    ],
)  # fmt: skip
def test_other_notes_leave_the_azimuths_as_they_are(read, note, risky):
    azimuths, noticed = read(note=note)
    assert azimuths == [10, 20]
    assert any(notice.level == "risk" for notice in noticed.warnings) == risky


@pytest.mark.parametrize("note", ["0 = S; 90 = W", "Azimut von Süd (West = 90°)"])
def test_azimuths_from_south_through_west_are_turned(read, note):
    assert read(note=note)[0] == [190, 200]
