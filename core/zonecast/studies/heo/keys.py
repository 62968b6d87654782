"""The declaration of `heo`."""

from typing import ClassVar, Literal

from zonecast.scene.keys import freq_key
from zonecast.scene.satellites.keys import service_area_key
from zonecast.scene.station.keys import DishKeys, pattern_key
from zonecast.schema.conditions import chosen
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when, owned_by
from zonecast.schema.keyset import Keys
from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.schema.worksheet import WORKING

ACTIVE_ARC = ("active_lat", "active_hours", "active_altitude_km")
EMISSIONS = ("pfd_dbw_m2_4khz", "power_dbw_4khz", "eirp_dbw_4khz")

_RESULTS = {
    "separation_deg": "The least angle between a HEO satellite and the GSO arc.",
    "delta_t_pct": "Rise in noise temperature in the worst case, which is a handover.",
    "long_term_delta_t_pct": "Rise in noise temperature between handovers.",
    "i_over_n_db": "I0/N0 in the worst case.",
    "epfd_dbw_m2_40khz": "The epfd at the study's own antenna in the worst case.",
    "long_term_epfd_dbw_m2_40khz": "Rise in noise temperature between handovers.",
    "rain_delta_t_pct": "ΔT/T in a handover with power control at its full rise, if there is any.",
    "rain_epfd_dbw_m2_40khz": "The epfd in a handover with power control at its full rise.",
}


_system, _orbit = map(keys_in, ("HEO system", "Orbit"))
_gso_network = keys_in("GSO network")


class OrbitKeys(Keys):
    owner = "satellite"

    perigee_km: float | None = _orbit(None, "Altitude of the perigee.", 100, 500_000)
    apogee_km: float | None = _orbit(None, "Altitude of the apogee.", 100, 500_000)
    inclination_deg: float | None = _orbit(None, "Inclination of the orbit.", 0, 180)
    perigee_argument_deg: float = _orbit(
        270.0, "Argument of perigee: 270° puts the apogee farthest north, 90° south.", -360, 360
    )
    apogee_lon: float | None = _orbit(
        None,
        "Longitude of one apogee of a repeating track. The default is the worst longitude.",
        -180,
        180,
    )
    active_lat: float | None = _orbit(
        None,
        "Latitude at which the active arc starts. The arc is the part of the orbit poleward of it.",
        -90,
        90,
        label="Active arc, latitude",
    )
    active_hours: float | None = _orbit(
        None,
        "Duration of the active arc, centred on the apogee. Give it instead of active_lat.",
        0.01,
        1000,
        label="Active arc, duration",
    )
    active_altitude_km: float | None = _orbit(
        None,
        "Altitude above which the orbit is active. Give it instead of active_lat.",
        100,
        500_000,
        label="Active arc, altitude",
    )
    min_elevation_deg: float = _orbit(
        0.0,
        "Minimum elevation of a HEO satellite. A satellite is left out where its elevation is "
        "lower.",
        0,
        89,
    )


class SystemKeys(OrbitKeys):
    """One HEO system. Each row of `systems` may give these keys."""

    alternatives: ClassVar[Alternatives] = (EMISSIONS, ("separation_deg", *ACTIVE_ARC))
    owner = "satellite"

    pfd_dbw_m2_4khz: float | None = _system(
        None,
        "Highest pfd of one satellite at the ground. For an uplink, it is the pfd of one station "
        "at the GSO arc.",
        -260, -80, essential=True,
    )  # fmt: skip
    power_dbw_4khz: float | None = _system(
        None,
        "Highest power density into a station's antenna, for an uplink.",
        -100,
        40,
        label="Power density",
    )
    eirp_dbw_4khz: float | None = _system(
        None,
        "Highest e.i.r.p. density of a station toward the GSO arc, for an uplink.",
        -100,
        80,
        label="E.i.r.p. density",
    )
    power_control_db: float | None = _system(
        None,
        "Largest increase of the uplink level by power control in rain. The path to the GSO arc is "
        "assumed to stay clear.", 0, 40,
    )  # fmt: skip
    separation_deg: float | None = _system(
        None,
        "Minimum angle between an active satellite and the GSO arc. You may give an orbit and its "
        "active arc instead.",
        0, 180, essential=True,
    )  # fmt: skip
    satellites: int | None = _system(
        None,
        "Largest number of co-frequency satellites that cover one area at once. For an uplink, it "
        "is the number of stations in one GSO beam. The default is 1, but a handover usually makes "
        "it 2.",
        1, 10_000, essential=True,
    )  # fmt: skip
    long_term_satellites: int | None = _system(
        None,
        "Number of co-frequency satellites or stations between handovers. The default is one fewer "
        "than in a handover, but at least 1.",
        1,
        10_000,
        label="Satellites between handovers",
    )
    handover_pct: float = _system(
        0.05, "Percentage of the time spent in handovers.", 1e-6, 100, label="Time in handovers"
    )


