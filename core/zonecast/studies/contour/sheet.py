"""What the sheet of one contour says."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from zonecast.radio.dishes import PATTERNS, Antenna, Dish
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.findings import lon_words
from zonecast.schema.sheet import Fact, Party, Sheet
from zonecast.schema.sheet import Outline as Drawn
from zonecast.sharing.coordination.administrations import Administration, AffectedAdministrations
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.distances import Coordination
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.output import override_words
from zonecast.studies.contour.keys import Contour

_SERVICES = {
    "fss": "fixed-satellite service",
    "mss": "mobile-satellite service",
    "bss": "broadcasting-satellite service",
    "srs": "space research service",
    "sos": "space operation service",
    "eess": "Earth exploration-satellite service",
    "metsat": "meteorological-satellite service",
    "rdss": "radiodetermination-satellite service",
    "rnss": "radionavigation-satellite service",
    "amsrs": "aeronautical mobile-satellite (R) service",
    "aero-radionavigation": "aeronautical radionavigation service",
    "aero-mobile": "aeronautical mobile service",
    "met-aids": "meteorological aids service",
}
_AGAINST = {"aircraft": "aircraft stations", "met_aids": "radiosondes"}
_AZIMUTH_COLUMNS = (
    "azimuth_deg", "horizon_deg", "horizon_km", "horizon_gain_dbi", "required_loss_db",
    "mode1_km", "mode2_km", "distance_km", "limit",
)  # fmt: skip
_NO_VIEW = "They imply no view on the status of any territory."
_OUR_BORDERS = (
    f"Borders and names are Natural Earth's, not ITU's. {_NO_VIEW} A disputed area counts for "
    "every administration that claims or controls it."
)
_OWN_BORDERS = f"Borders and names are those of the file that was supplied. {_NO_VIEW}"
_NOT_COMPARED = "This calculation has not been compared with ITU's own program."


class Shown(NamedTuple):
    """One contour, and what its sheet shows beside it."""

    case: Case
    outline: Outline
    drawn: Sequence[Drawn]
    affected: AffectedAdministrations
    azimuths: Mapping[str, Any]
    basis: str
    coordination: Coordination | None = None  # None for a predetermined distance


def service_words(names: str | None) -> str:
    """A service in words. A cell of the tables may name two."""
    return " and ".join(_SERVICES.get(name, f"{name} service") for name in (names or "").split())


def sheet(
    study: Contour,
    shown: Shown,
    pointing: Pointing | None = None,
    antenna: Antenna | None = None,
    one_of_several: bool = False,
) -> Sheet:
    """The content of one contour's sheet."""
    role = "transmitting" if shown.case.emission.transmits else "receiving"
    other = shown.coordination.other_service if shown.coordination else None
    facts = {
        "Station": _station_facts(study, shown.case.emission, shown.coordination),
        "Antenna": _antenna_facts(study, antenna, pointing),
        "Contour": _contour_facts(study, shown),
    }
    return Sheet(
        label=other if other and one_of_several else "",
        heading=f"Coordination area of a {role} earth station",
        lat=study.lat,
        lon=study.lon,
        reach_km=float(shown.outline.distance_km.max()),
        outlines=shown.drawn,
        facts={heading: lines for heading, lines in facts.items() if lines},
        parties=[_party(row, shown.affected) for row in shown.affected.administrations],
        method="Radio Regulations, Appendix 7 (2024), and Recommendation ITU-R SM.1448",
        notices=(_OWN_BORDERS if study.borders else _OUR_BORDERS, _NOT_COMPARED),
        azimuths={
            name: column
            for name in _AZIMUTH_COLUMNS
            if (column := shown.azimuths.get(name)) is not None and _filled(column)
        },
    )


def _filled(column: Any) -> bool:
    return any(column) if column.dtype == object else not np.isnan(column).all()


def _party(row: Administration, affected: AffectedAdministrations) -> Party:
    name = affected.names[row.administration]
    remarks = [
        row.areas if row.areas != name else None,
        row.reason,
    ]
    return Party(
        symbol=row.administration,
        name=name,
        status=row.status,
        nearest_km=row.nearest_km,
        gap_km=row.gap_km,
        disputed=row.disputed,
        remark="; ".join(filter(None, remarks)),
    )


def _number(value: float, unit: str, decimals: int = 1) -> str:
    return f"{round(float(value), decimals) + 0.0:g}{unit}".replace("-", "−")


