"""The declaration of `criteria`."""

from typing import ClassVar

from zonecast.scene.keys import freq_key
from zonecast.scene.station.keys import criterion_key
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.result import a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.schema.worksheet import WORKING

_LEVELS = {
    "time_pct": "Percentage of the time for which the level may be exceeded.",
    "level_dbw": "Interference power at the antenna output, in the reference bandwidth.",
    "ref_bandwidth_khz": "The reference bandwidth.",
    "level_dbw_mhz": "The same level per MHz, for a flat spectrum.",
    "pfd_dbw_m2_mhz": "The pfd that gives this level when it arrives in the main beam.",
    "basis": "Whether the level is specified, derived or interpolated.",
}


_DERIVING = ("link_margin_db", "required_cn0_db_hz")
_link, _uplink = map(keys_in, ("Link to derive from", "Transponder's uplink"))
_receiver = keys_in("Receiver", "station")


class UplinkKeys(Keys):
    alternatives: ClassVar[Alternatives] = (
        ("uplink_cn0_db_hz", "uplink_eirp_dbw"),
        ("uplink_cn0_db_hz", "uplink_loss_db"),
        ("uplink_cn0_db_hz", "uplink_g_over_t_db_k"),
        ("uplink_noise_temp_k", "uplink_noise_dbw_hz"),
    )
    owner = "satellite"

    uplink_cn0_db_hz: float | None = _uplink(None, "C/N0 of the uplink.", 0, 150)
    uplink_eirp_dbw: float | None = _uplink(None, "E.i.r.p. of the uplink.", -30, 120)
    uplink_loss_db: float | None = _uplink(None, "All of the uplink's losses.", 100, 320)
    uplink_g_over_t_db_k: float | None = _uplink(None, "The satellite's G/T.", -50, 70)
    uplink_noise_temp_k: float | None = _uplink(None, "The satellite's noise temperature.", 3, 1e5)
    uplink_noise_dbw_hz: float | None = _uplink(
        None, "The satellite's noise density.", -225, -170, label="Uplink noise density"
    )
    uplink_share_pct: float = _uplink(
        50.0,
        "Percentage of the station's interference that arrives through the satellite (p).",
        1,
        99,
    )
    uplink_freq_ghz: float | None = _uplink(None, "Uplink frequency, for the pfd.", 0.1, 105)
    sat_gain_dbi: float | None = _uplink(None, "Satellite's peak gain, for the pfd.", -10, 100)


class LinkKeys(Keys):
    alternatives: ClassVar[Alternatives] = (
        ("link_margin_db", "required_cn0_db_hz"),
        ("cn0_db_hz", "eirp_dbw"),
        ("cn0_db_hz", "loss_db"),
        ("cn0_db_hz", "g_over_t_db_k"),
    )
    owner = "satellite"

    link_margin_db: float | None = _link(
        None,
        "The link's margin without interference. If it is given, the criterion is derived from it.",
        -30,
        60,
    )
    required_cn0_db_hz: float | None = _link(
        None, "C/N0 that the link needs, from which its margin follows.", 0, 150
    )
    cn0_db_hz: float | None = _link(None, "C/N0 of the downlink.", 0, 150)
    eirp_dbw: float | None = _link(None, "E.i.r.p. of the downlink.", -30, 120)
    loss_db: float | None = _link(None, "All of the downlink's long-term losses.", 100, 320)
    g_over_t_db_k: float | None = _link(None, "The earth station's G/T.", -50, 70)
    fade_db: float = _link(0.0, "Further downlink loss in the short term.", 0, 60)
    ref_bandwidth_khz: float = _link(1000.0, "Reference bandwidth of the result.", 0.001, 1e7)
    min_margin_db: float = _link(
        1.2, "Mmin: minimum margin. A smaller link margin is raised to this value.", 0.01, 30
    )
    long_term_share_pct: float = _link(
        100 / 3,
        "Percentage of the margin that long-term interference may use (q).",
        0.1,
        100,
        label="Long-term share of the margin",
    )
    short_term_share_pct: float = _link(
        100.0,
        "Percentage of the margin that short-term interference may use (q).",
        0.1,
        100,
        label="Short-term share of the margin",
    )
    long_term_pct: float = _link(
        20.0,
        "Time percentage of the long-term level.",
        1e-6,
        100,
        label="Long-term time percentage",
    )
    short_term_pct: float = _link(
        0.025,
        "Time percentage of the short-term level.",
        1e-6,
        100,
        label="Short-term time percentage",
    )


