"""A space-research downlink budget, by SA.1626."""

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.radio.density import KHZ, MHZ
from zonecast.radio.masks import Mask, matching_rows
from zonecast.scene.satellites.mask import choose_mask
from zonecast.schema.columns import quantity
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.schema.worksheet import Working
from zonecast.studies.budget.downlink import (
    Downlink,
    arrival_angles_deg,
    link_budget,
    transmitter,
)
from zonecast.studies.budget.keys import Budget, DownlinkKeys
from zonecast.studies.budget.output import headlines, pfd_chart
from zonecast.studies.budget.receivers import fixed_receivers, tolerance

_GSO_WITHIN_KM = 200


def run(study: Budget) -> Output:
    """Work out the budget, the pfd margin, and what fixed receivers tolerate."""
    working, output = Working(), Output()
    receivers = fixed_receivers(study)
    downlink = None
    if study.altitude_km is not None:
        downlink = transmitter(study, study.altitude_km, working)
        budget = link_budget(study, downlink, working)
        mask = _mask(study, downlink)
        budget |= _pfd(study, downlink, mask, working)
        budget["margin_db"] = np.fmin(budget["link_margin_db"], budget["worst_pfd_margin_db"])
        output.tables["budgets"] = pd.DataFrame([budget])
        output.findings = headlines(study, budget, mask)
        verdict = Verdict.of_findings(output.findings, "Link margin", "pfd mask")
        output.verdict = verdict.judged_by(budget["margin_db"])
        output.charts.append(pfd_chart(downlink, mask))
    elif study.given(DownlinkKeys.declared()) or not receivers:
        raise InputError(
            "missing. A downlink budget needs this key. To find only the pfd that a fixed receiver "
            "tolerates, give that receiver's keys, such as fs_gain_dbi.",
            "altitude_km",
            code="missing",
        )

    if receivers:
        table = output.tables["fixed_receivers"] = tolerance(study, receivers, downlink, working)
        name, pfd = table.sort_values("pfd_dbw_m2_mhz").iloc[0][["receiver", "pfd_dbw_m2_mhz"]]
        output.findings["Lowest pfd tolerated"] = f"{quantity(pfd, 'pfd_dbw_m2_mhz')} ({name})"
    else:
        study.warn_unused(["polarization_advantage_db"], "there is no fixed receiver")
    output.tables["working"] = working.table()
    return output


def _mask(study: Budget, downlink: Downlink) -> Mask | None:
    altitudes = downlink.altitude_km, downlink.lowest_km
    orbit = "gso" if all(abs(km - GSO_ALTITUDE_KM) < _GSO_WITHIN_KM for km in altitudes) else "ngso"
    name = study.mask or ("sa1626" if study.in_band else "article21")
    if not (
        study.mask
        or study.in_band
        or matching_rows("article21", orbit, study.freq_ghz, study.service)
    ):
        warn(
            "risk",
            "no_mask",
            f"Zonecast has no pfd mask for the {study.service} service at {study.freq_ghz:g} GHz, "
            "so the pfd is not checked. Give your own mask.",
        )
        return None
    if name not in ("article21", "appendix5"):
        study.warn_unused(["service"], "the mask is the same for every service")
    bandwidth_mhz = downlink.symbol_rate_hz / MHZ
    return choose_mask(name, orbit, study.freq_ghz, study.service, bandwidth_mhz=bandwidth_mhz)


def _pfd(
    study: Budget, downlink: Downlink, mask: Mask | None, working: Working
) -> dict[str, float]:
    working.part = "pfd"
    altitude_km, arrival_deg = downlink.altitude_km, study.elevation_deg
    in_4khz, in_mhz = map(downlink.pfd(altitude_km, arrival_deg).within, (4 * KHZ, MHZ))
    basis = "e.i.r.p. + 10 lg(bandwidth / symbol rate) − 10 lg(4πd²)"
    found = {
        "pfd_dbw_m2_4khz": working.add(f"pfd at {arrival_deg:g}°", in_4khz, "dbw_m2_4khz", basis),
        "pfd_dbw_m2_mhz": working.add("The same per MHz", in_mhz, "dbw_m2_mhz", "likewise"),
    }
    margin = worst_margin = worst_deg = np.nan
    if mask:
        limit = mask.pfd_dbw_m2_mhz(arrival_deg)
        working.add(f"Limit at {arrival_deg:g}°", limit, "dbw_m2_mhz", mask.title)
        margin = working.add(f"pfd margin at {arrival_deg:g}°", limit - in_mhz, "db", "limit − pfd")
        angles = arrival_angles_deg(mask)
        margins = mask.pfd_dbw_m2_mhz(angles) - downlink.pfd(downlink.lowest_km, angles).within(MHZ)
        worst_deg = float(angles[margins.argmin()])
        basis = f"at {worst_deg:g}°, from {downlink.lowest_km:,g} km"
        worst_margin = working.add("Worst pfd margin", margins.min(), "db", basis)
    return found | {
        "pfd_margin_db": margin,
        "worst_pfd_margin_db": worst_margin,
        "worst_arrival_deg": worst_deg,
    }
