"""The findings and the chart of a budget."""

from zonecast.radio.density import MHZ
from zonecast.radio.masks import Mask
from zonecast.schema.colors import BLUE, RED, SKY
from zonecast.schema.columns import quantity
from zonecast.schema.findings import judged
from zonecast.schema.presentation import Chart, Series
from zonecast.studies.budget.downlink import Downlink, arrival_angles_deg
from zonecast.studies.budget.keys import Budget


def headlines(study: Budget, budget: dict[str, float], mask: Mask | None) -> dict[str, str]:
    """The findings of a budget."""

    def shown(name: str) -> str:
        return quantity(budget[name], name)

    findings = {
        "Link margin": shown("link_margin_db"),
        f"pfd at {study.elevation_deg:g}°": shown("pfd_dbw_m2_mhz"),
    }
    if mask:
        findings["pfd mask"] = (
            f"{judged(budget['worst_pfd_margin_db'])} at {shown('worst_arrival_deg')}"
        )
    return findings


def pfd_chart(downlink: Downlink, mask: Mask | None) -> Chart:
    """The chart of the pfd beside its mask."""
    angles = arrival_angles_deg(mask)
    altitudes = {downlink.lowest_km: SKY, downlink.altitude_km: BLUE}
    series = [
        Series(f"From {km:,g} km", angles, downlink.pfd(km, angles).within(MHZ), color=color)
        for km, color in altitudes.items()
    ]
    if mask:
        series.append(Series("Mask", angles, mask.pfd_dbw_m2_mhz(angles), "dashed", RED))
    return Chart("pfd on the beam's axis", "arrival_deg", "pfd_dbw_m2_mhz", tuple(series))