class Criteria(UplinkKeys, LinkKeys, Study):
    """Look up or derive a protection criterion, and compare interference with it.

    The study gives a named criterion at any time percentage, as a power or as a pfd. If you give a
    link's margin, it derives a criterion as in the Annex of ITU-R SA.1160, for a direct link or
    through a transponder.
    """

    kind = "criteria"
    title = "Protection criterion"
    figures = ("criteria.level_dbw_mhz", "assessment.margin_db")
    rules: ClassVar[Rules] = (
        only_when(
            given(*_DERIVING),
            "a criterion is derived only from link_margin_db or required_cn0_db_hz",
            *(name for name in LinkKeys.model_fields if name not in _DERIVING),
            *UplinkKeys.model_fields,
        ),
        only_when(given("distribution"), "no distribution is given", "bandwidth_mhz"),
        only_when(
            given("distribution", *_DERIVING),
            "no criterion is derived and no I/N is assessed",
            "noise_temp_k",
            "noise_dbw_hz",
        ),
    )
    products = (
        a_table("criteria", "Permissible interference", _LEVELS),
        a_table("uplink_criteria", "Permissible interference at the satellite", _LEVELS),
        a_table(
            "assessment",
            "Interference against the criterion",
            time_pct="A time percentage of the criterion, or the worst between them.",
            level_dbw_mhz="The criterion's level, as the interference's power in 1 MHz.",
            interference_dbw_mhz="The interference exceeded for that percentage of the time.",
            exceeded_pct="Percentage of the time for which the interference is above the level.",
            margin_db="The level minus the interference. It is blank where the distribution does "
            "not reach this time percentage.",
            verdict="met, exceeded or undecided.",
        ),
        WORKING,
    )
    alternatives: ClassVar[Alternatives] = (
        ("criterion", "link_margin_db", "required_cn0_db_hz"),
        ("gain_dbi", "diameter_m"),
        ("noise_temp_k", "noise_dbw_hz"),
    )

    freq_ghz: float = freq_key()
    criterion: str | Source | None = criterion_key(
        None, note="The default is sa1160, unless a criterion is derived from a link."
    )
    time_pct: list[float] | None = key(
        None, "Time percentages at which to interpolate the criterion.", group="Criterion",
        essential=True, above=0, maximum=100,
    )  # fmt: skip
    distribution: Source | None = key(
        None,
        "Interference to assess: a table of interference_dbw_mhz, main-beam pfd_dbw_m2_mhz or "
        "i_over_n_db, with the time_pct for which each is exceeded. Without time_pct, the rows are "
        "samples at equal steps of time.", group="Criterion", essential=True, file="table",
    )  # fmt: skip
    bandwidth_mhz: float | None = key(
        None, "Bandwidth of the interference. By default it fills every reference bandwidth.", 1e-6,
        20_000, group="Criterion",
    )  # fmt: skip
    elevation_deg: float | None = _receiver(
        None, "Elevation at which the station receives. SA.1160 holds from 3° up.", 0, 90
    )
    gain_dbi: float | None = _receiver(
        None, "Peak gain of the receiving antenna, for the pfd.", -10, 100, essential=True
    )
    diameter_m: float | None = _receiver(
        None, "Dish diameter, in place of the gain.", above=0, maximum=500, label="Dish diameter"
    )
    noise_temp_k: float | None = _receiver(
        None, "Noise temperature of the receiving system.", 3, 1e5
    )
    noise_dbw_hz: float | None = _receiver(
        None,
        "Noise density of the receiving system, instead of its noise temperature.",
        -225,
        -170,
        label="Noise density",
    )

    @property
    def derived(self) -> bool:
        return self.link_margin_db is not None or self.required_cn0_db_hz is not None