class Heo(SystemKeys, DishKeys, Study):
    """Worst-case interference from HEO systems into a GSO network (ITU-R S.1673).

    The study gives ΔT/T and the epfd for a downlink or an uplink, during and between handovers,
    with the limits of Article 22. If you give an orbit, it checks that the orbit is of the HEO
    type. If you also give the active arc, it finds and maps the minimum separation from the GSO
    arc.
    """

    kind = "heo"
    title = "HEO interference"
    answer = ("worst_places",)
    figures = ("heo.delta_t_pct", "heo.margin_db", "heo.separation_deg")
    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(
            chosen("link_direction", "up"),
            "the link is a downlink",
            "sat_gain_dbi",
            "sat_discrimination_db",
            "range_km",
            "power_dbw_4khz",
            "eirp_dbw_4khz",
        ),
        owned_by("station", chosen("link_direction", "down"), "noise_temp_k"),
        # Going up, the dish is that of the HEO system's own stations.
        owned_by("satellite", chosen("link_direction", "up"), *DishKeys.model_fields),
    )
    products = (
        a_table(
            "heo",
            "Worst case",
            link_direction="Direction of the interference: down into a GSO earth station, or up "
            "into a GSO satellite.",
            **_RESULTS,
            delta_t_margin_db="Ratio of max_delta_t_pct to the worst ΔT/T, in clear sky or in "
            "rain.",
            epfd_margin_db="The least margin in epfd_limits; blank where no limit applies.",
            margin_db="The lesser of the two margins.",
        ),
        a_table("heo_systems", "Each system", system="Name of the HEO system.", **_RESULTS),
        a_table(
            "epfd_limits",
            "Single-entry epfd limits",
            system="The HEO system.",
            diameter_m="The limit's reference dish, whose pattern is that of S.1428.",
            time_pct="Percentage of the time for which the epfd is reached.",
            epfd_dbw_m2_40khz="The epfd at the reference antenna, with any power control.",
            limit_dbw_m2_40khz="The limit for that percentage of the time.",
            margin_db="The limit minus the epfd.",
        ),
        WORKING,
        a_raster("delta_t", "Worst-case ΔT/T for an earth station at each place"),
        a_raster("separation", "Least separation from the GSO arc"),
        a_layer(
            "separation_lines",
            "Lines of equal separation from the GSO arc",
            separation_deg="The least separation along the line.",
        ),
        a_layer(
            "active_arcs",
            "Ground tracks of the active arcs",
            system="The HEO system.",
            active_hours="Time on the arc in each revolution.",
        ),
        a_layer(
            "worst_places",
            "Where the separation is least",
            system="The HEO system.",
            lat="Latitude.",
            lon="Longitude.",
            separation_deg="The separation there.",
        ),
    )

    link_direction: Literal["down", "up"] = key(
        "down", "Direction of the interference: down into a GSO earth station, or up into a GSO "
        "satellite.", group="Radio",
        essential=True,
    )  # fmt: skip
    freq_ghz: float = freq_key()
    bandwidth_mhz: float | None = key(
        None, "Width of the HEO systems' carriers. By default they fill every reference bandwidth.",
        1e-6, 20_000, group="Radio",
    )  # fmt: skip
    noise_temp_k: float | None = _gso_network(
        None, "Noise temperature of the GSO receiver. The default is 300 K for a downlink and 500 "
        "K for an uplink.", 3, 1e5,
        essential=True,
    )  # fmt: skip
    pattern: str | Source = pattern_key("s465")
    sat_gain_dbi: float | None = _gso_network(
        None,
        "Peak gain of the GSO satellite's antenna, for an uplink. The default is 44 dBi.",
        -10,
        100,
    )
    sat_discrimination_db: float = _gso_network(
        0.0, "Discrimination of the GSO satellite's antenna toward the HEO earth stations, for an "
        "uplink. Article 22 gives no allowance for it.", 0, 100,
    )  # fmt: skip
    range_km: float = _gso_network(
        35786.0,
        "Distance from the earth stations to the GSO satellite, for an uplink.",
        35_700,
        42_000,
    )
    max_delta_t_pct: float = _gso_network(
        6.0, "The ΔT/T that the GSO network accepts.", above=0, maximum=1000
    )
    epfd_limit_dbw_m2_40khz: float | None = _gso_network(
        None, "Your own limit, at the study's antenna and at all times, in place of Article 22.",
        -260, -80,
    )  # fmt: skip
    systems: Source | None = _system(
        None,
        "Table of several HEO systems, whose interference adds. Its columns are system and any "
        "keys of a HEO system or its orbit; a blank cell takes the study's value.", file="table",
    )  # fmt: skip
    service_area: str | Source | None = service_area_key(
        "Area in which the earth stations may be. By default they may be anywhere.", "Orbit"
    )
    resolution_deg: float | None = _orbit(
        None, "Pixel size of the maps. By default it suits the area.", 0.001, 10
    )
