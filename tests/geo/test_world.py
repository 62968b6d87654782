import numpy as np
import pytest
import rasterio
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import maximum_filter, minimum_filter

from support import ROOT
from zonecast.geo import geodesy, rings
from zonecast.geo.countries import world_countries
from zonecast.geo.fan import ends, fan
from zonecast.geo.uncertain_zones import MAY_BE_A1, MAY_BE_A2, UNCERTAINTY_MAP
from zonecast.geo.world_grid import world_grid
from zonecast.geo.zones import WORLD_ZONES, WorldZones, Zone

LAT, LON = st.floats(-90, 90), st.floats(-180, 180)


@pytest.mark.parametrize(
    ("place", "lat", "lon", "zone"),
    [
        ("Madrid", 40.4, -3.7, "A2"), ("Amsterdam", 52.35, 4.85, "A1"), ("North Sea", 55, 3, "B"),
        ("Mediterranean", 42, 5, "C"), ("Adriatic", 44.5, 13.2, "C"), ("Black Sea", 43, 34, "C"),
        ("Biscay", 45, -3, "B"), ("Caspian", 42, 50.5, "B"), ("Lake Victoria", -1, 33, "C"),
        ("Lake Superior", 47.6, -87, "B"), ("Lake Geneva", 46.43, 6.5, "A2"),
        ("Pacific", 0, 180, "C"), ("Chukotka", 67, 180, "A2"),
        ("South Pole", -90, 0, "A2"), ("North Pole", 90, -180, "B"),
    ],
)  # fmt: skip
def test_zones_of_known_places(place, lat, lon, zone):
    assert WorldZones().at(np.array([lat]), np.array([lon]))[0] == Zone[zone]


@pytest.mark.thorough
def test_land_and_water_agree_with_the_crc_zone_map(reference):
    with rasterio.open(reference / "zones/crc_zones.tif") as file:
        step = 5
        theirs = file.read(1)[step // 2 :: step, step // 2 :: step].copy()
        lon = file.xy(0, np.arange(step // 2, file.width, step))[0]
        lat = file.xy(np.arange(step // 2, file.height, step), 0)[1]
    kept = (lat > -60) & (lat < 75)
    theirs, lat = theirs[kept], lat[kept]
    ours = np.array([WorldZones().at(np.full(len(lon), y), lon) for y in lat])
    water = theirs == 1
    agrees = (ours >= Zone.B) == water
    area = np.broadcast_to(np.cos(np.radians(lat))[:, None], water.shape)
    # Within 50 km, taken as a square of cells that widens toward the poles.
    cell_km = 111.2 * abs(lat[1] - lat[0])
    tall = 2 * round(50 / cell_km) + 1
    some, all_ = maximum_filter(water, (tall, 1)), minimum_filter(water, (tall, 1))
    wide = 2 * np.round(50 / cell_km / np.cos(np.radians(lat))).astype(int) + 1
    coastal = np.array(
        [
            maximum_filter(s, w) & ~minimum_filter(a, w)
            for s, a, w in zip(some, all_, wide, strict=True)
        ]
    )
    whole, coasts = (
        np.average(agrees, weights=area),
        np.average(agrees[coastal], weights=area[coastal]),
    )
    print(f"Agreement: {whole:.2%} in all, {coasts:.2%} within 50 km of a coast")
    assert whole > 0.99
    assert coasts > 0.95

    land = ~water & (ours < Zone.B)
    same, caveats = (
        (ours == Zone.A1) == (theirs == 3),
        world_grid(UNCERTAINTY_MAP).at(*np.meshgrid(lat, lon, indexing="ij")),
    )
    concerned = caveats & np.where(ours == Zone.A1, MAY_BE_A2, MAY_BE_A1) > 0
    shares = {
        "A1 or A2 alike, on land": (same, land),
        "within 50 km of a coast": (same, land & coastal),
        "their A1 that is ours": (same, land & (theirs == 3)),
        "our A1 that is theirs": (same, land & (ours == Zone.A1)),
        "their A1 that we lack and doubt": (concerned, land & ~same & (theirs == 3)),
        "our A1 that they lack and we doubt": (concerned, land & ~same & (theirs == 4)),
    }
    found = {what: np.average(a[on], weights=area[on]) for what, (a, on) in shares.items()}
    print({what: f"{share:.1%}" for what, share in found.items()})
    assert min(found.values()) > 0.7


def test_shipped_data_is_small_and_its_countries_are_valid():
    assert sum(path.stat().st_size for path in (ROOT / "core/zonecast/data").iterdir()) < 15e6
    world = world_countries()
    assert shapely.is_valid(world.shapes).all()
    found = world.at(np.array([48.85, 59.9, -18.0, 0.0]), np.array([2.35, 10.9, 178.0, -30.0]))
    assert world.codes[found[:3]].tolist() == ["FRA", "NOR", "FJI"]
    assert found[3] == -1
    assert all(len(code) in (0, 3) and not code.startswith("-") for code in world.codes)


@given(LAT, LON)
def test_radials_lie_within_a_metre_of_the_geodesic(lat, lon):
    azimuths, distances = np.arange(0, 360, 40.0), np.arange(0.4, 1200, 37)
    exact = geodesy.destination(lat, lon, azimuths[:, None], distances)
    assert geodesy.geodesic(*geodesy.radials(lat, lon, azimuths, distances), *exact)[0].max() < 1e-3


@given(LAT, LON, st.floats(1, 2000))
def test_a_circle_is_valid_anywhere_and_has_a_caps_area(lat, lon, km):
    shape = rings.circle(lat, lon, km)
    assert shape.is_valid
    assert shape.distance(shapely.Point(lon, lat)) < 1e-6
    assert geodesy.area_km2(shape) == pytest.approx(
        4 * np.pi * (6371 * np.sin(km / 12742)) ** 2, rel=5e-3
    )


@given(LAT, LON)
def test_a_fan_lies_within_a_few_metres_of_the_geodesics(lat, lon):
    azimuths, distances = np.arange(0, 360, 22.5), np.linspace(20, 1200, 16)
    exact = geodesy.destination(lat, lon, azimuths[:, None], distances)
    for single, most_km in ((False, 1e-3), (True, 5e-3)):
        points = fan(lat, lon, azimuths, distances, single)
        assert geodesy.geodesic(*points, *exact)[0].max() < most_km
    paired = ends(lat, lon, azimuths, distances)
    assert geodesy.geodesic(*paired, *map(np.diagonal, exact))[0].max() < 1e-3


@pytest.mark.parametrize(("lat", "lon"), [(55, 10), (-17, 179), (88, -179)])
def test_the_zones_are_the_cells_that_rasterio_finds(lat, lon):
    random = np.random.default_rng(0)
    lats = np.append(lat + random.uniform(-2, 2, 500), lat)
    lons = np.append(geodesy.wrap_lon(lon + random.uniform(-3, 3, 500)), 180 if lat < 0 else lon)
    with rasterio.open(WORLD_ZONES) as file:
        places = zip((lons.ravel() + 180) % 360 - 180, lats.ravel().clip(-89.999), strict=True)
        expected = [cell[0] for cell in file.sample(list(places))]
    assert np.mean(WorldZones().at(lats, lons).ravel() == expected) > 0.999
