"""The declaration of `sat_to_fs`."""

from typing import Any, ClassVar, Literal

from zonecast.scene.keys import freq_key, seed_key
from zonecast.scene.links.keys import RegisterKeys, fs_pattern_key, preset_key
from zonecast.scene.links.products import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.scene.satellites.keys import (
    MASK_SERVICES,
    ConstellationKeys,
    mask_key,
    service_area_key,
)
from zonecast.schema.declaration import Alternatives, Keys, Study, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source

TRAFFIC_KEYS = ("traffic", "daily_traffic", "allocation", "beam_carriers", "sat_carriers")
BEAM_KEYS = (
    "loading",
    "sat_power_w",
    "polarization_advantage_db",
    "min_elevation_deg",
    *TRAFFIC_KEYS,
)
STATION_KEYS = (
    "azimuth_deg", "fs_gain_dbi", "elevation_deg", "fs_sector_deg", "resolution_deg",
)  # fmt: skip
ROUTE_KEYS = ("routes", "hops", "hop_km", "spread_deg")
REGISTER_KEYS = (
    "columns", "pair_by", "include_inactive", "rx_preset", "fs_height_m", "k_factor", "dn1",
    "roughness_m", "noise_allowance_db", "objective_c_over_n_db",
)  # fmt: skip
MOST_HOPS = 60
_PLACE = {
    "lat": "Latitude of the station, or of a route's middle.",
    "lon": "Its longitude.",
    "azimuth_deg": "Where the receiver points; on a route, the trend of that.",
}
_FDP = {
    "fdp_pct": "Fractional degradation in performance: the time average of I/N. A route's is the "
    "mean of its hops'. Repeating tracks are placed at their worst longitude.",
    "fdp_error_pct": "Standard error of fdp_pct, in the same unit.",
    "best_month_fdp_pct": "FDP of the best month; for repeating tracks, at their best longitude.",
    "worst_month_fdp_pct": "FDP of the worst month, which the criteria judge.",
    "peak_i_over_n_db": "The highest I/N at a receiver.",
}
_MARGIN = {"margin_db": "The least margin against the criteria. Positive passes."}
_CASE = {"link": LINK_COLUMNS["link"], "route": "The route's number, or its name in the register."}
PRODUCTS = (
    Product(
        "table",
        "checks",
        "Criteria",
        {
            "criterion": "What must hold.",
            "found": "What was found, for the case with the least margin.",
            "margin_db": "By how much the interference could rise; for C/(N+I) and total noise, "
            "the margin of that figure. Positive passes.",
            "verdict": "met or exceeded. Coordination is needed if any criterion is exceeded.",
        },
    ),
    Product(
        "table",
        "fdp",
        "Fractional degradation in performance",
        {
            **_CASE,
            **_PLACE,
            **_FDP,
            "long_term_pw0p": "Analogue interference noise, at the largest time percentage judged.",
            "short_term_pw0p": "The same at the smallest.",
            **_MARGIN,
        },
    ),
    Product(
        "table",
        "azimuths",
        "FDP against azimuth, at the worst place",
        {"azimuth_deg": "Clockwise from true north.", "fdp_pct": "FDP of a receiver so pointed."},
        reported=False,
    ),
    Product(
        "table",
        "distribution",
        "Distribution of the interference in the worst case",
        {
            "i_over_n_db": "I/N; for an analogue route, summed over its receivers.",
            "noise_pw0p": "The same as noise in a telephone channel, for an analogue route.",
            "time_pct": "Share of all the time for which it is exceeded.",
            "worst_month_pct": "Share of the worst month for which it is exceeded.",
        },
        reported=False,
    ),
    Product(
        "table",
        "performance",
        "Distribution of C/(N+I) with fading",
        {
            **_CASE,
            "time_pct": "Share of the worst month for which the figures are worse than these.",
            "c_over_n_db": "C/N from end to end, with fading alone.",
            "c_over_n_plus_i_db": "C/(N+I), with fading and the satellites.",
            "noise_pw0p": "Total noise in a telephone channel, for analogue links.",
        },
        reported=False,
    ),
    Product(
        "table",
        "simulation",
        "What was simulated",
        {
            "purpose": "What the run gave.",
            "step_s": "Its shortest time step.",
            "duration_days": "Time simulated, over all its parts.",
            "satellite_steps": "Satellites times steps, over all its parts.",
        },
    ),
    Product("raster", "fdp", "FDP over the territory, at azimuth_deg or else the worst azimuth"),
    Product("layer", "stations", "Fixed stations", {**_PLACE, **_FDP, **_MARGIN}),
    Product(
        "layer",
        "links",
        "Links, coloured by their receiver's FDP",
        {**LINK_COLUMNS, **OPTIONAL_LINK_COLUMNS, **_CASE, **_FDP, **_MARGIN},
    ),
    Product(
        "layer",
        "tracks",
        "Ground tracks of the first revolution",
        {"satellite": "Its name or number."},
    ),
    Product(
        "layer",
        "satellites",
        "GSO satellites",
        {"satellite": "Its name or number.", "sat_lon": "Its longitude."},
    ),
)


