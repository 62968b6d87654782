"""The margins of all pairs as decisions, conflicts and the state of each station."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Ints, floats
from zonecast.base.notices import collecting
from zonecast.geo.geodesy import geodesic
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.columns import passed_names
from zonecast.schema.working import Working
from zonecast.sharing.licensing.channels import guarded_ghz
from zonecast.sharing.licensing.judging import Applications, Protection
from zonecast.sharing.licensing.pairs import CONFLICT_DB
from zonecast.sharing.licensing.two_way import other_directions
from zonecast.sharing.licensing.working import pair_working
from zonecast.studies.licensing.applications import eirp_dbw
from zonecast.studies.licensing.stations import Protected

_STEPS_IN_A_DB = 1000  # the highest e.i.r.p. is rounded down, so that it passes when typed in


def decide(
    applications: Applications, stations: Sequence[Protected], found: Sequence[Protection],
    rejected: int,
) -> pd.DataFrame:  # fmt: skip
    """The decisions, by position. Both directions of a link differ only in their e.i.r.p.

    `rejected` is the number of stations that could not be used.
    """
    new, count = applications.transmitters, len(applications)
    own, other = np.arange(count), other_directions(new)
    margin_db, headroom_db = np.full((2, count), np.inf)
    worst, exact = np.full(count, None, object), np.full(count, True)
    failing, unjudged = np.zeros(count, int), np.full(count, rejected)
    for station, each in zip(stations, found, strict=True):
        lower = each.margin_db < margin_db
        margin_db[lower], exact[lower] = each.margin_db[lower], each.traced[lower]
        worst[lower] = station.name
        failing += np.minimum(each.margin_db, each.margin_db[other]) < 0
        unjudged[np.union1d(each.beyond, other[each.beyond])] += 1
        if station.band.emission.transmits:  # the link's own power does nothing for its receiver
            headroom_db[each.margin_db < 0] = -np.inf
            unjudged[sectors_in_band(new, station)] += 1
        else:
            headroom_db = np.minimum(headroom_db, each.headroom_db)
    go, back = np.minimum(own, other), np.maximum(own, other)
    limiting = np.where(margin_db[back] < margin_db[go], back, go)
    applied_dbw = eirp_dbw(new)
    highest_dbw = applied_dbw + np.minimum(headroom_db, headroom_db[other])
    highest_dbw = np.floor(_STEPS_IN_A_DB * highest_dbw) / _STEPS_IN_A_DB
    return pd.DataFrame(
        {
            "link": new.names[go],
            "verdict": np.where(margin_db[limiting] >= 0, "met", "exceeded"),
            "margin_db": margin_db[limiting],
            "failing_stations": failing,
            "worst_station": pd.array(worst[limiting], "str"),
            "eirp_dbw": applied_dbw,
            "max_eirp_dbw": np.where(highest_dbw > -np.inf, highest_dbw, np.nan),
            "margin_is_bound": ~exact[limiting],
            "unjudged_stations": unjudged,
            "return_is_worse": limiting != go,
            "row": new.rows,
        }
    )


def sectors_in_band(new: TerrestrialStations, station: Protected) -> Ints:
    """The base stations on a station's frequencies. Their receivers are not modelled."""
    (low, high), half_ghz = guarded_ghz(station.band), new.bandwidth_mhz / 2000
    shared = (new.freq_ghz - half_ghz < high - 1e-8) & (low + 1e-8 < new.freq_ghz + half_ghz)
    return np.flatnonzero(shared & (np.arange(len(new)) >= new.links))


def conflicts(
    applications: Applications, stations: Sequence[Protected], found: Sequence[Protection]
) -> pd.DataFrame:
    """Each pair under CONFLICT_DB, worst first, with the positions of both and their places."""
    parts: list[pd.DataFrame] = []
    for number, (station, each) in enumerate(zip(stations, found, strict=True)):
        which = np.flatnonzero(each.margin_db < CONFLICT_DB)
        if parts and not len(which):
            continue
        facing = applications.facing(station.band) or applications.transmitters
        here = station.band.station.lat, station.band.station.lon
        columns = {
            "link": facing.names[which],
            "row": facing.rows[which],
            "station": station.name,
            "margin_db": each.margin_db[which],
            "direction": station.band.emission.direction,
            "distance_km": geodesic(*here, facing.lat[which], facing.lon[which])[0],
            "already_exceeded": already_exceeded(each),
            "application": which,
            "number": number,
            "lat": facing.lat[which],
            "lon": facing.lon[which],
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts).sort_values("margin_db", kind="stable", ignore_index=True)


def worst_working(
    applications: Applications, stations: Sequence[Protected], found: Sequence[Protection],
    pairs: pd.DataFrame,
) -> Working | None:  # fmt: skip
    """The working of the first of the conflicts, if there is one."""
    if pairs.empty:
        return None
    application, number = pairs[["application", "number"]].iloc[0]
    band, name = stations[number].band, stations[number].name
    facing = applications.facing(band)
    assert facing is not None
    with collecting():  # the judging has said all this
        return pair_working(band, name, facing, application, found[number].allowance)


def already_exceeded(found: Protection) -> bool:
    """Whether the existing links fail a station by themselves."""
    return found.allowance is not None and found.allowance.margin_db < 0


def stations_layer(
    stations: Sequence[Protected], found: Sequence[Protection], applications: Applications | None,
    existing: TerrestrialStations | None,
) -> pd.DataFrame:  # fmt: skip
    """The layer `stations`, with the columns of their table that only pass through."""
    bands = [station.band for station in stations]
    lat, lon = floats([(band.station.lat, band.station.lon) for band in bands]).T
    low_ghz, high_ghz = floats([band.emission.band_ghz for band in bands]).T
    other = other_directions(applications.transmitters) if applications else np.zeros(0, int)
    go = np.minimum(other, np.arange(len(other)))
    failing = np.array([len(np.unique(go[each.margin_db < 0])) for each in found])
    spent = np.array([already_exceeded(each) for each in found])
    frame = pd.DataFrame(
        {
            "station": [station.name for station in stations],
            "row": pd.array([station.row for station in stations], "Int64"),
            "lat": lat,
            "lon": lon,
            "direction": [band.emission.direction for band in bands],
            "low_ghz": low_ghz,
            "high_ghz": high_ghz,
            "status": np.select([spent, failing > 0], ["already exceeded", "failed"], "met"),
            "failing_links": failing,
            "margin_db": [each.margin_db.min(initial=np.inf) for each in found],
            "criterion": [each.criterion for each in found],
        }
    )
    if existing:
        used = [each.allowance for each in found]
        frame["existing_margin_db"] = [each.margin_db if each else np.inf for each in used]
        worst = [existing.names[each.worst_link] if each else None for each in used]
        frame["worst_existing_link"] = pd.array(worst, "str")
    extra = pd.DataFrame([station.extra for station in stations], frame.index)
    extra = extra.rename(columns=passed_names(extra.columns, [*frame, "fid"]))
    return pd.concat([frame, extra], axis=1).assign(geometry=shapely.points(lon, lat))
