"""The links and base stations that are applied for, and the existing links. Each is read once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, listing, pass_on, warn
from zonecast.geo.terrain import Terrain
from zonecast.radio.density import MHZ
from zonecast.readers.registers import read_register
from zonecast.readers.tables.table import Table, read_table
from zonecast.scene.base_stations.table import COLUMNS, Network, load_network
from zonecast.scene.links.register import Register, load_register
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations, terrestrial_stations
from zonecast.schema.result import ASSUMED
from zonecast.schema.source import Source
from zonecast.sharing.licensing.judging import Applications
from zonecast.studies.licensing.keys import Licensing

_OF_A_TRANSMITTER = ("tx_gain_dbi", "power_dbw")


def read_applications(
    study: Licensing, bands: Sequence[SharedBand], terrain: Terrain
) -> Applications | None:
    """None if only a map is asked for."""
    transmits = [band.emission.transmits for band in bands]
    needs = (*_OF_A_TRANSMITTER * (not all(transmits)), *("rx_gain_dbi",) * any(transmits))
    register = _register(study, study.links, needs, terrain) if study.links else None
    network = _network(study, study.base_stations, bands) if study.base_stations else None
    if register is None and network is None:
        return None
    return Applications(
        transmitters=terrestrial_stations(register, network, False, terrain.smooth),
        receivers=terrestrial_stations(register, None, True, terrain.smooth) if register else None,
    )


def read_existing(
    study: Licensing, applications: Applications | None, terrain: Terrain
) -> TerrestrialStations | None:
    """The transmitters of the links that are licensed already."""
    if study.existing is None:
        return None
    register = _register(study, study.existing, _OF_A_TRANSMITTER, terrain)
    existing = terrestrial_stations(register, None, False, terrain.smooth)
    if applications:
        new, licensed = applications.transmitters, set(_identities(existing))
        if twice := [n for n, i in zip(new.names, _identities(new), strict=True) if i in licensed]:
            warn(
                "assumption",
                "applied_and_existing",
                f"An existing link has the name, place and frequency of {listing(twice)}, so that "
                "link counts twice. For a change to a licence, remove the old link from existing.",
            )
    return existing


def eirp_dbw(transmitters: TerrestrialStations) -> Floats:
    """The e.i.r.p. of each application on its beam's axis."""
    gains_dbi = [transmitters.register["tx_gain_dbi"]] if transmitters.register else []
    if network := transmitters.network:
        gains_dbi.append(floats([cell.array.peak_dbi for cell in network.cells])[network.cell])
    return floats(transmitters.power_dbw + np.concatenate(gains_dbi))


def _identities(links: TerrestrialStations) -> list[tuple[object, ...]]:
    return list(zip(links.names, links.lat, links.lon, links.freq_ghz, strict=True))


@contextmanager
def _naming(read: Callable[[], Table], column: str) -> Iterator[None]:
    """Give each row that is rejected in this block its name, as an applicant knows it by that."""
    with collecting() as noticed:
        yield
    if noticed.rejected:
        with collecting():
            table = read()
        names = dict(zip(table.rows.tolist(), table.values.get(column, ()), strict=False))
        for number, each in enumerate(noticed.rejected):
            place, name = f"row {each.row}", names.get(each.row)
            if isinstance(name, str) and f"({name}" not in each.reason:
                reason = each.reason.replace(place, f"{place} ({name})", 1)
                noticed.rejected[number] = each._replace(reason=reason)
    pass_on(noticed)


def _register(study: Licensing, source: Source, needs: Sequence[str], terrain: Terrain) -> Register:
    keys = study.model_copy(update={"links": source})
    ground = None if terrain.smooth else terrain.known_ground_m
    with _naming(lambda: read_register(source, study.pair_by, study.include_inactive), "link"):
        return load_register(
            keys, ("freq_ghz", "bandwidth_mhz", *needs), ground, None, study.fs_gain_dbi
        )


def _network(study: Licensing, source: Source, bands: Sequence[SharedBand]) -> Network:
    """A sector with no frequency takes one that every station receives, if there is one."""
    receiving = [band for band in bands if not band.emission.transmits] or bands
    lows, highs = zip(*(band.emission.band_ghz for band in receiving), strict=True)
    freq_ghz = (max(lows) + min(highs)) / 2
    beside_mhz = max(band.adjacent.reach_hz / MHZ if band.adjacent else 0 for band in receiving)
    reach_mhz = 1000 * max(freq_ghz - min(lows), max(highs) - freq_ghz) + beside_mhz
    with _naming(lambda: read_table(source, COLUMNS, prefer="base_stations"), "name"):
        network = load_network(source, study, freq_ghz, reach_mhz)
    assumed = network.sectors[ASSUMED].fillna("").astype(str).str.contains("freq_ghz")
    if max(lows) > min(highs) and assumed.any():
        raise InputError(
            "the stations have no frequency in common, so each base station needs its own "
            "frequency.",
            "freq_ghz",
            f"{network.label}, row {network.sectors['row'][assumed].iloc[0]}",
            code="missing",
        )
    return network
