"""The declaration of `gso`."""

from typing import Any, ClassVar, Literal

from zonecast.scene.keys import freq_key
from zonecast.scene.satellites.keys import service_area_key
from zonecast.scene.station.keys import DishKeys, pattern_key
from zonecast.schema.declaration import REQUIRED, Alternatives, Study, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source
from zonecast.schema.worksheet import WORKING

SERVICES = ("fss", "bss", "metsat", "srs", "mss", "eess")
_GROUP = {"group": "The proposed network's frequency group."}
_NETWORK = {"network": "The other network."}
_OTHER_GROUP = {"other_group": "The other network's frequency group."}
_EFFECT = {"effect": "received by the proposed network, or caused by it."}
_VERDICT = {
    "verdict": "coordinate; on request, where the arc exempts a network but ΔT/T lets it be "
    "brought in under No. 9.41; undetermined, for want of data; or clear."
}
_HARMFUL = {
    "harmful": "Whether ΔT/T and C/I both fail, and Resolution 762 does not excuse it. "
    "Blank if unknown."
}
_PASSES = {"passes": "Whether no interference is harmful, either way. Blank if unknown."}
_PFD_MARGIN = {"pfd_margin_db": "Resolution 762's threshold less the pfd, where it applies."}
_SPACING = {"spacing_deg": "Nominal spacing from the proposed satellite."}
_SERVED = {
    "network": "The network.",
    "groups": "Its groups that serve this place.",
    "verdict": "The gravest of the network's verdicts, or proposed.",
}
PRODUCTS = (
    Product(
        "table",
        "groups",
        "The proposed groups",
        {
            **_GROUP,
            "link_direction": "up or down.",
            "regions": "The ITU Regions that it serves.",
            **_VERDICT,
            **_PASSES,
            "delta_t_pct": "The highest ΔT/T from any one network.",
            "caused_delta_t_pct": "The highest ΔT/T in any other network.",
            "total_c_over_i_db": "C/I from all interferers together, where its margin is least.",
            "total_margin_db": "That C/I less the one required.",
            "passing_area_pct": "Share of the service area that is in passing_areas.",
        },
    ),
    Product(
        "table",
        "filing",
        "The groups, split where the finding changes",
        {
            **_GROUP,
            "from_ghz": "Lower edge of this part of the group.",
            "to_ghz": "Its upper edge.",
            **_VERDICT,
            **_PASSES,
            "coordinate_with": "The networks whose verdict here is coordinate.",
            "harmful_with": "The networks with which interference here is harmful.",
        },
    ),
    Product(
        "table",
        "verdicts",
        "Verdict for each network and group",
        {
            **_NETWORK,
            **_GROUP,
            **_SPACING,
            "arc_deg": "Half-width of the coordination arc, where one applies.",
            **_VERDICT,
            **_HARMFUL,
            "delta_t_pct": "The highest ΔT/T, received or caused.",
            "margin_db": "The lowest C/I margin, received or caused.",
            **_PFD_MARGIN,
            "reason": "Why the verdict is what it is.",
        },
    ),
    Product(
        "table",
        "remedies",
        "What each remedy would gain",
        {
            **_GROUP,
            **_NETWORK,
            **_EFFECT,
            "remedy": "spacing, dish size, side lobes, polarization, frequency, power or "
            "required C/N.",
            "trial": "The change that was tried, on its own.",
            "delta_t_gain_db": "How far it lowers ΔT/T.",
            "delta_t_pct": "ΔT/T after it.",
            "margin_gain_db": "How far it raises the C/I margin.",
            "margin_db": "The C/I margin after it.",
            "enough": "The least such change with which ΔT/T or C/I passes; blank if none does.",
        },
    ),
    Product(
        "table",
        "interference",
        "Each case of interference",
        {
            **_GROUP,
            **_NETWORK,
            **_OTHER_GROUP,
            **_EFFECT,
            "link_case": "uplink, downlink, transparent, reverse band or transparent reverse band.",
            "strapped_group": "The victim's other group, in a transparent transponder.",
            "overlap_mhz": "Bandwidth that the two groups share.",
            "lat": "Latitude of the earth station that gives the highest ΔT/T: the victim's on a "
            "downlink, the interferer's on an uplink.",
            "lon": "Its longitude.",
            "separation_deg": "Angle between the two satellites there, less station keeping.",
            "delta_t_pct": "The highest ΔT/T.",
            "i_over_n_db": "The same as I/N.",
            "degradation_db": "The rise in noise that it makes.",
            "c_over_i_db": "C/I where its margin is least.",
            "required_c_over_i_db": "C/N plus the protection ratio.",
            "margin_db": "C/I less the one required.",
            "pfd_dbw_m2_hz": "The highest pfd at the victim, where Resolution 762 applies.",
            **_PFD_MARGIN,
            **_HARMFUL,
        },
        reported=False,
    ),
    WORKING,
    Product(
        "layer",
        "satellites",
        "Satellites",
        {
            "network": "The network.",
            "sat_lon": "Its nominal longitude.",
            **_SPACING,
            "verdict": "The gravest of its verdicts, or proposed.",
        },
    ),
    Product("layer", "service_areas", "Service areas", _SERVED),
    Product("layer", "served_stations", "Earth stations of the groups that have one", _SERVED),
    Product(
        "layer",
        "passing_areas",
        "Where a proposed earth station neither receives nor sends harmful interference",
        {**_GROUP, "passing_area_pct": "Share of the group's service area."},
    ),
    Product(
        "raster",
        "delta_t",
        "ΔT/T received",
        {"delta_t_pct": "The highest from any one network, for a proposed earth station here."},
    ),
    Product(
        "raster",
        "c_over_i",
        "C/I received",
        {"c_over_i_db": "The lowest from all interferers, for a proposed earth station here."},
    ),
    Product(
        "raster",
        "uplink_delta_t",
        "ΔT/T caused from here",
        {"delta_t_pct": "The highest that a proposed earth station here causes by transmitting."},
    ),
    Product(
        "raster",
        "caused_delta_t",
        "ΔT/T caused here",
        {"delta_t_pct": "The highest in another network's receiving earth station here."},
    ),
    Product(
        "raster",
        "pfd_margin",
        "Resolution 762 margin",
        {"margin_db": "The threshold less the proposed pfd, over the affected service areas."},
    ),
)


