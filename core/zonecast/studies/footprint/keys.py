from typing import ClassVar, Literal

from zonecast.scene.land.keys import BorderKeys
from zonecast.scene.satellites.keys import BEAM_PATTERNS, MASK_SERVICES, mask_key, service_area_key
from zonecast.schema.declaration import Alternatives, Study, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source

_PFD = "Power flux-density in free space."
_MARGIN = "The mask less the pfd. Positive complies."
_POINT = {
    "point": "The point's name, or its row.",
    "lat": "Latitude.",
    "lon": "Longitude.",
    "visible": "Whether the satellite is above the horizon. If not, the levels are blank.",
    "pfd_dbw_m2_mhz": _PFD,
    "margin_db": _MARGIN,
    "pfd_dbw_m2_4khz": "The same in 4 kHz.",
    "arrival_deg": "Angle of arrival, which is the satellite's elevation.",
    "azimuth_deg": "Azimuth of the satellite.",
    "range_km": "Slant range.",
    "relative_gain_db": "Gain of the beam that is highest here, relative to its own peak.",
    "limit_dbw_m2_mhz": "The mask at this angle of arrival, converted to 1 MHz.",
    "ref_bandwidth_khz": "The mask's own reference bandwidth.",
}
_AREA = {
    "margin_db": "Worst margin under the mask. Positive complies.",
    "worst_lat": "Latitude of the worst margin.",
    "worst_lon": "Longitude of the worst margin.",
    "arrival_deg": "Angle of arrival there.",
    "max_eirp_dbw_mhz": "Highest e.i.r.p. density that would comply here. Of several beams it is "
    "the strongest's, with the others in proportion.",
    "max_pfd_dbw_m2_mhz": "Highest pfd in the area.",
    "visible_pct": "Share of the area that sees the satellite.",
    "served_pct": "Share of the area at or above served_pfd_dbw_m2_mhz.",
    "exceeded_pct": "Share of the area where the mask is exceeded.",
    "ref_bandwidth_khz": "The mask's own reference bandwidth.",
}


