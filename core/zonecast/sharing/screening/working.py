"""The working of one link's margin, from the same calls that screen it."""

from dataclasses import replace

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.geodesy import angle_between_deg, geodesic
from zonecast.propagation.p452.working import loss_steps
from zonecast.radio.decibels import to_db
from zonecast.radio.density import MHZ
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.working import Recorded, Step, Working, unknown_name
from zonecast.sharing.screening.coupling import Coupled, LinkEnds
from zonecast.sharing.screening.exact import Screening, cut_paths, paths_to, trace_ends
from zonecast.sharing.screening.shielding import NO_WALLS, ShieldedLosses, whole_loss_db

_IN_A_MHZ_DB = float(to_db(MHZ))


def positions_of(terrestrial: TerrestrialStations, link: str) -> Ints:
    """Where a name stands among the links and sectors. Both ways of a hop may share one."""
    names = terrestrial.names.astype(str)
    if not len(found := np.flatnonzero(names == link)):
        raise unknown_name("link", link, names.tolist())
    return found


def worst_working(coupled: Coupled, screening: Screening, where: str = "") -> Working | None:
    """The working of a screening's worst link, if it has one."""
    if not len(screening.links):
        return None
    position = int(screening.worst(1).index[0])
    working = link_working(coupled, position, screening.lat, screening.lon)
    noun = "link" if position < coupled.band.terrestrial.links else "sector"
    return replace(working, title=f"Working of the worst {noun}, {coupled.names[position]}{where}")


def named_working(coupled: Coupled, link: str, lat: float, lon: float) -> Working:
    """The working of the link of this name or, of several, the one with the least margin."""
    positions = positions_of(coupled.band.terrestrial, link).tolist()
    return min((link_working(coupled, each, lat, lon) for each in positions), key=lambda w: w["M"])


def confirm_margin(recorded: Recorded, link: str, working: Working) -> None:
    """Compare a margin with the stored one. A link that was left out has none to differ from."""
    for name in ("cases", "worst_links", "links", "base_stations"):
        where = {"sector" if name == "base_stations" else "link": link}
        recorded.confirm(name, where, margin_db=working["M"])
        if (rows := recorded.rows(name, **where)) is not None and len(rows) and "margin_db" in rows:
            recorded.confirmed += [name] * bool(rows["margin_db"].isna().all())


def link_working(
    coupled: Coupled, position: int, lat: float, lon: float, lowered: LinkEnds | None = None
) -> Working:
    """The working of one link or sector against the station at one place.

    `lowered` are its ends with the levels lowered by what existing links take.
    """
    terrestrial, screener, limits = coupled.band.terrestrial, coupled.screener, coupled.limits
    title = f"Working of {coupled.names[position]}"
    own = coupled.ends[coupled.ends.position == position]
    steps = [
        Step("fx", "The link's frequency", terrestrial.freq_ghz[position], "GHz", "the register"),
        Step("Bx", "Its bandwidth", terrestrial.bandwidth_mhz[position], "MHz", "the register"),
    ]
    if not len(own):
        gap = Step("Δf", "Gap to the station's band", coupled.gap_mhz[position], "MHz", "the bands")
        margin = Step("M", "Margin: it shares no frequency with the station", np.inf, "dB", "")
        return Working(title, [*steps, gap, margin])
    if np.isfinite(overlap_mhz := coupled.overlap_mhz[position]):
        steps.append(Step("Bo", "Overlap with the station's band", overlap_mhz, "MHz", "the bands"))

    ends = own if lowered is None else lowered
    links, sums = trace_ends(screener, ends, lat, lon)
    level, margin_db = int(links["level"].iloc[0]), float(links["margin_db"].iloc[0])
    worse = sums.margins_db[level].argmin(keepdims=True)
    blocking = limits.blocking and level == 0
    unit, shift_db = ("dBW", 0.0) if blocking else ("dBW/MHz", _IN_A_MHZ_DB)
    allowed = limits.allowed_dbw_hz[level, position] + shift_db
    power = own.isolation_db[worse, level].item() + allowed
    taken_db = (ends.isolation_db[worse, level] - own.isolation_db[worse, level]).item()

    steps += _power(coupled, position, level, bool(own.outside[worse][0]), power, unit)
    path, net_db = _path(coupled, ends[worse], lat, lon, level)
    steps += [*path, Step("I", "Interference: Pt + Gx + Ge − L", power - net_db, unit, "the sum")]
    words = "Margin: Pr(p) − I"
    if len(ends) > 1:
        more_db = sums.margins_db[level, worse].item() - margin_db
        side = "inside" if own.outside[worse][0] else "outside"
        meaning = f"Increase caused by the power from {side} the band"
        steps.append(Step("ΔI", meaning, more_db, "dB", "sum of powers"))
        words += " − ΔI"
    meaning = "Level that blocks the receiver" if blocking else "Permissible interference"
    steps.append(Step("Pr(p)", meaning, allowed, unit, "the criterion"))
    if taken_db:
        steps.append(Step("Ae", "Allowance used by the existing links", taken_db, "dB", "existing"))
        words += " − Ae"
    verdict = "met" if margin_db >= 0 else "exceeded"
    tightest = ", at its tightest level" * (len(limits.time_pct) > 1)
    return Working(
        title, [*steps, Step("M", words, margin_db, "dB", f"the criterion is {verdict}{tightest}")]
    )