def _station_facts(
    study: Contour, emission: Emission, coordination: Coordination | None
) -> list[Fact]:
    ends_ghz = emission.band_ghz if emission.tunable else [emission.freq_ghz]
    band = " to ".join(f"{ghz:g}" for ghz in ends_ghz)
    facts = [
        Fact("Band" if emission.tunable else "Frequency", f"{band} GHz"),
        Fact("Direction", emission.direction.capitalize()),
    ]
    if study.service:
        words = _SERVICES[study.service].removesuffix(" service")
        facts.append(Fact("Service", words[0].upper() + words[1:]))
    if study.sat_lon is not None:
        facts.append(Fact("Satellite", f"GSO, at {lon_words(study.sat_lon)}"))
    elif study.arc_lon:
        facts.append(Fact("GSO arc", " to ".join(map(lon_words, study.arc_lon))))
    elif study.min_elevation_deg is not None:
        facts.append(Fact("Satellites", "Non-GSO"))
    if study.inclination_deg:
        facts.append(Fact("Inclination", f"Up to {study.inclination_deg:g}°"))
    density, system = emission.density, coordination.main.system if coordination else None
    if system and density:
        facts.append(Fact("Power density", _number(float(density.per_hz), " dBW/Hz")))
        if emission.carrier_mhz:
            facts.append(Fact("Carrier", f"{emission.carrier_mhz:g} MHz wide"))
    elif system and (noise_k := study.noise_temp_k or system.noise_temp_k):
        note = "" if study.noise_temp_k else ", assumed"
        note = note if system.noise_temp_k else ", not used"
        facts.append(Fact("Noise temperature", f"{noise_k:g} K{note}"))
    return facts


def _antenna_facts(
    study: Contour, antenna: Antenna | None, pointing: Pointing | None
) -> list[Fact]:
    facts = []
    if antenna:
        size = f", {study.diameter_m:g} m dish" if study.diameter_m else ""
        facts.append(Fact("Gain", _number(antenna.peak_dbi, " dBi") + size))
        formula = antenna.formula if isinstance(antenna, Dish) else None
        titles = (each.title for each in PATTERNS.values() if each.formula is formula)
        facts.append(Fact("Pattern", next(titles, "From a table")))
    if isinstance(pointing, Beams):
        azimuth_deg, elevation_deg = (
            np.unwrap(pointing.azimuth_deg, period=360),
            pointing.elevation_deg,
        )
        ends = {"Azimuth": (azimuth_deg.min() % 360, azimuth_deg.max() % 360)}
        ends["Elevation"] = elevation_deg.min(), elevation_deg.max()
        for label, pair in ends.items():
            facts.append(Fact(label, " to ".join(dict.fromkeys(_number(end, "°") for end in pair))))
    elif pointing:
        lowest = f"{pointing.min_elevation_deg:g}° and above"
        facts += [Fact("Azimuth", "Any"), Fact("Elevation", lowest)]
    return facts


def _contour_facts(study: Contour, shown: Shown) -> list[Fact]:
    coordination, facts = shown.coordination, []
    other = (
        service_words(coordination.other_service) if coordination else _AGAINST.get(study.against)
    )
    if other:
        whose = "earth stations of the " * (study.against == "earth_stations") + other
        facts.append(Fact("Shares with", whose[0].upper() + whose[1:]))
    facts += [Fact("Basis", shown.basis), Fact("Greatest distance", shown.outline.farthest())]
    if coordination is None:
        return facts
    if overrides := override_words(shown.case):
        facts.append(Fact("Overridden values", overrides[0].upper() + overrides[1:]))
    if shown.case.emission.tunable:
        worst_ghz = (shown.azimuths["freq_ghz"].min(), shown.azimuths["freq_ghz"].max())
        span = " to ".join(dict.fromkeys(f"{ghz:.5g}" for ghz in worst_ghz))
        facts.append(Fact("Worst frequency", f"{span} GHz"))
    system, rain = coordination.main.system, coordination.rain
    if system and study.required_loss_db is None:
        level = _number(system.permissible_dbw, f" dBW in {system.ref_bandwidth_hz / 1000:g} kHz")
        facts.append(Fact("Permissible level", level))
    else:
        facts.append(Fact("Required loss", f"{study.required_loss_db:g} dB"))
    facts.append(Fact("Time", f"{coordination.main.time_pct:g} % of the year"))
    if rain and rain.zone:
        facts.append(Fact("Rain zone", rain.zone + ", assumed" * (not study.rain_zone)))
    elif rain is None:
        facts.append(Fact("Rain scatter", "Not computed"))
    return facts
