"""Worst-case interference from HEO systems into a GSO network, by S.1673."""

import numpy as np
import pandas as pd

from zonecast.radio.decibels import to_db
from zonecast.schema.findings import judged
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.schema.worksheet import Working
from zonecast.studies.heo.geography import survey
from zonecast.studies.heo.interference import Link, gso_link, single_entry, total
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.limits import against_limits, applicable_limits, no_limit
from zonecast.studies.heo.output import draw, headlines, separation_chart
from zonecast.studies.heo.systems import System, heo_systems


def run(study: Heo) -> Output:
    """Work out ΔT/T and the epfd, and set them against their limits."""
    working, output = Working(), Output()
    systems = heo_systems(study)
    link = gso_link(study, systems)
    if any(system.arcs for system in systems):
        surveyed = survey(study, systems)
        systems = surveyed.systems
        draw(link, surveyed, output)
        output.resolved["resolution_deg"] = surveyed.step_deg
    else:
        study.warn_unused(("service_area", "resolution_deg"), "no active arc is given")

    singles = []
    for system in systems:
        working.part = system.name if study.systems else "Single entry"
        _add_orbit(system, working)
        singles.append(single_entry(link, system, working))
    rain = any(system.rain_db for system in systems)
    worst = _results(link, systems, singles, rain, working)
    highest_pct = worst.get("rain_delta_t_pct", worst["delta_t_pct"])
    delta_t_margin_db = -float(to_db(highest_pct / study.max_delta_t_pct))
    limits = applicable_limits(study)
    checked = against_limits(link, systems, limits) if limits else None
    if not limits or link.up or all(s.satellites == s.long_term_satellites for s in systems):
        study.warn_unused(["handover_pct"], "no limit here allows more during a handover")
    epfd_margin_db = np.nan if checked is None else checked["margin_db"].min()

    output.tables["heo"] = pd.DataFrame([{"link_direction": study.link_direction, **worst}]).assign(
        delta_t_margin_db=delta_t_margin_db,
        epfd_margin_db=epfd_margin_db,
        margin_db=np.fmin(delta_t_margin_db, epfd_margin_db),
    )
    if study.systems:
        output.tables["heo_systems"] = pd.DataFrame(
            {"system": system.name, **_results(link, [system], [single], rain, Working())}
            for system, single in zip(systems, singles, strict=True)
        )
    if checked is not None:
        output.tables["epfd_limits"] = checked
    output.tables["working"] = working.table()
    limit = f"{judged(epfd_margin_db)} ({limits.table})" if limits else no_limit(study)
    output.findings = headlines(study, systems, output.tables["heo"].iloc[0], limit)
    criteria = [f"ΔT/T limit of {study.max_delta_t_pct:g} %", *["epfd limit"] * bool(limits)]
    verdict = Verdict.of_findings(output.findings, *criteria)
    output.verdict = verdict.judged_by(output.tables["heo"]["margin_db"].iloc[0])
    if len(systems) == 1 and (not link.up or systems[0].keys.power_dbw_4khz is not None):
        output.charts.append(separation_chart(link, systems[0]))
    output.resolved["noise_temp_k"] = link.noise_temp_k
    output.resolved["sat_gain_dbi" if link.up else "gain_dbi"] = round(link.peak_dbi, 2)
    return output


def _add_orbit(system: System, working: Working) -> None:
    if orbit := system.orbit:
        basis = "Note 1: at least 0.05, or at most 0.005"
        working.add("Eccentricity", orbit.eccentricity, "", basis)
        basis = f"{orbit.repeat or 'no m/n'} × the geosynchronous period"
        working.add("Period", orbit.period_s / 3600, "hours", basis)
    if system.arcs:
        working.add("Time on the active arc", system.arcs.hours, "hours", "Kepler's equation")


def _results(
    link: Link, systems: list[System], singles: list[float], rain: bool, working: Working
) -> dict[str, float]:
    most, usual = [s.satellites for s in systems], [s.long_term_satellites for s in systems]
    working.part = "Total" if most == usual else "During a handover"
    epfd, ratio_db, delta_t_pct = worst = total(link, singles, most, working)
    working.part = "Long term"
    long_epfd, _, long_delta_t_pct = (
        worst if most == usual else total(link, singles, usual, working)
    )
    angles = [s.separation_deg for s in systems if s.separation_deg not in (None, np.inf)]
    found = {
        "separation_deg": min(map(float, angles), default=np.nan),
        "delta_t_pct": delta_t_pct,
        "long_term_delta_t_pct": long_delta_t_pct,
        "i_over_n_db": ratio_db,
        "epfd_dbw_m2_40khz": epfd,
        "long_term_epfd_dbw_m2_40khz": long_epfd,
    }
    if rain:
        working.part = "In rain"
        rises = [working.add("Power control", system.rain_db, "db") for system in systems]
        raised = [single + rise for single, rise in zip(singles, rises, strict=True)]
        epfd, _, delta_t_pct = total(link, raised, most, working)
        found |= {"rain_delta_t_pct": delta_t_pct, "rain_epfd_dbw_m2_40khz": epfd}
    return found