def _number(default: Any, help: str, group: str, low: float, high: float, **more: Any) -> Any:
    return key(default, help, group=group, minimum=low, maximum=high, **more)


class SatelliteKeys(ConstellationKeys):
    alternatives: ClassVar[Alternatives] = tuple(
        (gso, other)
        for gso in ("sat_lon", "gso_satellites")
        for other in ("altitude_km", "perigee_km", "apogee_km", "tle")
    )

    altitude_km: float | None = _number(
        None, "Altitude of circular orbits.", "Constellation", 100, 100_000, essential=True
    )
    inclination_deg: float | None = _number(
        None, "Inclination of the orbits.", "Constellation", 0, 180, essential=True
    )
    planes: int = _number(
        1, "Number of orbital planes.", "Constellation", 1, 50_000, essential=True
    )
    sats_per_plane: int = _number(
        1, "Satellites in each plane, evenly spaced.", "Constellation", 1, 50_000, essential=True
    )
    sat_lon: list[float] | None = key(
        None, "Longitudes of GSO satellites, in place of a constellation.", group="Constellation"
    )
    gso_satellites: int | None = _number(
        None, "So many GSO satellites, evenly spaced from sat_lon or 0°.", "Constellation", 1, 3600
    )


class EmissionKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("pfd_dbw_m2_mhz", "mask", "beams"),)

    pfd_dbw_m2_mhz: list[float] | None = _number(
        None,
        "Each satellite's pfd: two levels, for arrival up to 5° and from 25°. It earns no "
        "polarization advantage.",
        "Emission", -250, -50, essential=True,
    )  # fmt: skip
    mask: str | Source | None = mask_key(None, "A limit that each satellite's pfd just meets.")
    service: str | None = key(
        None,
        "The satellites' service, which picks a mask's row.",
        group="Mask",
        choices=MASK_SERVICES,
    )
    beams: Source | None = key(
        None,
        "Table of each satellite's spot beams: off_nadir_deg and azimuth_deg, or aim_lat and "
        "aim_lon; beamwidth_deg; eirp_dbw_mhz; and more if known.",
        group="Emission", essential=True, file="table",
    )  # fmt: skip
    bandwidth_mhz: float | None = key(
        None, "Width of the emission round freq_ghz. By default it fills the receiver's band.",
        group="Emission", above=0, maximum=1e4,
    )  # fmt: skip
    averaging_db: float = _number(
        0.0, "A: what voice activity, duty cycle or power control takes off.", "Emission", 0, 40
    )
    polarization_advantage_db: float = _number(
        1.7, "P: credited from a circular beam's main lobe to the receiver's.", "Emission", 0, 30
    )
    loading: Literal["random", "full", "tdma", "cdma"] = key(
        "random",
        "Each beam's e.i.r.p.: random between its mean and its greatest, always the greatest, or "
        "from the traffic.",
        group="Traffic",
    )
    traffic: Source | None = key(
        None,
        "Busy-hour carriers by cell (lat, lon) or by country, with any offset_minutes to add to "
        "local time.",
        group="Traffic", file="points",
    )  # fmt: skip
    daily_traffic: Source | None = key(
        None, "Table of local time_hours and load_pct, where the busy hour is 100.",
        group="Traffic", file="table",
    )  # fmt: skip
    allocation: Literal["elevation", "highest_first"] = key(
        "elevation", "TDMA traffic goes in proportion to elevation, or favours the highest.",
        group="Traffic",
    )  # fmt: skip
    beam_carriers: float | None = key(
        None, "Carriers that fill a TDMA beam, or that make a CDMA beam's traffic high.",
        group="Traffic", above=0,
    )  # fmt: skip
    sat_carriers: float | None = key(
        None, "Carriers that fill a TDMA satellite.", group="Traffic", above=0
    )
    sat_power_w: float | None = key(
        None, "Greatest power of a satellite: CDMA's cap, or the source of random loading's mean.",
        group="Traffic", above=0, maximum=1e6,
    )  # fmt: skip
    min_elevation_deg: float | None = _number(
        None,
        "Lowest elevation at which a satellite serves a cell or aim point. By default 10°, and "
        "0° for GSO satellites.",
        "Traffic", 0, 89,
    )  # fmt: skip