def _level(help: str, group: str, low: float, high: float, **details: Any) -> Any:
    return key(None, help, group=group, minimum=low, maximum=high, **details)


def _step(default: float | None, help: str, maximum: float) -> Any:
    return key(default, help, group="Remedies", above=0, maximum=maximum)


class GroupKeys(DishKeys):
    """One frequency group: a band in one direction, with its beam, power and earth station."""

    alternatives: ClassVar[Alternatives] = (
        ("power_dbw_hz", "eirp_dbw_mhz"),
        ("beamwidth_deg", "gxt"),
        ("service_area", "lat"),
    )

    sat_lon: float = key(
        REQUIRED, "Nominal longitude of the satellite.", group="Network", essential=True,
        aliases=("orbital position", "long nom"),
    )  # fmt: skip
    station_keeping_deg: float = key(
        0.1, "East-west tolerance either side of it.", group="Network", minimum=0, maximum=5
    )
    service: str = key("fss", "The radio service.", group="Network", choices=SERVICES)
    planned: bool = key(
        False, "The group belongs to a Plan, which no arc or pfd threshold covers.", group="Network"
    )

    link_direction: Literal["down", "up"] | None = key(
        None, "Space-to-Earth or Earth-to-space.", group="Radio", essential=True,
        aliases=("direction",),
    )  # fmt: skip
    freq_ghz: float | None = freq_key(None, maximum=300)
    bandwidth_mhz: float | None = key(
        None, "Width of the group's band, centred on the frequency.", group="Radio",
        essential=True, minimum=1e-4, maximum=20_000,
    )  # fmt: skip
    carrier_bandwidth_mhz: float | None = _level(
        "Width of one wanted carrier, if several share the band.", "Radio", 1e-4, 20_000
    )
    power_dbw_hz: float | None = _level(
        "Highest power density into the transmitting antenna.", "Radio", -150, 20,
        essential=True, aliases=("power density", "psd"),
    )  # fmt: skip
    eirp_dbw_mhz: float | None = _level(
        "Highest e.i.r.p. density on the axis, in place of the power.", "Radio", -100, 150,
        aliases=("eirp density",),
    )  # fmt: skip
    noise_temp_k: float | None = _level(
        "Noise temperature of the receiver: the earth station's or the satellite's.", "Radio",
        1, 1e6, essential=True,
    )  # fmt: skip
    polarization: Literal["horizontal", "vertical", "lhcp", "rhcp"] | None = key(
        None, "Polarization of the group.", group="Radio"
    )
    polarization_agreed: bool = key(
        False, "Both administrations agree to count isolation between polarizations.", group="Radio"
    )
    pattern: str | Source = pattern_key("ap8")

    aim_lat: float | None = key(None, "Latitude of the beam's axis.", group="Beam", essential=True)
    aim_lon: float | None = key(None, "Longitude of the beam's axis.", group="Beam", essential=True)
    beamwidth_deg: float | None = _level(
        "Width of the satellite's beam between its 3 dB points.", "Beam", 0.01, 90, essential=True
    )
    minor_beamwidth_deg: float | None = _level("Lesser width of an ellipse.", "Beam", 0.01, 90)
    orientation_deg: float = key(
        0.0, "Turn of its major axis, anticlockwise from east as the satellite sees it.",
        group="Beam", minimum=-360, maximum=360,
    )  # fmt: skip
    side_lobe_db: float = key(
        -20.0,
        "Near side lobes of the beam's S.672 pattern.",
        group="Beam",
        minimum=-30,
        maximum=-10,
    )
    gxt: Source | None = key(None, "The beam's gain contours.", group="Beam", file="file")
    beam_id: str | None = key(None, "Which beam of the GXT file.", group="Beam")
    sat_gain_dbi: float | None = _level(
        "Peak gain of the satellite's antenna. By default the beam's own. With no beam, it holds "
        "in every direction.", "Beam", -30, 80,
    )  # fmt: skip
    arc_gain_dbi: float | None = _level(
        "The satellite's gain toward other GSO satellites. By default the beam's.", "Beam", -60, 80
    )

    service_area: str | Source | None = service_area_key(
        "Where the earth stations may stand; by default, the beam's 3 dB contour."
    )
    lat: float | None = key(None, "Latitude of a single earth station.", group="Coverage")
    lon: float | None = key(None, "Its longitude.", group="Coverage")
    min_elevation_deg: float = key(
        0.0, "Lowest elevation that the earth stations work at.", group="Coverage",
        minimum=0, maximum=85,
    )  # fmt: skip
    regions: list[int] | None = _level(
        "The ITU Regions served. By default those of the service area.", "Coverage", 1, 3
    )

    c_over_n_db: float | None = _level(
        "C/N that the link needs. By default the C/N that it has.", "Criteria", -50, 80
    )
    protection_ratio_db: float = key(
        12.2, "K in C/I = C/N + K: 12.2 dB for most carriers, 14 dB for FM television.",
        group="Criteria", minimum=-10, maximum=60,
    )  # fmt: skip
    transmission_gain_db: float | None = _level(
        "γ of a transparent transponder, on the row of its downlink. By default from the two "
        "carriers' levels.", "Transponder", -100, 60,
    )  # fmt: skip
    link_noise_temp_k: float | None = _level(
        "Its equivalent link noise temperature. By default Te + γ Ts.", "Transponder", 1, 1e7
    )


