import numpy as np
import pandas as pd
import pytest
import shapely

from zonecast.geo.atlas import world_area_list, world_atlas
from zonecast.geo.countries import world_countries
from zonecast.geo.geodesy import WGS84, geodesic
from zonecast.geo.outlines import Outlines

# ITU's 194 Member States: those of the United Nations, and the Vatican.
MEMBERS = """
AFG AFS AGL ALB ALG AND ARG ARM ARS ATG AUS AUT AZE B BAH BDI BEL BEN BFA BGD BHR BIH BLR BLZ BOL
BOT BRB BRU BTN BUL CAF CAN CBG CHL CHN CLM CLN CME COD COG COM CPV CTI CTR CUB CVA CYP CZE D DJI
DMA DNK DOM E EGY EQA ERI EST ETH F FIN FJI FSM G GAB GEO GHA GMB GNB GNE GRC GRD GTM GUI GUY HND
HNG HOL HRV HTI I IND INS IRL IRN IRQ ISL ISR J JMC JOR KAZ KEN KGZ KIR KNA KOR KRE KWT LAO LBN
LBR LBY LCA LIE LSO LTU LUX LVA MAU MCO MDA MDG MEX MHL MKD MLA MLD MLI MLT MNE MNG MOZ MRC MTN
MWI BRM NCG NGR NIG NMB NOR NPL NRU NZL OMA PAK PHL PLW PNG PNR POL POR PRG PRU QAT ROU RRW RUS S
SDN SEN SEY SLM SLV SMO SMR SNG SOM SRB SRL SSD STP SUI SUR SVK SVN SWZ SYR TCD TGO THA TJK TKM
TLS TON TRD TUN TUR TUV TZA UAE UGA UKR URG USA UZB VCT VEN VTN VUT YEM ZMB ZWE
""".split()  # noqa: SIM905


def administrations_at(lat, lon, within_deg=0.02):
    atlas = world_atlas()
    found = atlas.touching(shapely.Point(lon, lat).buffer(within_deg))
    return {symbol for index in found for symbol in atlas.territories[index].administrations}


def test_every_itu_member_has_an_outline():
    assert len(set(MEMBERS)) == 194
    atlas, world = world_atlas(), world_countries()
    assert set(atlas.heads) - set(MEMBERS) == {"AOE", "Kosovo", "PSE"}
    area_of = dict(zip(world.codes, shapely.area(world.shapes), strict=True))
    assert all(area_of[atlas.heads[symbol].iso_a3] > 0 for symbol in MEMBERS)
    assert all(atlas.heads[symbol].itu_symbol == symbol for symbol in MEMBERS)


def test_the_symbols_agree_with_a_published_list(reference):
    listed = (
        pd.read_csv(reference / "itu/symbols.csv").dropna(subset="itu").set_index("iso3")["itu"]
    )
    ours = {area.iso_a3: area.itu_symbol for area in world_area_list() if area.iso_a3 in listed}
    assert len(ours) > 225
    # The list has the symbols that these two had before the Antilles were divided.
    assert {code for code in ours if ours[code] != listed[code]} == {"BES", "GLP", "MMR"}
    assert ours["MMR"] == "BRM"  # as in the Bureau's Space Network List


@pytest.mark.parametrize(
    ("place", "lat", "lon", "symbols"),
    [
        ("Vatican", 41.903, 12.453, "CVA I"), ("Monaco", 43.74, 7.42, "MCO F"),
        ("San Marino", 43.94, 12.45, "SMR"), ("Funafuti", -8.52, 179.2, "TUV"),
        ("Jersey", 49.21, -2.13, "G"), ("Hong Kong", 22.35, 114.15, "CHN"),
        ("Macao", 22.16, 113.55, "CHN"), ("Taipei", 25.03, 121.56, "CHN"),
        ("Kourou", 5.16, -52.7, "F"), ("Nuuk", 64.3, -51.2, "DNK"), ("Guam", 13.45, 144.78, "USA"),
        ("Baikonur", 45.9, 63.3, "KAZ"), ("Hargeisa", 9.56, 44.06, "SOM"),
        ("Simferopol", 44.95, 34.1, "RUS UKR"), ("Srinagar", 34.08, 74.8, "IND PAK"),
        ("Aksai Chin", 35.2, 79.5, "CHN IND"), ("Laayoune", 27.15, -13.2, "AOE MRC"),
        ("Katzrin", 32.99, 35.69, "ISR SYR"), ("Stanley", -51.7, -57.9, "ARG G"),
        ("Iturup", 45.1, 147.8, "J RUS"), ("Woody Island", 16.834, 112.338, "CHN VTN"),
        ("Kyrenia", 35.3, 33.32, "CYP TUR"), ("Pristina", 42.66, 21.16, "Kosovo SRB"),
    ],
)  # fmt: skip
def test_who_a_place_counts_for(place, lat, lon, symbols):
    assert administrations_at(lat, lon) == set(symbols.split())


def test_an_overseas_department_is_still_part_of_its_country():
    world = world_countries()
    assert world.codes[world.at(np.array([4.0]), np.array([-53.0]))].tolist() == ["FRA"]


@pytest.mark.parametrize(("lat", "lon"), [(48, 11), (-17, 179.9), (89, 0)])
def test_borders_are_drawn_at_their_geodesic_distances_and_azimuths(lat, lon):
    ring = [(lon - 3, lat - 8), (lon - 4, lat - 8), (lon - 4, lat - 7)]
    outlines = Outlines(np.array([shapely.Polygon(ring)]), np.array([0]))
    drawn = outlines.draw(lat, lon, outlines.near(lat, lon, 2000).number)
    distance_km, azimuth_deg, _ = geodesic(lat, lon, ring[0][1], ring[0][0])
    assert drawn.distance_km[0, 0] == pytest.approx(distance_km, abs=0.05)
    assert drawn.azimuth_deg[0, 0] == pytest.approx(azimuth_deg, abs=0.002)


def test_the_pieces_of_borders_add_up_to_them_and_join_no_two_rings():
    random = np.random.default_rng(0)
    centres = shapely.points(random.uniform(-4, 4, (300, 2)))
    radii = random.uniform(0.02, 1, len(centres))
    outer, inner = (shapely.buffer(centres, share * radii, quad_segs=2) for share in (1, 0.5))
    polygons = shapely.difference(outer, inner)
    outlines = Outlines(polygons, np.arange(len(polygons)))
    drawn = outlines.draw(0, 0, outlines.near(0, 0, 2000).number)
    edges_km = np.hypot(np.diff(drawn.east_km), np.diff(drawn.north_km))
    rings = [shapely.get_rings(polygon) for polygon in polygons]
    true_km = [sum(map(WGS84.geometry_length, each)) / 1000 for each in rings]
    assert np.bincount(drawn.owner, edges_km.sum(axis=1)) == pytest.approx(true_km, rel=0.002)
    assert edges_km.max() < 9
