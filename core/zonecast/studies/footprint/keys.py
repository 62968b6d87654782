"""The declaration of `footprint`."""

from typing import ClassVar, Literal

from zonecast.scene.land.keys import BorderKeys
from zonecast.scene.satellites.keys import (
    BEAM_PATTERNS,
    MASK_SERVICES,
    OWN_SIDE_LOBES,
    mask_key,
    service_area_key,
)
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study

_PFD = "Power flux-density in free space."
_MARGIN = "The mask minus the pfd. A positive margin complies."
_POINT = {
    "point": "The point's name, or its row.",
    "lat": "Latitude.",
    "lon": "Longitude.",
    "visible": "Whether the satellite is above the horizon. If not, the levels are blank.",
    "pfd_dbw_m2_mhz": _PFD,
    "margin_db": _MARGIN,
    "pfd_dbw_m2_4khz": "Power flux-density in 4 kHz.",
    "arrival_deg": "Angle of arrival, which is the satellite's elevation.",
    "azimuth_deg": "Azimuth of the satellite.",
    "range_km": "Slant range.",
    "relative_gain_db": "Gain of the beam that is highest here, relative to its own peak.",
    "limit_dbw_m2_mhz": "The mask at this angle of arrival, converted to 1 MHz.",
    "ref_bandwidth_khz": "The mask's own reference bandwidth.",
}
_AREA = {
    "margin_db": "Worst margin under the mask. A positive margin complies.",
    "worst_lat": "Latitude of the worst margin.",
    "worst_lon": "Longitude of the worst margin.",
    "arrival_deg": "Angle of arrival there.",
    "max_eirp_dbw_mhz": "Highest e.i.r.p. density that would comply here. With several beams, it "
    "refers to the strongest, and the others change in proportion.",
    "max_pfd_dbw_m2_mhz": "Highest pfd in the area.",
    "visible_pct": "Percentage of the area from which the satellite is visible.",
    "served_pct": "Percentage of the area at or above served_pfd_dbw_m2_mhz.",
    "exceeded_pct": "Percentage of the area where the mask is exceeded.",
    "ref_bandwidth_khz": "The mask's own reference bandwidth.",
}
_satellite, _radio, _beam, _mask, _map = map(keys_in, ("Satellite", "Radio", "Beam", "Mask", "Map"))