def _power(
    coupled: Coupled, position: int, level: int, outside: bool, power: float, unit: str
) -> list[Step]:
    band, limits = coupled.band, coupled.limits
    if band.emission.density is not None and band.terrestrial.register is not None:
        density = float(band.emission.density.per_hz)
        feeder_db = band.terrestrial.register["rx_feeder_loss_db"][position]
        steps = [
            Step("P", "Earth station's power density", density, "dBW/Hz", "the emission"),
            Step("Lf", "Feeder loss at the link's receiver", feeder_db, "dB", "the register"),
        ]
    else:
        power_dbw = band.terrestrial.power_dbw[position]
        steps = [Step("P", "Its power into the antenna", power_dbw, "dBW", "the register")]
    if unit == "dBW":
        return [*steps, Step("Pt", "Power that passes the filter", power, unit, "the bands")]
    width_mhz = limits.ref_bandwidth_hz[level] / MHZ
    meaning = "Power from beside the band" if outside else "Power that falls in the band"
    return [
        *steps,
        Step("B", "Reference bandwidth", width_mhz, "MHz", "the criterion"),
        Step("Pt", f"{meaning}, as a mean density over B", power, unit, "the bands"),
    ]


def _path(
    coupled: Coupled, end: LinkEnds, lat: float, lon: float, level: int
) -> tuple[list[Step], float]:
    """The gains and the loss of one end's path, and the loss less both gains."""
    screener = coupled.screener
    outward, time_pct = screener.transmits, screener.time_pct[level]
    paths = paths_to(screener, end, lat, lon, screener.path_pct(end))
    bare = paths.bare if isinstance(paths, ShieldedLosses) else paths
    gain = screener.gain_toward(end, lat, lon)
    coupling = screener.couple(end, paths, gain, outward)
    # A shield takes away no gain, so a gain may be that along the path without it.
    ways = [screener.directions(end, each, gain, outward) for each in (bare, paths)]
    at_station = max((way[0] for way in ways), key=lambda way: gain(*way).item())
    at_end = max((way[1] for way in ways), key=lambda way: end.antennas.gain_dbi(*way).item())
    loss_db, station_dbi = coupling.loss_db[level, 0], coupling.station_gain_dbi[0]
    net_db = float(coupling.margin_db[level, 0] + end.isolation_db[0, level])

    off_axis_deg = screener.pointing(lat, lon).off_axis_deg(*at_station)
    distance_km = geodesic(lat, lon, end.lat, end.lon)[0]
    steps = [
        Step("d", "Length of the path", _number(distance_km), "km", "the positions"),
        Step("α", "Its azimuth at the station", _number(at_station[0]) % 360, "°", "the positions"),
        Step("ε", "Its elevation there", _number(at_station[1]), "°", "the profile"),
        Step(
            "φ", "Least angle from the station's beam", _number(off_axis_deg), "°", "the pointing"
        ),
        Step("Ge", "Earth station's gain along it", station_dbi, "dBi", "its pattern"),
    ]
    if end.is_sector[0]:
        meaning = "Constant gain equivalent to the sector's moving beams"
        steps.append(Step("Gx", meaning, loss_db - station_dbi - net_db, "dBi", "M.2101"))
    else:
        aim = end.antennas.azimuth_deg, end.antennas.elevation_deg
        angle_deg = _number(angle_between_deg(*aim, *at_end))
        pattern = f"pattern {end.antennas.pattern[0]}"
        steps += [
            Step("φx", "Angle from the link's beam", angle_deg, "°", "the positions"),
            Step("Gx", "Link's gain along the path", coupling.link_gain_dbi[0], "dBi", pattern),
        ]
    cut = cut_paths(screener, end, lat, lon, bare)
    start = "the station" if outward else "the transmitter"
    gains_dbi = _number(coupling.gains_dbi)
    steps += [
        Step("f", "Frequency of the path", end.freq_ghz[0], "GHz", "the bands"),
        Step("p", "Time percentage, of the year", time_pct, "%", "the criterion"),
        *loss_steps(cut.solve(NO_WALLS, [time_pct], detail=True), cut.lines[0], gains_dbi, start),
    ]
    horizon_db = _number(ways[0][2])
    paths = bare if _number(ways[1][2]) > 0 else paths  # the shields are below the given horizon
    shielded_db, bare_db = (
        whole_loss_db(e, gains_dbi, horizon_db)[level, 0] for e in (paths, bare)
    )
    more = []
    if shields := screener.station.shields:
        meaning = f"Loss added by the shields, at most {shields.limit_db:g} dB"
        more.append(Step("Ls", meaning, shielded_db - bare_db, "dB", "P.452 over the shields"))
    if screener.station.horizon:
        meaning = "Site shielding by the given horizon"
        more.append(Step("Ah", meaning, horizon_db, "dB", "App. 7 eq. 23, 41"))
    if end.sectors and end.is_sector[0]:
        clutter_db = _number(end.sectors.clutter_db(end.freq_ghz, paths.distance_km))
        more.append(Step("Acl", "Clutter round the sector", clutter_db, "dB", "P.2108"))
    words = " + ".join(["Lb", *(step.symbol for step in more)])
    return [*steps, *more, Step("L", f"Whole loss: {words}", loss_db, "dB", "the sum")], net_db


def _number(values: float | Floats) -> float:
    return float(np.ravel(values)[0])
