"""A station's system parameters: the columns of Appendix 7 that fit it, and its own values."""

from dataclasses import dataclass, replace
from typing import Any

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import Notice, listing, warn
from zonecast.propagation.sm1448.mode1 import CORRECTION_DB
from zonecast.radio import appendix7
from zonecast.radio.appendix7 import Column
from zonecast.radio.density import KHZ, MHZ, Density
from zonecast.sharing.coordination.case import Case

OWN_VALUES = "own values"
_UNKNOWN_EARTH_STATION_DBI = 42.0
_EQ_127_KEYS = {"link_noise_db", "link_margin_db", "equivalence_db", "other_noise_temp_k"}


@dataclass(frozen=True)
class System:
    """A column with every figure that the method needs. Powers are in the reference bandwidth."""

    column: Column
    time_pct: float
    ref_bandwidth_hz: float
    power_dbw: float
    other_gain_dbi: float
    permissible_dbw: float
    correction_db: float
    noise_temp_k: float | None  # of the victim, where the permissible level comes from it
    notes: tuple[Notice, ...]  # to be shown if the contour rests on it

    @property
    def other_service(self) -> str:
        return self.column.other

    @property
    def isolation_db(self) -> float:
        """L(p) = Pt − Pr(p), eq. 3."""
        return self.power_dbw - self.permissible_dbw


def table_number(case: Case) -> int:
    """The table of Appendix 7 that holds the system parameters: 7, 8 or 9."""
    return 9 if case.bidirectional else 7 if case.emission.transmits else 8


def candidate_systems(case: Case) -> list[System]:
    """Every column that fits and can be completed. There is at least one."""
    if case.bidirectional and not case.emission.transmits:
        raise InputError(
            "the bidirectional contour is drawn around the transmitting station. Give its "
            'direction = "transmit" and power_dbw_hz.',
            "against",
            code="conflict",
        )
    if case.emission.transmits and case.emission.density is None:
        raise InputError(
            "missing. A transmitting station needs its power density, or power_dbw with "
            "carrier_mhz.",
            "power_dbw_hz",
            code="missing",
        )
    systems, faults = [], {}
    for column in _fitting_columns(case):
        try:
            systems.append(_complete(case, column))
        except InputError as error:
            faults[column.column] = error
    if not systems:
        raise _nothing_fits(case) if OWN_VALUES in faults else next(iter(faults.values()))
    for name, fault in faults.items():
        warn(
            "risk",
            "column_left_out",
            f"Column {name} also applies, but is left out because it has no {fault.key}.",
        )
    return systems


def correction_db(case: Case, other: str = "fixed") -> float:
    """The correction factor X. By default it applies against the fixed service only."""
    if case.options.correction_db is not None:
        return case.options.correction_db
    applied = other == "fixed" and not case.bidirectional
    if applied if case.options.correction is None else case.options.correction:
        return CORRECTION_DB[case.emission.direction]
    return 0.0


def _fitting_columns(case: Case) -> list[Column]:
    number = table_number(case)
    if case.options.table_column:
        return [_named_column(case, number, case.options.table_column.lower())]
    columns = (
        appendix7.fitting(number, case.emission.service, case.freq_ghz)
        if case.emission.service
        else []
    )
    orbit, unfit = ("non_gso", "gso") if case.station.tracks else ("gso", "non_gso")
    suited = appendix7.for_orbit(columns, orbit == "gso")
    if columns and not suited:
        kind = {"gso": "GSO", "non_gso": "non-GSO"}
        warn(
            "risk",
            "other_orbit",
            f"Table {number} has only {kind[unfit]} figures here. They are used for {kind[orbit]}.",
        )
    columns = suited or columns
    if number == 7 and (modulation := case.options.terrestrial_modulation):
        # It chooses among the columns of one service, and must not drop another service.
        offering = {column.other for column in columns if column.modulation == modulation}
        columns = [c for c in columns if c.modulation == modulation or c.other not in offering]
    return columns or [Column(OWN_VALUES)]


def _named_column(case: Case, number: int, name: str) -> Column:
    named = {column.column: column for column in appendix7.table(number)}
    if name not in named:
        fit = [column.column for column in appendix7.fitting(number, None, case.freq_ghz)]
        hint = (
            f" These columns cover the frequency: {listing(fit, 12)}."
            if fit
            else did_you_mean(name, named)
        )
        raise InputError(
            f'Table {number} has no column "{name}".{hint}', "table_column", code="unknown_name"
        )
    if not appendix7.covers(named[name].bands_ghz, case.freq_ghz):
        warn(
            "risk",
            "column_other_band",
            f"Column {name} is meant for a band that does not include {case.freq_ghz:g} GHz.",
        )
    return named[name]