class ReceiverKeys(RegisterKeys):
    alternatives: ClassVar[Alternatives] = (("lat", "area", "links"), ("lon", "area", "links"))

    lat: float | None = key(
        None, "Latitude of the fixed station.", group="Receiver", essential=True
    )
    lon: float | None = key(None, "Its longitude.", group="Receiver", essential=True)
    area: str | Source | None = service_area_key(
        "A territory, in place of one station.", "Receiver"
    )
    links: Source | None = key(  # type: ignore[assignment]
        None,
        "Real links, in place of a reference station: CSV, xlsx, a vector file, FCC ULS, HCM or "
        "@links. Links that share a value in a column named route are judged end to end.",
        group="Links", file="lines",
    )  # fmt: skip
    preset: str | None = preset_key(
        None,
        "Reference system that fills what is not given. Without links, it is sa1626_a from 14.8 "
        "to 15.35 GHz, and else m1143_digital.",
    )
    fs_pattern: str | Source | None = fs_pattern_key(
        None, "Pattern of the receiving antennas; by default the preset's, or F.1245."
    )
    azimuth_deg: float | None = _number(
        None, "Where the receiver points. By default the worst azimuth.", "Receiver", -360, 360,
        essential=True,
    )  # fmt: skip
    fs_gain_dbi: float | None = _number(
        None, "Peak gain of the receiving antenna.", "Receiver", 0, 65, essential=True
    )
    feeder_loss_db: float | None = _number(
        None, "Loss from the antenna to the receiver.", "Receiver", 0, 60
    )
    noise_temp_k: float | None = _number(
        None, "Noise temperature at the receiver's input.", "Receiver", 3, 1e6
    )
    elevation_deg: float = _number(0.0, "Elevation of the receiving beam.", "Receiver", -10, 80)
    fs_sector_deg: float = _number(90.0, "Width of a sector antenna.", "Receiver", 5, 180)
    fs_bandwidth_mhz: float | None = key(
        None, "Bw: the band round freq_ghz that is judged; 1 MHz, or 4 kHz if analogue.",
        group="Receiver", above=0, maximum=1e4,
    )  # fmt: skip
    analogue: bool | None = key(
        None,
        "Judge baseband noise rather than FDP. By default as the preset says.",
        group="Receiver",
    )
    resolution_deg: float | None = key(
        None, "Step between the places of a territory that are worked out.", group="Receiver",
        minimum=0.005, maximum=30,
    )  # fmt: skip
    routes: int | None = _number(
        None,
        "Judge so many random routes, through the station or over the area.",
        "Routes",
        1,
        5000,
    )
    hops: int = _number(12, "Hops of each route.", "Routes", 1, MOST_HOPS)
    hop_km: float = _number(50.0, "Length of each hop.", "Routes", 0.1, 200)
    spread_deg: float = _number(12.5, "A hop turns up to this far from the trend.", "Routes", 0, 90)


class CriterionKeys(Keys):
    criterion: Literal["m1143", "sa1626"] | None = key(
        None, "For digital links. By default sa1626 from 14.8 to 15.35 GHz, and else m1143.",
        group="Criterion",
    )  # fmt: skip
    max_fdp_pct: float | None = key(
        None, "Your own limit on FDP, in place of 25 % or 10 %.", group="Criterion", above=0
    )
    thermal_noise_pw0p: float = key(
        25.0, "Nt: thermal noise that one unfaded analogue hop adds to a telephone channel.",
        group="Criterion", above=0, maximum=1e5,
    )  # fmt: skip
    objective_pct: list[float] | None = key(
        None, "Your own objectives: the shares of the worst month for which each may be missed.",
        group="Criterion", minimum=1e-7, maximum=50,
    )  # fmt: skip
    objective_c_over_n_db: list[float] | None = _number(
        None, "For digital links: the C/(N+I) that each objective needs.", "Criterion", -10, 90
    )
    objective_pw0p: list[float] | None = key(
        None, "For analogue ones: each objective's noise, in place of SF.357's or F.393's.",
        group="Criterion", above=0, maximum=1e9,
    )  # fmt: skip
    noise_allowance_db: float = _number(
        0.0, "Rise of the links' noise by interference from other sources.", "Fading", 0, 30
    )
    dn1: float = _number(
        -400.0,
        "Refractivity gradient in the lowest 65 m, per km, not exceeded for 1 % of the year.",
        "Fading", -1500, -50,
    )  # fmt: skip
    roughness_m: float | None = _number(
        None,
        "Standard deviation of terrain height, for P.530's detailed method.",
        "Fading",
        0,
        3000,
    )


class SatToFs(CriterionKeys, EmissionKeys, SatelliteKeys, ReceiverKeys, Study):
    """Interference from satellites into fixed links, by ITU-R M.1143 and SA.1626.

    Simulates a constellation, or a set of GSO satellites, against a reference station, a territory,
    random routes or real links, and says whether coordination is needed.
    """

    kind = "sat_to_fs"
    title = "Satellites into fixed links"
    products = PRODUCTS

    freq_ghz: float = freq_key()
    step_s: float | None = key(
        None, "Time step. By default the quickest satellite hits the receiver's beam five times.",
        group="Simulation", minimum=0.001, maximum=600,
    )  # fmt: skip
    duration_days: float | None = key(
        None, "Follow the real orbits for this long, in place of M.1143's choice of run.",
        group="Simulation", above=0, maximum=3660,
    )  # fmt: skip
    tolerance_pct: float | None = _number(
        None, "Run longer, until FDP's standard error is this share of it.", "Simulation", 0.01, 50
    )
    seed: int = seed_key()

    @property
    def in_sa1626_band(self) -> bool:
        return 14.8 <= self.freq_ghz <= 15.35

    @property
    def is_analogue(self) -> bool:
        named = "analogue" in ((self.links and self.rx_preset) or self.preset or "")
        return named if self.analogue is None else self.analogue
