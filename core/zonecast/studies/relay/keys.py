"""The declaration of `relay`."""

from typing import ClassVar

from zonecast.scene.keys import freq_key, seed_key
from zonecast.scene.station.keys import DISH_PATTERNS, DishKeys, criterion_key, pattern_key
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.schema.worksheet import WORKING

_research, _relay, _user = map(keys_in, ("Research satellite", "Relay satellite", "Relay user"))
_station = keys_in("Station", "station")


class CaseKeys(Keys):
    """Interference into the relay satellite."""

    owner = "satellite"

    gso_power_dbw_khz: float | None = _research(
        None, "Power density into the antenna of a GSO research satellite: cases 1 and 2.",
        -120, 40, essential=True, label="GSO power density",
    )  # fmt: skip
    leo_power_dbw_khz: float | None = _research(
        None,
        "Power density into the antenna of a research satellite in low orbit: case 3.",
        -120,
        40,
        essential=True,
        label="LEO power density",
    )
    toward_relay_dbi: float = _research(
        0.0,
        "Gain of the research satellite's antenna toward the relay.",
        -40,
        80,
        label="Gain toward the relay",
    )
    relay_gain_dbi: float = _relay(53.3, "Peak gain of the relay's receiving antenna.", 0, 80)
    relay_side_lobe_dbi: float = _relay(
        0.0,
        "Gain of the relay's antenna outside its main beam.",
        -40,
        80,
        label="Relay side-lobe gain",
    )
    steering_deg: float = _relay(
        13.0,
        "Largest angle of the relay's main beam from the nadir.",
        9,
        90,
        label="Maximum steering angle",
    )
    criterion: str | Source = criterion_key(
        "sa1155", note="This criterion protects the relay.", owner="satellite"
    )


class UserKeys(DishKeys):
    """Interference from a relay's user into the research earth station."""

    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(~given("sat_lon"), "the station points at a GSO satellite", "inclination_deg"),
    )

    lat: float | None = _station(
        None, "Latitude of the research earth station. If it is given, the study finds the "
        "percentage of time with interference.",
        essential=True,
    )  # fmt: skip
    lon: float | None = _station(None, "Longitude of the research earth station.", essential=True)
    pattern: str | Source = pattern_key("sa509")
    min_elevation_deg: float | None = _station(
        None, "Lowest elevation at which the station tracks a research satellite in low orbit.", 0,
        80,
    )  # fmt: skip
    inclination_deg: float | None = _research(
        None, "Inclination of the research satellite's low orbit.", 0, 180
    )
    station_criterion: str | Source = criterion_key(
        "sa609", note="This criterion protects the earth station.", essential=False
    )
    user_power_dbw_khz: float | None = _user(
        None,
        "Power density into the antenna of a user satellite, which sends to the relay.",
        -120,
        40,
        label="User power density",
    )
    user_gain_dbi: float | None = _user(None, "Peak gain of the user satellite's antenna.", -10, 80)
    user_pattern: str | Source = _user(
        "ap8", "Pattern of the user satellite's antenna. A file is a table of off_axis_deg and "
        "gain_dbi.",
        choices=DISH_PATTERNS, file="table",
    )  # fmt: skip
    user_altitude_km: float | None = _user(
        None, "Altitude of the user satellite's circular orbit.", 150, 25_000
    )
    user_inclination_deg: float | None = _user(
        None, "Inclination of the user satellite's orbit.", 0, 180
    )
    users: int = _user(1, "Number of user satellites on the frequency.", 1, 1000)
    duty_pct: float = _user(
        100.0,
        "Percentage of the time for which a user satellite transmits, while it is in sight of a "
        "relay.",
        0.01,
        100,
        label="Duty cycle",
    )
    seed: int = seed_key()


class Relay(UserKeys, CaseKeys, Study):
    """Sharing between a space-research downlink and data relay satellites (ITU-R SA.1626).

    The study gives the three cases of interference into a relay, and the minimum orbital
    separation. If no power density is given, it uses those of the Recommendation's Table 6. If you
    give an earth station and a user satellite of the relay, it finds the percentage of time for
    which the user interferes with the station.
    """

    kind = "relay"
    title = "Data relay sharing"
    answer = ("stations",)
    figures = ("relay_cases.margin_db",)
    owner = "satellite"
    products = (
        a_table(
            "relay_cases",
            "Interference into the relay",
            case="Where the research satellite is, and where the relay's antenna points.",
            spacing_deg="Longitude between the two satellites, if both are geostationary.",
            range_km="Distance between the two satellites.",
            loss_db="Free-space loss; blank if the Earth is in the way.",
            interference_dbw_khz="Interference at the output of the relay's antenna.",
            margin_db="The criterion minus the interference.",
        ),
        a_table(
            "relay_users",
            "Interference from the relay's users",
            level_dbw_khz="A level of the earth station's criterion, or the worst between them.",
            time_pct="Percentage of the time for which the level may be exceeded.",
            exceeded_pct="Percentage of the station's receiving time for which the level is "
            "exceeded.",
            interference_dbw_khz="The interference exceeded for time_pct. It is blank if no user "
            "is received for that long.",
            margin_db="The level minus that interference.",
            verdict="met or exceeded.",
        ),
        WORKING,
        a_raster("user_margin", "The station's margin with a user above each place"),
        a_layer("stations", "Earth station", lat="Latitude.", lon="Longitude."),
    )
    alternatives: ClassVar[Alternatives] = (("sat_lon", "min_elevation_deg"),)

    freq_ghz: float = freq_key(15.0)
    bandwidth_mhz: float | None = key(
        None, "Width of the interfering carriers. By default they fill every reference bandwidth.",
        1e-6, 20_000, group="Radio",
    )  # fmt: skip
    altitude_km: float = _research(
        800.0, "Altitude of the research satellite in low orbit.", 150, 30_000
    )
    sat_lon: float | None = _research(
        None,
        "Longitude of the GSO research satellite, at which the earth station points.",
        owner="station",
    )
    relay_lon: list[float] | None = _relay(None, "Longitudes of the relay satellites.")