class Footprint(BorderKeys, Study):
    """Map a satellite's power flux-density on the ground, and check it against a mask.

    Give the beam as a beamwidth, a table of beams or a GXT file. If you give none of these, the
    peak e.i.r.p. is assumed toward every place, as for a steerable beam.
    """

    kind = "footprint"
    title = "Footprint"
    answer = ("footprints",)
    figures = ("compliance.margin_db", "compliance.max_pfd_dbw_m2_mhz")
    alternatives: ClassVar[Alternatives] = (("eirp_dbw_mhz", "eirp_dbw"),)
    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(given("gxt"), "there is no gxt file", "beam_id"),
        only_when(given("satellites"), "satellites is not given", "visible_satellites"),
        only_when(~given("beams"), "the beams table aims each beam", "aim_lat", "aim_lon"),
        only_when(
            given("minor_beamwidth_deg", "beams"),
            "a beam with no minor_beamwidth_deg is circular",
            "orientation_deg",
        ),
        only_when(
            ~chosen("pattern", *OWN_SIDE_LOBES),
            "the pattern has its own side-lobe level",
            "side_lobe_db",
        ),
    )
    products = (
        a_raster("pfd", "Power flux-density", pfd_dbw_m2_mhz=_PFD),
        a_raster("margin", "Margin under the mask", margin_db=_MARGIN),
        a_raster(
            "gain", "Gain of a beam that has no pfd", relative_gain_db="Gain relative to the peak."
        ),
        a_layer(
            "footprints",
            "Footprint contours",
            pfd_dbw_m2_mhz="The pfd is at least this throughout the polygon.",
        ),
        a_layer(
            "exceedances",
            "Where the mask is exceeded",
            margin_db="Worst margin in the polygons.",
            area_km2="Area of the polygons.",
        ),
        a_layer(
            "gain_contours",
            "Gain contours",
            beam="The beam's name.",
            relative_gain_db="Gain relative to the beam's peak.",
        ),
        a_layer(
            "elevations",
            "Lines of equal elevation",
            elevation_deg="Elevation of the satellite. 0 is the edge of visibility.",
        ),
        a_layer("service_areas", "Service area", area_km2="Area of the polygon."),
        a_layer(
            "places",
            "Places of note",
            place="sub-satellite point, boresight, or worst margin.",
            beam="The name of a boresight's beam.",
            **{name: text for name, text in _POINT.items() if name != "point"},
        ),
        a_layer("points", "Listed points", _POINT),
        a_table("compliance", "Compliance", area="visible Earth, or service area.", **_AREA),
        a_table("points", "Listed points", _POINT),
        a_table(
            "countries",
            "Countries",
            country="The country's name.",
            iso_a3="Its ISO code, if it has one.",
            **_AREA,
        ),
    )

    sat_lon: float | None = _satellite(
        None, "Longitude of the satellite. A GXT file gives its own.", essential=True,
        aliases=("orbital position",),
    )  # fmt: skip
    sat_lat: float = _satellite(0.0, "Latitude of the point below the satellite.")
    altitude_km: float | None = _satellite(
        None,
        "Altitude of a non-GSO satellite. The default is the altitude of the GSO.",
        100,
        2_000_000,
    )
    eirp_dbw_mhz: float | None = _radio(
        None,
        "E.i.r.p. in the worst MHz, at the peak of the beam.",
        -100,
        150,
        essential=True,
        label="E.i.r.p. density",
    )
    eirp_dbw: float | None = _radio(
        None, "Peak e.i.r.p. of a carrier, in place of its density. Needs bandwidth_mhz.", -100, 150
    )
    bandwidth_mhz: float | None = _radio(
        None, "Bandwidth of the carrier. By default the carrier fills the mask's reference "
        "bandwidth.", 1e-6,
        20_000,
    )  # fmt: skip

    aim_lat: float | None = _beam(
        None, "Latitude of the boresight. By default the beam points straight down.",
        essential=True, aliases=("boresight lat",), label="Boresight latitude",
    )  # fmt: skip
    aim_lon: float | None = _beam(
        None,
        "Longitude of the boresight.",
        essential=True,
        aliases=("boresight lon",),
        label="Boresight longitude",
    )
    beamwidth_deg: float | None = _beam(
        None, "Full 3 dB beamwidth. For an elliptical beam, give it along the major axis.", 0.001,
        180,
        essential=True,
    )  # fmt: skip
    minor_beamwidth_deg: float | None = _beam(
        None, "Full 3 dB beamwidth along the minor axis of an elliptical beam.", 0.001, 180
    )
    orientation_deg: float = _beam(
        0.0,
        "Orientation of the major axis, anticlockwise from east as seen from the satellite.",
        -360,
        360,
    )
    pattern: str | None = _beam(
        None,
        "Reference pattern of the beam. The default is s672 for a GSO satellite, and s1528 "
        "(section 1.2 of S.1528) for others. s1528_leo and s1528_meo follow section 1.3, for small "
        "antennas. parabolic falls to a floor at side_lobe_db.",
        choices=BEAM_PATTERNS,
    )
    side_lobe_db: float = _beam(
        -20.0,
        "Level of the near side lobes, relative to the peak.",
        -30,
        -10,
        label="Side-lobe level",
    )
    gain_dbi: float | None = _beam(
        None,
        "Peak gain of the beam, which sets its far side lobes. By default it is found from the "
        "beamwidth.", 0,
        90,
    )  # fmt: skip
    beams: Source | None = _beam(
        None,
        "Table of beams on one frequency, added as powers: beam, aim_lat, aim_lon, and any of "
        "eirp_dbw_mhz, eirp_dbw, beamwidth_deg, minor_beamwidth_deg, orientation_deg and gain_dbi.",
        file="points",
    )
    gxt: Source | None = _beam(
        None,
        "GXT file of gain contours and service areas.",
        essential=True,
        file="file",
        label="GXT file",
    )
    beam_id: list[str] | None = _beam(
        None,
        "Beams to take from the GXT file, by name or by their diagram's number. By default all are "
        "taken.",
    )

    mask: str | Source | None = mask_key(
        None,
        "Limit on the pfd at the ground. The default is the mask that is published for freq_ghz.",
    )
    freq_ghz: float | None = _mask(
        None, "Frequency, which selects the row of a published mask.", 0.1, 300, essential=True
    )
    service: str | None = _mask(
        None, "Service of the satellite, which selects the row of a published mask.",
        choices=MASK_SERVICES,
    )  # fmt: skip
    orbit: Literal["gso", "ngso", "heo"] | None = _mask(
        None,
        "Type of orbit to which the mask applies. The default is gso or ngso, according to the "
        "satellite's position.",
    )
    satellites: int | None = _mask(
        None,
        "Number of satellites in a non-GSO system, for the masks that depend on it. In 17.7–19.3 "
        "GHz, count all the satellites. In 3.4–4.2 GHz, count the co-frequency satellites in one "
        "hemisphere.", 1, 1_000_000,
    )  # fmt: skip
    visible_satellites: int | None = _mask(
        None,
        "Largest number of the system's satellites that are visible at once from any place. It is "
        "Nv of No. 21.16.6, for systems of 1,000 satellites or more in 17.7–19.3 GHz. The default "
        "is all the satellites.", 1, 1_000_000,
    )  # fmt: skip
    ref_bandwidth_khz: float | None = _mask(
        None, "Reference bandwidth of your own mask. The default is 1 MHz, unless the mask's table "
        "gives another.",
        0.001, 1_000_000,
    )  # fmt: skip

    service_area: str | Source | None = service_area_key(
        "Service area of the satellite. By default it is read from the gxt file."
    )
    served_pfd_dbw_m2_mhz: float | None = key(
        None, "Minimum pfd at which a place counts as covered. The default is 3 dB below the "
        "highest pfd.", -300, 0,
        group="Coverage", label="Minimum pfd for coverage",
    )  # fmt: skip
    points: Source | None = key(
        None,
        "Table of places at which exact values are wanted, with name, lat and lon.",
        group="Coverage",
        file="points",
    )
    levels_dbw_m2_mhz: list[float] | None = _map(
        None,
        "Levels of the pfd contours. The default is a set of round values below the peak.",
        -300,
        0,
        label="Levels of the pfd contours",
    )
    elevations_deg: list[float] = _map(
        [5.0, 10.0, 25.0],
        "Elevation angles at which lines are drawn, in addition to the edge of visibility.",
        0,
        89,
    )
    resolution_deg: float | None = _map(
        None, "Pixel size of the rasters. The default is 0.1°, or finer for a low satellite.",
        0.001,
        5,
    )  # fmt: skip
