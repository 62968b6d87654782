"""The declaration of `screen`."""

from typing import ClassVar

from zonecast.scene.land.keys import BorderKeys
from zonecast.scene.shared_band.keys import SCREENED_STATION_RULES, RemedyKeys, SharedBandKeys
from zonecast.scene.station.keys import STATIONS, EarthStationKeys
from zonecast.schema.declaration import Rules, key
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.study import Study
from zonecast.sharing.remedies.columns import JOINT_COLUMNS, REMEDY_COLUMNS
from zonecast.sharing.screening.columns import (
    BASE_STATIONS,
    CASE_COLUMNS,
    CHANNEL_COLUMNS,
    LINK_ENDS,
    LINKS,
    MARGIN_COLUMNS,
    PLOT_COLUMN,
    WORST_COLUMNS,
    WORST_PATHS,
)


class Screen(RemedyKeys, BorderKeys, SharedBandKeys, EarthStationKeys, Study):
    """Margin of every link and base station against one earth station, over terrain, by P.452.

    If the earth station receives, the interferers are the links' transmitters and the base
    stations. If it transmits, the victims are the links' receivers.
    """

    kind = "screen"
    title = "Link screening"
    answer = ("stations",)
    figures = ("screening.margin_db", "screening.failing_links")
    owner = "station"
    rules: ClassVar[Rules] = SCREENED_STATION_RULES
    products = (
        WORST_PATHS,
        LINKS,
        LINK_ENDS,
        BASE_STATIONS,
        a_layer(
            "stations",
            STATIONS.title,
            STATIONS.columns,
            margin_db=MARGIN_COLUMNS["margin_db"],
            verdict="met, exceeded or incomplete. Incomplete means that the assessed links pass, "
            "but some links could not be assessed.",
        ),
        a_table(
            "screening",
            "Summary",
            MARGIN_COLUMNS,
            PLOT_COLUMN,
            aggregate_levels="Levels of the criterion to which the two aggregate margins refer: "
            "all, or long term.",
            links="Number of usable links in the register.",
            overlapping_links="Number of links that overlap the station in frequency.",
            failing_links="Number of links that fail the criterion as a single entry.",
            sectors="Number of usable sectors, if base_stations is given.",
            failing_sectors="Number of sectors that fail the criterion as a single entry.",
            reported=False,
        ),
        a_table("cases", "Every link and sector that overlaps", CASE_COLUMNS, reported=False),
        a_table("worst_links", "The links that fail or have the least margin", WORST_COLUMNS),
        a_table("channels", "Margin across the band", CHANNEL_COLUMNS),
        a_table("remedies", "What would clear each link that fails", REMEDY_COLUMNS),
        a_table("joint_remedies", "What would clear all links together", JOINT_COLUMNS),
    )

    ground_m: float | None = key(
        None, "Height of the station's ground above sea level, where there is no dem.", -500, 9000,
        group="Station", label="Ground height",
    )  # fmt: skip
