"""The method of SA.1626, Annex 1 section 6."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from zonecast.base.errors import InputError
from zonecast.base.notices import Level, listing, once_each, warn
from zonecast.propagation.sm1448.common import BAND_STEP, BREAKS_GHZ
from zonecast.radio.density import Density
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_atlas
from zonecast.scene.land.worst_month import of_the_year_pct
from zonecast.scene.land.zones import terrain_if_given, zones_round
from zonecast.scene.links.keys import DEFAULT_PSD_DBW_4KHZ
from zonecast.scene.station.emission import VARYING_NOTICES, Emission, read_emission
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.scene.station.output import earth_station_layer
from zonecast.scene.station.station import read_station
from zonecast.scene.terrestrial.typical import read_typical_transmitters
from zonecast.schema.columns import quantity
from zonecast.schema.result import Output
from zonecast.sharing.coordination.administrations import affected_administrations
from zonecast.sharing.coordination.outline import outermost
from zonecast.sharing.coordination.radials import Radials, survey
from zonecast.sharing.typical_interferer import P452_BAND_STEP, P452_BREAKS_GHZ, interferer
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.models import MODELS
from zonecast.studies.separation.output import SYMBOLS, present
from zonecast.studies.separation.problem import Problem, Reach, worst_of_band
from zonecast.studies.separation.sheet import sheet
from zonecast.studies.separation.steps import separation_working

if TYPE_CHECKING:
    from zonecast.geo.terrain import Terrain
    from zonecast.propagation.p452 import P452

# The middle one of SA.1626's three earth stations.
_DEFAULT_GAIN_DBI, _DEFAULT_ELEVATION_DEG = 55.0, 10.0
_FROM_THE_EXAMPLE = (
    "fs_gain_dbi", "fs_away_gain_dbi", "mobile_gain_dbi", "freq_ghz", "time_pct",
    "criterion_dbw_4khz", "height_m", "fs_height_m", "mobile_height_m",
)  # fmt: skip


class Solved(NamedTuple):
    study: Separation  # with its defaults
    defaults: dict[str, float]
    emission: Emission
    antenna: Antenna
    terrain: Terrain | None
    radials: Radials
    each: list[list[tuple[Problem, Reach]]]  # for each transmitter, at each frequency


def solve(given: Separation) -> Solved:
    """Find how far each typical transmitter must stay from the station, on every azimuth."""
    if not given.transmitters:
        raise InputError("give toward, away, mobile or base.", "transmitters", code="missing")
    defaults = _defaults(given)
    study = given.model_copy(update=defaults)
    station, emission, terrain = read_station(study), read_emission(study), terrain_if_given(study)
    criterion = Density(*study.stated("criterion_dbw_4khz"))
    transmitters = read_typical_transmitters(study, emission.freq_ghz, study.fs_height_m)
    sources = [interferer(transmitter, criterion, emission) for transmitter in transmitters]
    pointing, horizon = station.pointing(), station.skyline(terrain)
    check_satellite_clears(horizon, pointing)
    zones, p452 = zones_round(study, terrain, station.lat, station.lon), _p452(study, terrain)
    (time_pct,) = of_the_year_pct(study, [study.time_pct], station.lat)

    steps = (P452_BAND_STEP, P452_BREAKS_GHZ) if p452 else (BAND_STEP, BREAKS_GHZ)
    solved: list[list[tuple[Problem, Reach]]] = [[] for _ in sources]
    with once_each(VARYING_NOTICES):
        for freq_ghz in emission.frequencies_ghz(*steps):
            gain = partial(pointing.highest_gain_dbi, station.antenna(freq_ghz))
            radials = survey(
                station, freq_ghz, study.azimuth_step_deg, zones, horizon, pointing, gain
            )
            for source, outcomes in zip(sources, solved, strict=True):
                problem = Problem(
                    station=station, source=source.at(freq_ghz), radials=radials.fine,
                    pointing=pointing, station_gain=gain, time_pct=time_pct, p452=p452,
                )  # fmt: skip
                outcomes.append((problem, MODELS[study.model](study, problem)))
        antenna = station.antenna(emission.freq_ghz)
    return Solved(study, defaults, emission, antenna, terrain, radials, solved)


def run(given: Separation) -> Output:
    """Find the separations, and the administrations that they reach."""
    study, defaults, emission, antenna, terrain, radials, solved = solve(given)
    cases = [worst_of_band(outcomes) for outcomes in solved]
    station, pointing = cases[0][0].station, cases[0][0].pointing
    for case in cases:
        _flag_limits(study, *case)

    whole = outermost([reach.outline for _, reach in cases])
    widest_first = sorted((reach for _, reach in cases), key=lambda r: -r.outline.area_km2)
    clear_air = [case for reach in widest_first for case in reach.clear_air]
    atlas = read_atlas(study.borders)
    affected = affected_administrations(atlas, whole, clear_air, own=station.administration)
    layer = earth_station_layer(station, emission, emission.freq_ghz, antenna, pointing, defaults)
    output = present(study, emission, layer, radials, cases, whole, affected)
    output.exports["pdf"] = []
    pairs = zip(cases, solved, strict=True)
    for case, outcomes in sorted(pairs, key=lambda pair: -pair[0][1].outline.distance_km.max()):
        outline, own = case[1].outline, station.administration
        if outline is not whole:
            affected_here = affected_administrations(atlas, outline, case[1].clear_air, own=own)
        else:
            affected_here = affected
        working = separation_working(outcomes)
        output.exports.setdefault("working", working)
        output.exports["pdf"].append(
            sheet(study, emission, antenna, pointing, case, affected_here, working)
        )
    return replace(output, resolved=dict(defaults), ground=terrain.relief if terrain else None)


def _p452(study: Separation, terrain: Terrain | None) -> P452 | None:
    if study.model != "p452":
        return None
    # Imported here, so that the other models do not wait for the compiled kernel to load.
    from zonecast.scene.land.terrain import open_p452

    return open_p452(study, terrain)


def _defaults(study: Separation) -> dict[str, float]:
    given, defaults = study.model_fields_set, {}
    if not given & {"sat_lon", "arc_lon", "min_elevation_deg", "elevation_mask"}:
        defaults["min_elevation_deg"] = _DEFAULT_ELEVATION_DEG
    if not given & {"gain_dbi", "diameter_m"} and isinstance(study.pattern, str):
        defaults["gain_dbi"] = _DEFAULT_GAIN_DBI
    if study.applies("fs_power_dbw") and not given & {"fs_psd_dbw_4khz", "fs_power_dbw"}:
        defaults["fs_psd_dbw_4khz"] = DEFAULT_PSD_DBW_4KHZ
    settled = given | {"freq_ghz"} if study.band_ghz else given
    defaults |= study.pick(n for n in _FROM_THE_EXAMPLE if n not in settled and study.applies(n))
    if defaults:
        taken = [f"{name} = {quantity(value, name)}" for name, value in defaults.items()]
        warn(
            "risk",
            "example_values",
            f"These values are typical, or come from SA.1626's example: {listing(taken, 15)}. They "
            "are not the worst case, and your own values may need a greater distance.",
        )
    return defaults


def _flag_limits(study: Separation, problem: Problem, reach: Reach) -> None:
    limits: tuple[tuple[Level, str, str], ...] = (
        ("assumption", "minimum", "less may be enough"),
        ("risk", "maximum", "the loss there is still less than the required loss"),
    )
    for flagged, (level, limit, meaning) in zip(
        (reach.at_minimum, reach.at_maximum), limits, strict=True
    ):
        if flagged.any():
            listed = flagged[problem.radials.regular]
            where = f"{listed.sum()} of {len(listed)} azimuths" if listed.any() else "some bearings"
            where = "every azimuth" if flagged.all() else where
            warn(
                level,
                f"at_{limit}",
                f"{SYMBOLS[problem.source.transmitter.case].label}: on {where} the distance is the "
                f"{limit} of {study.model}, and {meaning}.",
            )
