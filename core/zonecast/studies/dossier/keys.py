"""The declaration of `dossier`: the keys of `contour` and `screen`, and a table of emissions."""

from dataclasses import replace
from functools import cache

from zonecast.scene.keys import band_key, freq_key
from zonecast.scene.shared_band.keys import AdjacentKeys, RemedyKeys
from zonecast.schema.declaration import REQUIRED, Key, Rule, key
from zonecast.schema.result import Product, a_layer, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.sharing.coordination.columns import ADMINISTRATION_COLUMNS, CONTOUR_COLUMNS
from zonecast.sharing.screening.columns import MARGIN_COLUMNS, PLOT_COLUMN
from zonecast.studies.contour.keys import Contour
from zonecast.studies.screen.keys import Screen

# The outputs of the single studies that are stacked, emission by emission.
OF_CONTOUR = ("contours", "parameters", "azimuths")
OF_SCREEN = ("links", "base_stations", "cases", "channels", "remedies", "joint_remedies")
_EMISSION = {"emission": "The emission's name."}
_LINK_COUNTS = {
    "overlapping_links": "Number of links and sectors that overlap the emission in frequency.",
    "failing_links": "Number of links and sectors that fail the criterion as a single entry.",
}
_OF_THE_SITE = (
    "rows",
    "columns",
    "sweep",
    "emissions",
    "own_administration",
    *RemedyKeys.model_fields,
)
_OF_AN_EMISSION = ("rain_zone", "rain_height_km", "radius_km", *AdjacentKeys.model_fields)


def _stacked(study: type[Study], names: tuple[str, ...]) -> list[Product]:
    return [
        replace(each, columns=_EMISSION | dict(each.columns), reported="remedies" in each.name)
        for each in study.products
        if each.name in names
    ]


def _products() -> tuple[Product, ...]:
    contours, *others = _stacked(Contour, OF_CONTOUR)
    legend = {"legend": "The emission's name. It is filled only for coordination contours."}
    return (
        replace(contours, columns=dict(contours.columns) | legend),
        a_layer(
            "envelope",
            "The area inside any coordination contour",
            {name: CONTOUR_COLUMNS[name] for name in ("max_distance_km", "area_km2")},
        ),
        a_layer("stations", "Earth station", lat="Latitude.", lon="Longitude."),
        a_table(
            "emissions",
            "Emissions",
            _EMISSION,
            _LINK_COUNTS,
            PLOT_COLUMN,
            direction="receive or transmit.",
            low_ghz="Lower edge of the emission's band.",
            high_ghz="Upper edge of the emission's band.",
            service="The earth station's service.",
            against="Type of station that shares the band, for the emission's contour.",
            max_distance_km="Greatest coordination distance. It is blank if the emission has no "
            "contour.",
            affected="Affected administrations, not including the station's own.",
            margin_db=MARGIN_COLUMNS["margin_db"],
            verdict="met, exceeded, incomplete (not all links could be assessed), no overlap, or "
            "not screened.",
            problem="Why the emission has no contour or no margins, and what to do about it.",
        ),
        a_table(
            "administrations",
            "Administrations and emissions",
            _EMISSION,
            ADMINISTRATION_COLUMNS,
            _LINK_COUNTS,
            status="own (the station's administration), affected (reached by a contour), near "
            "(within the uncertainty of a contour), outside (listed only for its links), or "
            "unknown (the emission has no contour).",
            other_service="Services whose contours give the administration that status.",
            registered_links="How many of its links the input holds in any band, and its sectors "
            "that overlap the emission.",
            untested_sectors="How many of its sectors overlap an emission that is transmitted. "
            "They are not screened, because their receivers are not modelled.",
            aggregate_margin_db="The margin of its own links and sectors together.",
            margin_db="Lowest single-entry margin of those links and sectors.",
            verdict="Verdict for the administration's links and their sum: met, exceeded, "
            "incomplete, no overlap, not screened or no data. No data means that the input has "
            "none of its links, and is not a pass.",
        ),
        *others,
        *_stacked(Screen, OF_SCREEN),
    )


class Dossier(Screen, Contour):
    """Coordination dossier of a whole site: the contours and link margins of all its emissions.

    Each emission gets the results of the contour and screen studies. The site gets the envelope of
    the contours and a table of administrations. The formats pdf and xlsx write the dossier, and an
    annex for each affected administration. Blank cells in the table `emissions` take the values of
    the study's keys.
    """

    kind = "dossier"
    title = "Coordination dossier"
    answer = ("envelope",)
    figures = ("envelope.max_distance_km", "envelope.area_km2")
    advanced = ("freq_ghz", "direction", "bandwidth_mhz", "power_dbw_hz", "noise_temp_k")  # type: ignore[assignment]
    products = _products()  # type: ignore[assignment]

    emissions: Source = key(
        REQUIRED,
        "Table with one emission in each row: name, direction, low_ghz, high_ghz, and any key of "
        "the station or the emission. A blank cell takes the value of the study's key.",
        group="Station", essential=True, file="table", label="Table of emissions",
    )  # fmt: skip
    # As wide as in contour. An emission beyond the range of P.452 still has its contour.
    freq_ghz: float | None = freq_key(None)
    band_ghz: list[float] | None = band_key()

    @classmethod
    def declared(cls) -> dict[str, Key]:
        return _with_site_rules(cls)

    @classmethod
    def emission_keys(cls) -> dict[str, Key]:
        """The keys that a row of `emissions` may give."""
        return {name: key for name, key in cls.declared().items() if _of_an_emission(key)}


def _of_an_emission(key: Key) -> bool:
    shared = key.owner in ("site", "link") or key.name in _OF_THE_SITE
    return key.name in _OF_AN_EMISSION or not shared


@cache
def _with_site_rules(model: type[Dossier]) -> dict[str, Key]:
    """Only the rules that no row can overturn. The single studies apply the others to each row."""
    keys = super(Dossier, model).declared()

    def holds_for_all(rule: Rule, name: str) -> bool:
        tested = {test["key"] for tests in rule.condition.clauses for test in tests}
        having = (each.declared() for each in (Contour, Screen) if name in each.declared())
        return all(rule in declared[name].when for declared in having) and not any(
            _of_an_emission(keys[each]) for each in tested if each in keys
        )

    return {
        name: replace(
            key,
            when=tuple(rule for rule in key.when if holds_for_all(rule, name)),
            other_owners=tuple(other for other in key.other_owners if other.owner == "station"),
        )
        for name, key in keys.items()
    }