class Footprint(BorderKeys, Study):
    """Map a satellite's power flux-density on the ground, and check it against a mask.

    Give the beam as a beamwidth, a table of beams or a GXT file. With none of them the peak
    e.i.r.p. goes toward every place, as from a steerable beam.
    """

    kind = "footprint"
    title = "Footprint"
    alternatives: ClassVar[Alternatives] = (("eirp_dbw_mhz", "eirp_dbw"),)
    products = (
        Product("raster", "pfd", "Power flux-density", {"pfd_dbw_m2_mhz": _PFD}),
        Product("raster", "margin", "Margin under the mask", {"margin_db": _MARGIN}),
        Product(
            "raster", "gain", "Gain of a beam that has no pfd",
            {"relative_gain_db": "Gain relative to the peak."},
        ),
        Product(
            "layer", "footprints", "Footprint contours",
            {"pfd_dbw_m2_mhz": "The pfd is at least this throughout the polygon."},
        ),
        Product(
            "layer", "exceedances", "Where the mask is exceeded",
            {"margin_db": "Worst margin in the polygons.", "area_km2": "Their area."},
        ),
        Product(
            "layer", "gain_contours", "Gain contours",
            {"beam": "The beam's name.", "relative_gain_db": "Gain relative to the beam's peak."},
        ),
        Product(
            "layer", "elevations", "Lines of equal elevation",
            {"elevation_deg": "Elevation of the satellite. 0 is the edge of visibility."},
        ),
        Product("layer", "service_areas", "Service area", {"area_km2": "Its area."}),
        Product(
            "layer", "places", "Places of note",
            {
                "place": "sub-satellite point, boresight, or worst margin.",
                "beam": "The name of a boresight's beam.",
                **{name: text for name, text in _POINT.items() if name != "point"},
            },
        ),
        Product("layer", "points", "Listed points", _POINT),
        Product(
            "table", "compliance", "Compliance",
            {"area": "visible Earth, or service area.", **_AREA},
        ),
        Product("table", "points", "Listed points", _POINT),
        Product(
            "table", "countries", "Countries",
            {"country": "The country's name.", "iso_a3": "Its ISO code, if it has one.", **_AREA},
        ),
    )  # fmt: skip

    sat_lon: float | None = key(
        None, "Longitude of the satellite. A GXT file gives its own.", group="Satellite",
        essential=True, aliases=("orbital position",),
    )  # fmt: skip
    sat_lat: float = key(0.0, "Latitude of the point below the satellite.", group="Satellite")
    altitude_km: float | None = key(
        None, "Altitude of a non-GSO satellite. By default that of the GSO.", group="Satellite",
        minimum=100, maximum=2_000_000,
    )  # fmt: skip
    eirp_dbw_mhz: float | None = key(
        None, "E.i.r.p. density at the peak of the beam.", group="Radio", essential=True,
        minimum=-100, maximum=150,
    )  # fmt: skip
    eirp_dbw: float | None = key(
        None, "Peak e.i.r.p. of a carrier, in place of its density. Needs bandwidth_mhz.",
        group="Radio", minimum=-100, maximum=150,
    )  # fmt: skip
    bandwidth_mhz: float | None = key(
        None, "Bandwidth of the carrier. By default it fills the mask's reference bandwidth.",
        group="Radio", minimum=1e-6, maximum=20_000,
    )  # fmt: skip

    aim_lat: float | None = key(
        None, "Latitude of the boresight. By default the beam points straight down.",
        group="Beam", essential=True, aliases=("boresight lat",),
    )  # fmt: skip
    aim_lon: float | None = key(
        None, "Longitude of the boresight.", group="Beam", essential=True,
        aliases=("boresight lon",),
    )  # fmt: skip
    beamwidth_deg: float | None = key(
        None, "Full 3 dB beamwidth; of an elliptical beam, along its major axis.", group="Beam",
        essential=True, minimum=0.001, maximum=180,
    )  # fmt: skip
    minor_beamwidth_deg: float | None = key(
        None, "Full 3 dB beamwidth along the minor axis of an elliptical beam.", group="Beam",
        minimum=0.001, maximum=180,
    )  # fmt: skip
    orientation_deg: float = key(
        0.0, "Turn of the major axis, anticlockwise from east as the satellite sees it.",
        group="Beam", minimum=-360, maximum=360,
    )  # fmt: skip
    pattern: str | None = key(
        None,
        "Reference pattern of the beam. By default s672 for a GSO satellite and s1528 (its section "
        "1.2) for others; s1528_leo and s1528_meo are its section 1.3, for small antennas.",
        group="Beam", choices=BEAM_PATTERNS,
    )  # fmt: skip
    side_lobe_db: float = key(
        -20.0, "Level of the near side lobes, relative to the peak.", group="Beam",
        minimum=-30, maximum=-10,
    )  # fmt: skip
    gain_dbi: float | None = key(
        None,
        "Peak gain of the beam, which sets its far side lobes. By default from the beamwidth.",
        group="Beam", minimum=0, maximum=90,
    )  # fmt: skip
    beams: Source | None = key(
        None,
        "Table of beams on one frequency, added as powers: beam, aim_lat, aim_lon, and any of "
        "eirp_dbw_mhz, eirp_dbw, beamwidth_deg, minor_beamwidth_deg, orientation_deg and gain_dbi.",
        group="Beam", file="points",
    )  # fmt: skip
    gxt: Source | None = key(
        None, "GXT file of gain contours and service areas.", group="Beam", essential=True,
        file="file",
    )  # fmt: skip
    beam_id: list[str] | None = key(
        None,
        "Beams to take from the GXT file, by name or by their diagram's number. By default all.",
        group="Beam",
    )

    mask: str | Source | None = mask_key(
        None, "Limit on the pfd at the ground. By default the one published for freq_ghz."
    )
    freq_ghz: float | None = key(
        None, "Frequency, which picks the row of a published mask.", group="Mask", essential=True,
        minimum=0.1, maximum=300,
    )  # fmt: skip
    service: str | None = key(
        None, "Service of the satellite, which picks the row of a published mask.", group="Mask",
        choices=MASK_SERVICES,
    )  # fmt: skip
    orbit: Literal["gso", "ngso", "heo"] | None = key(
        None, "Orbit that the mask is for. By default gso or ngso, from the satellite's position.",
        group="Mask",
    )  # fmt: skip
    satellites: int | None = key(
        None,
        "Size of a non-GSO system, for the masks that depend on it: all its satellites in "
        "17.7–19.3 GHz, and those of a hemisphere on one frequency in 3.4–4.2 GHz.",
        group="Mask", minimum=1, maximum=1_000_000,
    )  # fmt: skip
    ref_bandwidth_khz: float | None = key(
        None, "Reference bandwidth of your own mask. By default 1 MHz, or what its table says.",
        group="Mask", minimum=0.001, maximum=1_000_000,
    )  # fmt: skip

    service_area: str | Source | None = service_area_key(
        "Where the satellite serves; by default what the gxt file says."
    )
    served_pfd_dbw_m2_mhz: float | None = key(
        None, "A place is served at or above this pfd. By default 3 dB under the highest.",
        group="Coverage", minimum=-300, maximum=0,
    )  # fmt: skip
    points: Source | None = key(
        None, "Places to give exact values for: name, lat and lon.", group="Coverage",
        file="points",
    )  # fmt: skip
    levels_dbw_m2_mhz: list[float] | None = key(
        None, "Levels of the pfd contours. By default round figures under the peak.",
        group="Map", minimum=-300, maximum=0,
    )  # fmt: skip
    elevations_deg: list[float] = key(
        [5.0, 10.0, 25.0], "Elevations to draw lines at, besides the edge of visibility.",
        group="Map", minimum=0, maximum=89,
    )  # fmt: skip
    resolution_deg: float | None = key(
        None, "Pixel size of the rasters. By default 0.1°, or finer under a low satellite.",
        group="Map", minimum=0.001, maximum=5,
    )  # fmt: skip