def _nothing_fits(case: Case) -> InputError:
    number, freq = table_number(case), case.freq_ghz
    own = "power_dbw_hz" if case.emission.transmits else "other_power_dbw"
    way_out = (
        f"Or give required_loss_db and time_pct; or time_pct, permissible_dbw, ref_bandwidth_khz, "
        f"other_gain_dbi and {own}."
    )
    who = f"{'transmitting' if case.emission.transmits else 'receiving'} stations"
    services = sorted({s for c in appendix7.fitting(number, None, freq) for s in c.services})
    here = f"At {freq:g} GHz, Table {number} ({who}) has {listing(services, 10) or 'no service'}."
    if case.emission.service and appendix7.fitting(
        8 if case.emission.transmits else 7, case.emission.service, freq
    ):
        here += f" Should direction be {'receive' if case.emission.transmits else 'transmit'}?"
    if case.emission.service is None:
        return InputError(f"missing. {here} {way_out}", "service", code="missing")
    bands = {
        b
        for c in appendix7.table(number)
        if case.emission.service in c.services
        for b in c.bands_ghz
    }
    nearest = sorted(sorted(bands, key=lambda band: min(abs(edge - freq) for edge in band))[:2])
    near = listing([f"{low:g} to {high:g} GHz" for low, high in nearest])
    near = f"Its nearest for {case.emission.service}: {near}." if near else ""
    return InputError(
        " ".join(
            filter(
                None,
                [f"Appendix 7 has no {case.emission.service} column here.", here, near, way_out],
            )
        ),
        "freq_ghz",
        code="no_table_column",
    )


def _complete(case: Case, tabulated: Column) -> System:
    given: dict[str, Any] = dict(case.options.table_values)
    if "ref_bandwidth_khz" in given:
        given["ref_bandwidth_hz"] = KHZ * given.pop("ref_bandwidth_khz")
    if case.options.required_loss_db is not None and tabulated.time_pct is not None:
        del given["time_pct"]  # it belongs to that loss, and so to mode 1 alone
    if not case.emission.transmits:
        tabulated = tabulated.with_terrestrial(case.options.terrestrial_modulation)
    column = replace(_in_bandwidth(tabulated, given.get("ref_bandwidth_hz")), **given)
    notes = []
    if column.caveat:
        caveat = f"Column {column.column} is uncertain: {column.caveat}."
        notes.append(Notice("risk", "column_uncertain", caveat))

    def needed(name: str, key: str | None = None) -> float:
        if (value := getattr(column, name)) is None:
            raise InputError(
                f"missing. Column {column.column} of Appendix 7 leaves it blank.",
                key or name,
                code="missing",
            )
        return float(value)

    time_pct = needed("time_pct")
    computed = column.permissible_dbw is None or (
        "permissible_dbw" not in given and bool(given.keys() & _EQ_127_KEYS)
    )
    # With a power density against a computed level, the bandwidth cancels.
    unstated = computed and case.emission.transmits and column.ref_bandwidth_hz is None
    bandwidth_hz = MHZ if unstated else needed("ref_bandwidth_hz", "ref_bandwidth_khz")
    noise_k = None
    if computed:
        needed("link_margin_db")
        terrestrial = case.emission.transmits and not case.bidirectional
        noise_k = (
            column.other_noise_temp_k if case.emission.transmits else case.emission.noise_temp_k
        )
        if noise_k is None and terrestrial:
            noise_k = needed("other_noise_temp_k")
        elif noise_k is None:
            noise_k = appendix7.typical_noise_temp_k(case.freq_ghz)
            notes.append(
                Notice(
                    "risk",
                    "typical_noise",
                    f"The receiving earth station's noise temperature is taken as {noise_k:g} K "
                    "(Table 6). A lower noise temperature needs a larger contour.",
                )
            )
        permissible_dbw = column.computed_dbw(noise_k, bandwidth_hz, terrestrial)
    else:
        permissible_dbw = needed("permissible_dbw")
        if case.emission.noise_temp_k is not None and not case.emission.transmits:
            notes.append(
                Notice(
                    "note",
                    "unused_key",
                    f"noise_temp_k is not used, because the permissible level is fixed at "
                    f"{permissible_dbw:g} dBW. Give link_margin_db as well to compute it by eq. "
                    "127.",
                )
            )
    if case.emission.transmits and case.emission.density is not None:
        power_dbw = float(case.emission.density.within(bandwidth_hz))
        if case.emission.density.carrier_hz < bandwidth_hz:
            notes.append(
                Notice(
                    "risk",
                    "carrier_alone",
                    "The carrier is narrower than the reference bandwidth of "
                    f"{bandwidth_hz / KHZ:g} kHz, and is taken to be alone in it. If other "
                    "carriers lie beside it, give power_dbw_hz and no bandwidth.",
                )
            )
    else:
        power_dbw = needed("other_power_dbw")
    if case.bidirectional and column.other_gain_dbi is None:
        column = replace(column, other_gain_dbi=_UNKNOWN_EARTH_STATION_DBI)
    if case.bidirectional and column.other_horizon_gain_dbi is None:
        needed("other_min_elevation_deg" if column.other_pattern else "other_horizon_gain_dbi")
    return System(
        column=column,
        time_pct=time_pct,
        ref_bandwidth_hz=bandwidth_hz,
        power_dbw=power_dbw,
        other_gain_dbi=needed("other_gain_dbi"),
        permissible_dbw=permissible_dbw,
        correction_db=correction_db(case, column.other),
        noise_temp_k=noise_k,
        notes=tuple(notes),
    )


def _in_bandwidth(column: Column, bandwidth_hz: float | None) -> Column:
    if bandwidth_hz is None or column.ref_bandwidth_hz is None:
        return column
    more_db = float(Density(0.0, column.ref_bandwidth_hz).within(bandwidth_hz))
    power_dbw, permissible_dbw = (
        None if level is None else level + more_db
        for level in (column.other_power_dbw, column.permissible_dbw)
    )
    return replace(column, other_power_dbw=power_dbw, permissible_dbw=permissible_dbw)
