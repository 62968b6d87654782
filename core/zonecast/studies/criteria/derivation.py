"""A criterion from a link's margin (SA.1022, as the Annex of SA.1160 applies it)."""

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.criteria import Criterion, Level
from zonecast.radio.decibels import BOLTZMANN_DBW_K_HZ, from_db, noise_dbw, to_db
from zonecast.radio.density import KHZ, Density
from zonecast.scene.station.criterion import bandwidth_words
from zonecast.schema.worksheet import Working
from zonecast.studies.criteria.keys import Criteria, UplinkKeys

_BUDGET = ("eirp_dbw", "loss_db", "g_over_t_db_k")


def derive(study: Criteria, working: Working) -> tuple[Criterion, Criterion | None]:
    """The earth station's criterion and, through a transponder, the satellite's."""
    if study.short_term_pct >= study.long_term_pct:
        raise InputError(
            f"{study.short_term_pct:g} must be less than long_term_pct, {study.long_term_pct:g}.",
            "short_term_pct",
            code="conflict",
        )
    if "short_term_pct" not in study.model_fields_set:
        warn(
            "note",
            "short_term_time",
            "The short-term level is set at 0.025 % of the time, as SA.1160's is near 2 GHz.",
        )
    relayed = bool(study.given(UplinkKeys.declared()))
    working.part = "Link"
    up_db_hz = _cn0_db_hz(study, "uplink_", working) if relayed else None
    down_db_hz = None
    if relayed or study.link_margin_db is None:
        down_db_hz = _cn0_db_hz(study, "", working)
    else:
        study.warn_unused(("cn0_db_hz", *_BUDGET), "link_margin_db is given")
    margin_db = _margin_db(study, up_db_hz, down_db_hz, working)
    noise_dbw_hz = _noise_dbw_hz(study, "", working)
    sat_noise_dbw_hz = _noise_dbw_hz(study, "uplink_", working) if relayed else 0.0

    station, satellite = [], []
    for working.part, time_pct, share_pct, fade_db in (
        ("Long term", study.long_term_pct, study.long_term_share_pct, 0.0),
        ("Short term", study.short_term_pct, study.short_term_share_pct, study.fade_db),
    ):
        if up_db_hz is None or down_db_hz is None:
            m_db = _allowance_db(study, margin_db - fade_db, share_pct, working)
            station.append(_level(study, "", noise_dbw_hz + m_db, time_pct, "N0 m", working))
            continue
        faded_db_hz = down_db_hz - fade_db
        lost_db = _composite(up_db_hz, down_db_hz) - _composite(up_db_hz, faded_db_hz)
        m_db = _allowance_db(study, margin_db - lost_db, share_pct, working)
        p, u_over_d = study.uplink_share_pct / 100, from_db(up_db_hz - faded_db_hz)
        i01 = float(sat_noise_dbw_hz + to_db(p * (1 + u_over_d)) + m_db)
        i02 = float(noise_dbw_hz + to_db((1 - p) * (1 + 1 / u_over_d)) + m_db)
        satellite.append(_level(study, "uplink ", i01, time_pct, "kT1 p (1 + U/D) m", working))
        station.append(_level(study, "", i02, time_pct, "kT2 (1 − p)(1 + D/U) m", working))
    if station[1].level_dbw < station[0].level_dbw:
        warn(
            "risk",
            "levels_reversed",
            "The short-term level is lower than the long-term one. Check fade_db and the shares.",
        )
    return (
        Criterion("Derived", tuple(station), interpolated=True),
        Criterion("Derived", tuple(satellite), interpolated=True) if relayed else None,
    )


def _cn0_db_hz(study: Criteria, prefix: str, working: Working) -> float:
    link = "Uplink" if prefix else "Downlink"
    if (given := getattr(study, f"{prefix}cn0_db_hz")) is not None:
        return working.add(f"{link} C/N0", given, "db_hz")
    names = [prefix + name for name in _BUDGET]
    if missing := [name for name in names if getattr(study, name) is None]:
        raise InputError(
            f"missing. The {link.lower()} needs {prefix}cn0_db_hz, or {listing(names)}.",
            missing[0],
            code="missing",
        )
    eirp = working.add(f"{link} e.i.r.p.", getattr(study, names[0]), "dbw")
    loss = working.add(f"{link} loss", getattr(study, names[1]), "db")
    merit = working.add(f"{link} G/T", getattr(study, names[2]), "db_k")
    cn0 = eirp - loss + merit - BOLTZMANN_DBW_K_HZ
    return working.add(f"{link} C/N0", cn0, "db_hz", "e.i.r.p. − loss + G/T − 10 lg k")


def _composite(up_db_hz: float, down_db_hz: float) -> float:
    return float(-to_db(from_db(-up_db_hz) + from_db(-down_db_hz)))


def _margin_db(study: Criteria, up: float | None, down: float | None, working: Working) -> float:
    cn0 = down
    if up is not None and down is not None:
        cn0 = working.add("Composite C/N0", _composite(up, down), "db_hz", "1 / (1/U + 1/D)")
    if cn0 is None or study.required_cn0_db_hz is None:
        margin_db = working.add("Margin", study.link_margin_db, "db")
    else:
        required = working.add("Required C/N0", study.required_cn0_db_hz, "db_hz")
        margin_db = working.add("Margin", cn0 - required, "db", "C/N0 − required")
    if margin_db < 0:
        warn(
            "note",
            "link_fails",
            f"The link falls {-margin_db:.1f} dB short even without interference.",
        )
    return margin_db


def _noise_dbw_hz(study: Criteria, prefix: str, working: Working) -> float:
    step = "Satellite's noise density" if prefix else "Earth station's noise density"
    if (density := getattr(study, f"{prefix}noise_dbw_hz")) is not None:
        return working.add(step, density, "dbw_hz")
    if (temperature := getattr(study, f"{prefix}noise_temp_k")) is None:
        raise InputError(
            f"missing. Deriving a criterion needs this key or {prefix}noise_dbw_hz.",
            f"{prefix}noise_temp_k",
            code="missing",
        )
    return working.add(step, noise_dbw(temperature), "dbw_hz", "10 lg kT")


def _allowance_db(study: Criteria, margin_db: float, share_pct: float, working: Working) -> float:
    """The I0/N0 that uses up a share of the margin."""
    basis = f"M = the greater of {margin_db:.2f} dB and Mmin".replace("-", "−")
    counted_db = working.add("Margin counted", max(margin_db, study.min_margin_db), "db", basis)
    q = working.add("Share of the margin, q", share_pct, "pct") / 100
    m_db = to_db(from_db(q * counted_db) - 1)
    return working.add("Permissible I0/N0", m_db, "db", "m = 10^(qM/10) − 1")


def _level(
    study: Criteria, link: str, density: float, time_pct: float, formula: str, working: Working
) -> Level:
    bandwidth_hz = study.ref_bandwidth_khz * KHZ
    level_dbw = working.add(
        f"Permissible {link}interference",
        Density(density, 1.0).within(bandwidth_hz),
        f"dBW/{bandwidth_words(bandwidth_hz)}",
        f"{formula} B",
    )
    return Level(level_dbw, bandwidth_hz, time_pct)
