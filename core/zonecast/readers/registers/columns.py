"""The columns of a register, and the headings that they go by."""

from typing import Any

from zonecast.schema.declaration import Key, column
from zonecast.schema.units import split_unit

ENDS = ("tx", "rx")
_OTHER_NAMES = {
    "tx": ("tx site", "a", "1", "site a", "site 1", "from", "start", "a end", "end 1", "near end"),
    "rx": ("rx site", "b", "2", "site b", "site 2", "to", "end", "b end", "end 2", "far end"),
}


def _at_each_end(name: str, *spellings: str, **details: Any) -> list[Key]:
    """Site A transmits to site B: "Lat A", "lat1" and "From latitude" all mean tx_lat."""
    words = (split_unit(name)[0], *spellings)
    return [
        column(
            f"{end}_{name}",
            aliases=tuple(
                pair
                for word in words
                for side in (end, *_OTHER_NAMES[end])
                for pair in (f"{side} {word}", f"{word} {side}")
            ),
            **details,
        )
        for end in ENDS
    ]


def _both(*words: str) -> tuple[str, ...]:
    return (*words, *(f"rx {word}" for word in words))


def _sent_from(end: str, word: str) -> tuple[str, ...]:
    """ "Power A", "Site A tx power" and "Power A-B"."""
    sides = (
        end,
        f"site {end}",
        f"{end} end",
        *{"a": ("ab", "go", "forward"), "b": ("ba", "return", "reverse")}[end],
    )
    return tuple(f"{side} {sent}{word}" for side in sides for sent in ("", "tx "))


COLUMNS = (
    column(
        "link", "text",
        aliases=(
            "name", "link name", "link id", "path name", "path id", "call sign", "licence number",
            "licence no", "licence", "licence id", "authorization number", "hop name", "id",
        ),
    ),
    *_at_each_end("lat", required=True),
    *_at_each_end("lon", required=True),
    *_at_each_end("height_m", "centerline", minimum=0, maximum=3000),
    *_at_each_end(
        "ground_m", "ground elevation", "ground height", "ground level", "site elevation",
        minimum=-500, maximum=9000,
    ),
    *_at_each_end("gain_dbi", minimum=-10, maximum=75),
    column(
        "freq_ghz", minimum=0.03, maximum=300,
        aliases=("tx freq", "centre freq", "center freq", "carrier freq", "assigned freq"),
        weak_aliases=_sent_from("a", "freq"),
    ),
    column(
        "bandwidth_mhz", above=0, maximum=20_000,
        aliases=("channel width", "channel bandwidth", "tx bandwidth", "occupied bandwidth"),
    ),
    column(
        "power_dbw", minimum=-200, maximum=60, aliases=("tx power",),
        weak_aliases=("max power", "max tx power", "output power", *_sent_from("a", "power")),
    ),
    column(
        "eirp_dbw", minimum=-200, maximum=110, aliases=("tx eirp", "max eirp"),
        weak_aliases=_sent_from("a", "eirp"),
    ),
    column(
        "rx_feeder_loss_db", minimum=0, maximum=300,
        aliases=(*_both("feeder loss", "line loss"), "rx loss", "rx losses"),
    ),
    column("rx_noise_temp_k", minimum=1, maximum=1e7, aliases=("noise temp",)),
    column("rx_noise_dbw", minimum=-200, maximum=-60, aliases=_both("noise", "noise power")),
    column("rx_noise_figure_db", minimum=0, maximum=40, aliases=_both("noise figure", "nf")),
    *_at_each_end("site", "site name", "name", "station", type="text"),
    column("polarization", "text"),
    *(column(f"{end}_pattern", "text") for end in ENDS),
    *_at_each_end("diameter_m", "dish diameter", "dish size", above=0, maximum=50),
    *_at_each_end("beamwidth_deg", above=0, maximum=360),
    column("beam_elevation_deg", minimum=-90, maximum=90),
    column("passive_end", "text", choices=("tx", "rx", "both")),
)  # fmt: skip
ROLE = column("role", "text", choices=("transmit", "receive", "both"))
# What each end has of its own.
OF_A_STATION = tuple(key.name[3:] for key in COLUMNS if key.name.startswith("tx_"))
# In a table with one link a row, these describe the direction from B to A.
RETURNS = {name: f"return_{name}" for name in ("freq_ghz", "power_dbw", "eirp_dbw")}
# Other ways to give a frequency. Each has a key of its own, as each means something else.
OTHER_FREQUENCIES = {
    "a_rx_freq_ghz": ("site a rx freq", "a end rx freq"),
    "b_rx_freq_ghz": ("site b rx freq", "b end rx freq"),
    "rx_freq_ghz": (),
    "duplex_freq_ghz": ("paired freq",),
}
# A row can do without these. Each is a second value of the key that it maps to.
SECONDARY = {back: name for name, back in RETURNS.items()}
SECONDARY |= dict.fromkeys(OTHER_FREQUENCIES, "freq_ghz")
# These may say whether a link is duplex, or something else: PTP, ACM.
KINDS_OF_LINK = ("link_type", "mode")
DIRECTION_COLUMNS = (
    column(
        "direction", "text",
        aliases=(
            "dir", "link direction", "path direction", "sens", "go return", "go or return",
            "forward return", "forward reverse",
        ),
    ),
    column("two_way", "text", aliases=("duplex", "bidirectional", "duplex mode", "simplex duplex")),
    *(column(name, "text") for name in KINDS_OF_LINK),
    *(
        column(
            RETURNS[key.name], minimum=key.minimum, maximum=key.maximum,
            aliases=_sent_from("b", split_unit(key.name)[0]),
        )
        for key in COLUMNS
        if key.name in RETURNS
    ),
    *(
        column(name, minimum=0.03, maximum=300, aliases=aliases)
        for name, aliases in OTHER_FREQUENCIES.items()
    ),
)  # fmt: skip