class RowKeys(GroupKeys):
    """A group as a row of `groups` or `networks`."""

    network: str | None = key(
        None,
        "Name of the network.",
        aliases=("network name", "satellite name", "satellite"),
    )
    group: str | None = key(None, "Name of the group.", aliases=("group name", "group id"))
    uplink_group: str | None = key(
        None, "The group that feeds this downlink through a transparent transponder."
    )


class Gso(GroupKeys, Study):
    """A proposed GSO network against others: coordination arc, ΔT/T, C/I and Resolution 762.

    The keys describe one frequency group of the proposed network; `groups` lists several. Each row
    of `groups` and `networks` is one group, with those keys as its columns, and also network, group
    and uplink_group, which names the uplink that feeds a transparent transponder's downlink.
    """

    kind = "gso"
    title = "GSO compatibility"
    products = PRODUCTS

    networks: Source = key(
        REQUIRED, "Table of the other networks' groups. It inherits nothing from these keys.",
        group="Network", essential=True, file="table",
    )  # fmt: skip
    groups: Source | None = key(
        None, "Table of the proposed network's groups. A blank cell inherits these keys.",
        group="Network", essential=True, file="table",
    )  # fmt: skip
    arcs: Source | None = key(
        None,
        "Coordination arcs in place of WRC-15's: a table of from_ghz, to_ghz, arc_deg and, to "
        "narrow a row, regions, services and other_services.",
        group="Criteria", file="table",
    )  # fmt: skip
    max_delta_t_pct: float = key(
        6.0, "ΔT/T above which coordination is triggered.", group="Criteria", above=0, maximum=1000
    )
    polarization_factors: list[float] = key(
        [4.0, 1.4], "Y between opposite circular polarizations, and between circular and linear.",
        group="Criteria", length=2, minimum=1, maximum=10_000,
    )  # fmt: skip
    other_c_over_i_db: list[float] | None = _level(
        "C/I from terrestrial and other sources, added to each proposed group's total.",
        "Criteria", -50, 150,
    )  # fmt: skip
    total_protection_ratio_db: float | None = _level(
        "K for all interferers together. By default each group's own.", "Criteria", -10, 60
    )

    remedy_spacing_deg: float = _step(1.0, "Extra spacing to try.", 90)
    remedy_diameter_m: float | None = _step(None, "Dish to try; by default twice as wide.", 100)
    remedy_offset_mhz: float | None = _step(
        None, "Shift in frequency to try; by default one that halves a carrier's overlap.", 20_000
    )
    remedy_power_db: float = _step(3.0, "Change of power to try.", 60)
    remedy_c_over_n_db: float = _step(2.0, "Cut in the required C/N to try.", 60)

    working_cases: int = key(
        2, "How many of the worst cases the working shows.", group="Output", minimum=1, maximum=1000
    )
    maps: bool = key(True, "Work out the rasters and the passing areas.", group="Output")
    map_group: str | None = key(
        None, "The one proposed group to map. By default, the worst of all.", group="Output"
    )
    resolution_deg: float | None = key(
        None, "Size of a map's pixels. By default about 250 span it.", group="Output",
        minimum=0.001, maximum=10,
    )  # fmt: skip
