"""The separations as contours, tables, charts and findings."""

import pandas as pd
import shapely

from zonecast.base.notices import listing
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_countries
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLUE, GREEN, PURPLE
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output
from zonecast.sharing.coordination.output import horizon_charts, limit_words
from zonecast.sharing.coordination.products import CONTOUR_COLUMNS
from zonecast.sharing.coordination.radials import Radials
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.models import Case

SYMBOLS = {
    "toward": Symbol("Fixed, pointing at the station", PURPLE, "toward"),
    "away": Symbol("Fixed, pointing away", BLUE, "away"),
    "mobile": Symbol("Mobile", GREEN, "mobile", fill=0.05, dashed=True),
}
_STYLE = Style(
    "Separation from a transmitter",
    tuple(SYMBOLS.values()),
    "transmitter",
    tooltip=tuple(CONTOUR_COLUMNS),
)


def present(
    study: Separation,
    antenna: Antenna,
    pointing: Pointing,
    around: Radials,
    psd_dbw_4khz: float,
    cases: list[Case],
    defaults: dict[str, float],
) -> Output:
    contours, azimuths, separations, series, findings = [], [], [], [], {}
    for case in cases:
        which, symbol = {"transmitter": case.source.case}, SYMBOLS[case.source.case]
        limits = limit_words(case.at_minimum, case.at_maximum)
        contours.append(which | around.contour("separation", case.distance_km))
        columns = around.columns(
            required_loss_db=case.required_db, distance_km=case.distance_km, limit=limits
        )
        azimuths.append(pd.DataFrame(which | columns))
        separations.append(
            which
            | {
                "model": study.model,
                "fs_psd_dbw_4khz": psd_dbw_4khz,
                "other_horizon_gain_dbi": case.source.gain_dbi,
                "required_loss_db": case.required_db.max(),
                "distance_km": case.distance_km.max(),
                "limit": limits[case.distance_km.argmax()],
            }
        )
        series.append(
            Series(symbol.label, around.azimuth_deg, case.distance_km, color=symbol.color)
        )
        loss = quantity(round(case.required_db.max(), 1), "loss_db")
        findings[symbol.label] = f"{around.farthest(case.distance_km)} (loss {loss})"
    whole = shapely.union_all([contour["geometry"] for contour in contours])
    countries = read_countries(study.borders).touched_by(whole)
    chart = Chart("Separation distance", "azimuth_deg", "distance_km", tuple(series), polar=True)
    return Output(
        layers={
            "contours": pd.DataFrame(contours),
            "stations": earth_station_layer(study, antenna, pointing),
        },
        tables={
            "separations": pd.DataFrame(separations),
            "countries": countries,
            "azimuths": pd.concat(azimuths, ignore_index=True),
        },
        styles={"contours": _STYLE, "stations": stations_style()},
        charts=[chart, *horizon_charts(around)],
        findings=findings | {"Countries": listing(countries["country"], 30) or "none"},
        resolved=dict(defaults),
    )
