"""The worst cases, line by line."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.radio.decibels import to_db
from zonecast.radio.density import MHZ, Density
from zonecast.radio.dishes import Dish, beamwidth_deg, omni
from zonecast.schema.worksheet import Working
from zonecast.studies.gso.cases import Case, Pair, least_margin_at, worst_path
from zonecast.studies.gso.exposure import Couplings, Exposure
from zonecast.studies.gso.groups import Group
from zonecast.studies.gso.verdicts import highest


def degradation_db(delta_t_pct: float) -> float:
    """The loss of C/N that a ΔT/T causes."""
    return float(to_db(1 + delta_t_pct / 100))


def working_table(pairs: Sequence[Pair], couplings: Couplings, most: int) -> pd.DataFrame:
    """The highest ΔT/T received and the highest caused, then the next highest of each."""
    cases = [(pair, case) for pair in pairs for case in pair.cases if case.delta_t_pct > 0]
    cases.sort(key=lambda item: -item[1].delta_t_pct)
    rank = pd.Series([case.effect for _, case in cases]).to_frame("e").groupby("e").cumcount()
    shown = [cases[index] for index in np.argsort(rank.to_numpy(), kind="stable")[:most]]
    lines = Working()
    for pair, case in shown:
        exposure = case.exposure(couplings)
        lines.part = f"{case.source.label} into {case.victim.label}"
        _spacing(lines, pair)
        _delta_t(lines, exposure)
        _c_over_i(lines, exposure, case)
        if not math.isnan(threshold := pair.threshold_dbw_m2_hz):
            pfd = lines.add("Highest pfd", case.pfd_dbw_m2_hz, "dbw_m2_hz", "p′ g′ / 4πd²")
            lines.add("pfd threshold", threshold, "dbw_m2_hz", "Resolution 762")
            lines.add("pfd margin", threshold - pfd, "db", "threshold − pfd")
    for group in dict.fromkeys(case.group for _, case in shown):
        _antenna(lines, group)
    return lines.table().dropna(subset="value").reset_index(drop=True)


def _at(values: Floats, place: int) -> float:
    """One value stands for every place."""
    return float(values[min(place, len(values) - 1)])


def _spacing(lines: Working, pair: Pair) -> None:
    lines.add("Nominal spacing", pair.spacing_deg, "deg")
    lines.add("Coordination arc", highest(s.arc_deg for s in pair.stretches), "deg", "Appendix 5")
    least_deg = pair.group.least_spacing_deg(pair.other)
    lines.add("Least spacing θg", least_deg, "deg", "less both station-keeping tolerances")


def _delta_t(lines: Working, exposure: Exposure) -> None:
    worst, terms = int(exposure.delta_t_pct.argmax()), []
    for link in exposure.circuit.links:
        if not _at(delta_t_k := exposure.delta_t_k(link), worst):
            continue
        source = max(
            exposure.heating(link), key=lambda s: _at(exposure.density_dbw_hz(link, s), worst)
        )
        _path(lines, exposure, link, source)
        symbol = "ΔTs" if link.is_uplink else "ΔTe"
        lines.add(f"Rise in noise {symbol}", _at(delta_t_k, worst), "k", "p′ g′ g / (k l Y)")
        terms.append(symbol if link is exposure.circuit.last else f"γ {symbol}")
    keys, basis = exposure.circuit.last.keys, "input"
    if exposure.circuit.transparent:
        derived = keys.transmission_gain_db is None
        gain_db = _at(exposure.transmission_gain_db, worst)
        lines.add("Transmission gain γ", gain_db, "db", "C down / C up" if derived else "input")
        basis = "input" if keys.link_noise_temp_k else "Te + γ Ts"
    lines.add("Noise temperature T", _at(exposure.noise_temp_k, worst), "k", basis)
    formula = f"({' + '.join(terms)}) / T" if len(terms) > 1 else f"{terms[0]} / T"
    delta_t_pct = lines.add("ΔT/T", exposure.delta_t_pct[worst], "pct", formula)
    lines.add("I/N", to_db(delta_t_pct / 100), "db", "10 lg(ΔT/T)")
    lines.add("Degradation", degradation_db(delta_t_pct), "db", "10 lg(1 + ΔT/T)")


def _path(lines: Working, exposure: Exposure, link: Group, source: Group) -> None:
    path, stations, at = worst_path(exposure, link, source)
    way, sender, receiver = "Between satellites", "satellite", "satellite"
    if link.is_uplink == source.is_uplink:
        way = "Uplink" if link.is_uplink else "Downlink"
        sender, receiver = ("earth station", "satellite")[:: 1 if link.is_uplink else -1]
        lines.add(f"{way}: earth station's latitude", stations.lat[at], "deg", "the worst place")
        lines.add(f"{way}: earth station's longitude", stations.lon[at], "deg", "the worst place")
        lines.add(f"{way}: topocentric angle θt", path.separation_deg[at], "deg", "from θg")
    if np.isnan(np.broadcast_to(path.agreed_dbw_hz, path.distance_km.shape)[at]):
        given = source.keys.power_dbw_hz is not None
        power = f"{source.name}: {'given' if given else 'e.i.r.p. less peak gain'}"
        lines.add(f"{way}: power density p′", path.power_dbw_hz, "dbw_hz", power)
        lines.add(f"{way}: transmit gain g′", path.tx_gain_dbi[at], "dbi", f"interfering {sender}")
    else:
        lines.add(f"{way}: e.i.r.p. density p′ g′", path.eirp_dbw_hz[at], "dbw_hz", "off_axis_mask")
    lines.add(f"{way}: distance d", path.distance_km[at], "km", "geometry")
    lines.add(f"{way}: path loss l", path.loss_db[at], "db", f"free space, {path.freq_ghz:g} GHz")
    lines.add(f"{way}: receive gain g", path.rx_gain_dbi[at], "dbi", f"wanted {receiver}")
    if isolation_db := exposure.couplings.isolation_db(link, source):
        lines.add(f"{way}: polarization isolation Y", isolation_db, "db", "agreed")


def _c_over_i(lines: Working, exposure: Exposure, case: Case) -> None:
    at = least_margin_at(exposure)
    for link in exposure.circuit.links:
        if (density := _at(exposure.interference_dbw_hz(link), at)) == -math.inf:
            continue
        way, carrier_hz = "Uplink" if link.is_uplink else "Downlink", link.carrier_mhz * MHZ
        where = f"in {link.carrier_mhz:g} MHz, where the margin is least"
        carrier = Density(_at(exposure.carrier_dbw_hz(link), at), 1.0)
        lines.add(f"{way}: carrier C", carrier.within(carrier_hz), "dbw", where)
        _losses(lines, exposure, link, way, at)
        if link is case.victim:
            whole_hz, shared_hz = (
                case.source.bandwidth_mhz * MHZ,
                link.overlap_mhz(case.source) * MHZ,
            )
            source = Density(_at(exposure.net_dbw_hz(link, case.source), at), 1.0, whole_hz)
            power = source.within(whole_hz)
            lines.add(f"{way}: interfering power", power, "dbw", f"all of {case.source.name}")
            advantage_db = to_db(whole_hz / min(carrier_hz, shared_hz))
            lines.add(f"{way}: bandwidth advantage", advantage_db, "db", "B′ / overlap")
        in_carrier = Density(density, 1.0).within(carrier_hz)
        lines.add(f"{way}: interference I", in_carrier, "dbw", "all that is in the carrier")
    lines.add("C/I", case.c_over_i_db, "db", "1 / Σ(I/C)" if case.circuit.transparent else "C / I")
    given = any(link.keys.c_over_n_db is not None for link in case.circuit.links)
    lines.add("C/N", exposure.c_over_n_db[at], "db", "input" if given else "C / kTB")
    lines.add("Protection ratio K", case.circuit.last.keys.protection_ratio_db, "db")
    lines.add("Required C/I", case.required_db, "db", "C/N + K")
    lines.add("C/I margin", case.margin_db, "db", "C/I − required C/I")


def _losses(lines: Working, exposure: Exposure, link: Group, way: str, at: int) -> None:
    free = replace(exposure, couplings=exposure.couplings.without_losses())
    for what, levels in (("C", Exposure.carrier_dbw_hz), ("I", Exposure.interference_dbw_hz)):
        if lost_db := _at(levels(free, link), at) - _at(levels(exposure, link), at):
            lines.add(f"{way}: losses counted in {what}", lost_db, "db", "feeder, pointing, gases")


def _antenna(lines: Working, group: Group) -> None:
    if not isinstance(dish := group.dish, Dish) or dish.formula is omni:
        return
    lines.part = f"Earth station of {group.label}"
    basis = "from the diameter" if group.keys.gain_dbi is None else "input"
    lines.add("Peak gain Gmax", dish.peak_dbi, "dbi", basis)
    lines.add("D/λ", dish.ratio, "", f"from the {'diameter' if group.keys.diameter_m else 'gain'}")
    lines.add("Beamwidth", beamwidth_deg(dish.ratio), "deg", "69.28 λ/D")
    if plateau := dish.plateau():
        steps = "First side lobe G1", "End of the main lobe φm", "End of the first side lobe φr"
        for step, value, unit in zip(steps, plateau, ("dbi", "deg", "deg"), strict=True):
            lines.add(step, value, unit, "the pattern")
