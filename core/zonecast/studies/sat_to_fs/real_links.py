"""The links of a register: their FDP, and their performance with fading (M.1143, Annex 3)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base import progress
from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.base.runtime_estimate import expect
from zonecast.propagation.p530 import MAX_OCCURRENCE_PCT, occurrence_pct
from zonecast.radio.decibels import free_space_loss_db, from_db, noise_dbw, to_db
from zonecast.scene.links.register import Register, altitudes_m
from zonecast.schema.columns import quantity
from zonecast.sharing.constellation.emission import CO_FREQUENCY, Bands
from zonecast.sharing.constellation.performance import Degradation, in_chain
from zonecast.sharing.constellation.receivers import ANALOGUE_MHZ, DIGITAL_MHZ, Equipment
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import MAX_RECEIVERS, simulate
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs import criteria
from zonecast.studies.sat_to_fs.cases import Assessment, by_route, figures
from zonecast.studies.sat_to_fs.keys import SatToFs
from zonecast.studies.sat_to_fs.outage import outage
from zonecast.studies.sat_to_fs.runtime_estimate import announce

# Total noise on 2,500 km. The last is 1,000,000 pW0 unweighted, which weighting lowers by 2.5 dB.
F393 = (
    criteria.Objective(7500, 20),
    criteria.Objective(47_500, 0.1),
    criteria.Objective(562_000, 0.01),
)
CIRCUIT_KM, SHORTEST_CIRCUIT_KM = 2500.0, 280.0

_TIMES_PCT = floats([50, 20, 10, *(m * 10.0**-n for n in range(6) for m in (5, 2, 1))]).round(9)
_RAIN_GHZ = 10.0
_CHAINING_S = 0.15  # for each hop that is added to a route


def link_bands(study: SatToFs, register: Register) -> Bands:
    """The band of each link in a register."""
    blank_mhz = study.fs_bandwidth_mhz or DIGITAL_MHZ
    return Bands(register["freq_ghz"], np.nan_to_num(register["bandwidth_mhz"], nan=blank_mhz))


def assess_links(study: SatToFs, setting: Setting, register: Register) -> Assessment:
    """Assess the links of a register."""
    register = _in_band(study, setting, register)
    route, names = _routes(register)
    expect(
        f"Adding up {len(route):,} hops along their routes",
        "Give fewer links, or fewer with a route.",
        seconds=_CHAINING_S * (len(route) - len(names)),
    )
    found = _simulate(study, setting, register)

    clean, degraded = _distributions(study, register, found, route)
    length_km = floats(np.bincount(route, register["length_km"]))
    verdicts = [] if study.is_analogue else [criteria.judge_digital(study, setting, found, route)]
    verdicts += _judge_objectives(study, clean, degraded, length_km)
    verdict = sum(verdicts[1:], verdicts[0])

    case = int(np.nanargmin(verdict.margin_db))
    fdp = names.join(by_route(figures(found), route)).assign(margin_db=verdict.margin_db)
    if (threshold_db := study.threshold_c_over_n_db) is not None:
        outages = {n: outage(clean[n], degraded[n], threshold_db) for n in degraded}
        fdp = fdp.join(pd.DataFrame.from_dict(outages, orient="index"))
    assessment = Assessment(
        fdp, verdict, found[[np.where(route == case, found.judged, -1).argmax()]]
    )
    output = assessment.output
    output.layers["links"] = register.layer(**figures(found), margin_db=verdict.margin_db[route])
    clear_db = -to_db(floats(np.bincount(route, from_db(-_clear_c_over_n_db(register)))))
    tables = {n: _table(study, names.iloc[n], clean[n], degraded[n], clear_db[n]) for n in degraded}
    if tables:
        output.tables["performance"] = pd.concat(tables.values(), ignore_index=True)
    if np.isfinite(clear_db[case]):
        assessment.performance = names.iloc[case], tables[case]
    return assessment


def _simulate(study: SatToFs, setting: Setting, register: Register) -> Statistics:
    """A digital link is judged across its band, and an analogue one in its worst 4 kHz."""
    bands = link_bands(study, register)
    link: Ints = np.arange(len(register))
    judged_mhz, offset_mhz = bands.bandwidth_mhz, floats(np.zeros(len(link)))
    if study.is_analogue:
        link, offset_mhz = bands.channels(setting.emission.bands, ANALOGUE_MHZ)
        judged_mhz = np.full(len(link), ANALOGUE_MHZ)
    antennas = register.antennas("rx", default="f1245")
    equipment = Equipment(
        replace(antennas, azimuth_deg=0 * antennas.azimuth_deg)[link],
        judged_mhz,
        register["rx_feeder_loss_db"][link],
        register["rx_noise_temp_k"][link],
        offset_mhz,
    )
    lat, lon, azimuth_deg = (
        register[name][link] for name in ("rx_lat", "rx_lon", "back_azimuth_deg")
    )
    receivers = equipment.at(lat, lon, azimuth_deg, kind=np.arange(len(link)))
    announce(study, setting, receivers, len(link))
    return simulate(setting, receivers).worst_of_each(link)


def _in_band(study: SatToFs, setting: Setting, register: Register) -> Register:
    """The links that the emission reaches in frequency, with their blanks filled."""
    emission = setting.emission
    if study.fs_bandwidth_mhz and not np.isnan(register["bandwidth_mhz"]).any():
        warn(
            "note",
            "unused_key",
            "fs_bandwidth_mhz is not used, because each link has its own bandwidth.",
        )
    shared = emission.overlap(link_bands(study, register)).any(axis=1)
    if not shared.any():
        span = f"{register['freq_ghz'].min():g} to {register['freq_ghz'].max():g} GHz"
        raise InputError(
            f"no link shares the satellites' band: the links lie from {span}.",
            "freq_ghz",
            code="no_overlap",
        )
    if shared.sum() > MAX_RECEIVERS:
        raise InputError(
            f"{shared.sum():,} links share the band, and the limit is {MAX_RECEIVERS:,}. Split the "
            "register, or narrow bandwidth_mhz.",
            "links",
            code="limit",
        )
    if not shared.all():
        warn(
            "note",
            "outside_band",
            "Links outside the satellites' band are left out "
            f"({counted(int((~shared).sum()), 'link')}).",
        )
    if np.isinf(emission.bands.bandwidth_mhz).any():
        warn(
            "assumption",
            "emission_fills_band",
            f"With no bandwidth_mhz, the emission fills the band of every link within "
            f"{100 * CO_FREQUENCY:g} % of freq_ghz.",
        )
    register = register.take(np.flatnonzero(shared))
    for key, usual in (("feeder_loss_db", 0.0), ("noise_temp_k", None)):
        own, blank = getattr(study, key), np.isnan(register[f"rx_{key}"]).any()
        if blank and own is None and usual is None:
            raise InputError(
                f"missing. Give this key, a preset, or rx_{key} for every link.",
                key,
                code="missing",
            )
        if own is not None and not blank:
            warn(
                "note",
                "unused_key",
                f"{key} is not used, because the register or the preset gives it for every link.",
            )
        register.assume(f"rx_{key}", (usual or 0.0) if own is None else own)
    return register


def _routes(register: Register) -> tuple[Ints, pd.DataFrame]:
    """Each link's case, and the cases' names. A link on no route is a case of its own."""
    links = register.links["link"].astype(object)
    column = next((name for name in register.extra if str(name).casefold() == "route"), None)
    if column is None:
        return np.arange(len(register)), links.to_frame()
    named = register.extra[column].map(
        lambda name: f"{name:g}" if isinstance(name, float) else name, "ignore"
    )
    route = pd.factorize(np.where(named.isna(), np.arange(len(named)), named.astype(object)))[0]
    names = pd.DataFrame({"link": links.where(named.isna()), "route": named}).groupby(route).first()
    return route, names.dropna(axis=1, how="all")


def _distributions(
    study: SatToFs, register: Register, found: Statistics, route: Ints
) -> tuple[dict[int, Degradation], dict[int, Degradation]]:
    """By case: N/C, and (N+I)/C. For analogue links, both are in dB above 1 pW0p instead."""
    clear_db = study.noise_allowance_db - _clear_c_over_n_db(register)
    if study.is_analogue:
        clear_db[:] = study.noise_allowance_db + to_db(study.thermal_noise_pw0p)
        warn(
            "note",
            "thermal_noise",
            f"Each unfaded hop adds {study.thermal_noise_pw0p:g} pW0p of thermal noise.",
        )
    if unknown := int(np.isnan(clear_db).sum()):
        warn(
            "risk",
            "no_c_over_n",
            f"C/(N+I) is not computed or checked for {counted(unknown, 'link')} with no e.i.r.p. "
            "or bandwidth.",
        )
    cases = np.flatnonzero(np.bincount(route, np.isnan(clear_db)) == 0).tolist()
    p0 = _occurrence_pct(study, register) if cases else np.zeros(0)
    clean, degraded = {}, {}
    with progress.task("Combining fading and interference", len(cases)) as advance:
        for case in cases:
            hops = {
                n: Degradation.of_fading(clear_db[n], p0[n]) for n in np.flatnonzero(route == case)
            }
            clean[case] = in_chain(list(hops.values()))
            degraded[case] = in_chain(
                [
                    hop.with_interference(
                        found.worst_month_pct[n], found.peak[n], study.noise_allowance_db
                    )
                    for n, hop in hops.items()
                ]
            )
            advance(1)
    return clean, degraded


def _clear_c_over_n_db(register: Register) -> Floats:
    loss_db = free_space_loss_db(register["freq_ghz"], register["length_km"])
    carrier_dbw = (
        register["eirp_dbw"] - loss_db + register["rx_gain_dbi"] - register["rx_feeder_loss_db"]
    )
    return carrier_dbw - noise_dbw(register["rx_noise_temp_k"], 1e6 * register["bandwidth_mhz"])


def _occurrence_pct(study: SatToFs, register: Register) -> Floats:
    if "dn1" not in study.model_fields_set:
        warn(
            "risk",
            "default_dn1",
            f"Fading assumes dn1 = {study.dn1:g}. Read the local value from P.453's map.",
        )
    if register["freq_ghz"].max() > _RAIN_GHZ:
        warn(
            "risk",
            "rain_fading",
            f"Only multipath fading is counted. Above {_RAIN_GHZ:g} GHz rain matters too.",
        )
    paths = register["length_km"], register["freq_ghz"], *altitudes_m(register)
    p0 = occurrence_pct(*paths, study.dn1, study.roughness_m)
    if beyond := int((p0 > MAX_OCCURRENCE_PCT).sum()):
        warn(
            "risk",
            "beyond_p530",
            f"Fading is beyond P.530's range on {counted(beyond, 'link')}, and is understated.",
        )
    return p0


def _judge_objectives(
    study: SatToFs,
    clean: dict[int, Degradation],
    degraded: dict[int, Degradation],
    length_km: Floats,
) -> list[criteria.Verdict]:
    own = criteria.own_objectives(study)
    if own and not degraded:
        raise InputError(
            "no link has the e.i.r.p. and bandwidth for C/(N+I).",
            "objective_c_over_n_db",
            code="missing_column",
        )
    if study.is_analogue and not own:
        warn(
            "note",
            "unverified",
            "The objectives of F.393 have not been verified against its text. They are apportioned "
            f"by length, from {SHORTEST_CIRCUIT_KM:g} km up. Give objective_pw0p to replace them.",
        )
    share = np.clip(length_km, SHORTEST_CIRCUIT_KM, CIRCUIT_KM) / CIRCUIT_KM
    verdicts = []
    for level, time_pct in own or (F393 if study.is_analogue else ()):
        # Steady noise grows with a circuit's length, and so does the time spent in deep fades.
        levels = np.full(len(share), level) * (share if not own and time_pct > 1 else 1)
        times = np.full(len(share), time_pct) * (share if not own and time_pct <= 1 else 1)
        alone_db, with_db = (
            floats([each[n].exceeded_db(t) if n in each else np.nan for n, t in enumerate(times)])
            for each in (clean, degraded)
        )
        month = f"for at most {time_pct:g} % of the worst month"
        if study.is_analogue:
            text = f"Total noise above {level:,.0f} pW0p {month}{'' if own else ', on 2,500 km'}"
            limit_db, shown = to_db(levels), (from_db(with_db), "noise_pw0p")
        else:
            text = f"C/(N+I) below {quantity(level, 'level_db')} {month}"
            limit_db, shown = -levels, (-with_db, "level_db")
        if missed := int((alone_db > limit_db).sum()):
            warn(
                "note",
                "fading_misses",
                f"Fading alone misses the {time_pct:g} % objective in {counted(missed, 'case')}.",
            )
        verdicts.append(criteria.at_worst(text, *shown, limit_db - with_db))
    return verdicts


def _table(
    study: SatToFs, name: pd.Series, clean: Degradation, degraded: Degradation, clear_db: float
) -> pd.DataFrame:
    """`clear_db` is the unfaded C/N from end to end, before the allowance."""
    alone_db, with_db = clean.exceeded_db(_TIMES_PCT), degraded.exceeded_db(_TIMES_PCT)
    top_db = clear_db - study.noise_allowance_db + clean.clear_db
    ratios = {"c_over_n_db": top_db - alone_db, "c_over_n_plus_i_db": top_db - with_db}
    noise = {"noise_pw0p": from_db(with_db)} if study.is_analogue else {}
    names = {str(column): value for column, value in name.items()}
    return pd.DataFrame({**names, "time_pct": _TIMES_PCT, **ratios, **noise})
