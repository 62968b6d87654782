"""The declaration of `screen`."""

from zonecast.scene.shared_band.keys import SharedBandKeys
from zonecast.scene.station.keys import STATIONS, EarthStationKeys
from zonecast.schema.result import a_table
from zonecast.schema.study import Study
from zonecast.sharing.screening.products import LINK_ENDS, LINKS, MARGIN_COLUMNS, WORST_COLUMNS


class Screen(SharedBandKeys, EarthStationKeys, Study):
    """Margin of every link of a register against one earth station, over terrain, by P.452.

    A receiving station is protected from the links' transmitters, and the links' receivers from
    a transmitting station.
    """

    kind = "screen"
    title = "Link screening"
    products = (
        LINKS,
        LINK_ENDS,
        STATIONS,
        a_table(
            "screening",
            "Summary",
            MARGIN_COLUMNS,
            links="Number of usable links in the register.",
            overlapping_links="How many of them overlap the station in frequency.",
            failing_links="How many fail the criterion on their own.",
            reported=False,
        ),
        a_table("worst_links", "The links with the least margin", WORST_COLUMNS),
    )
