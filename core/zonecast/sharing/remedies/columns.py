"""The columns of the tables of remedies."""

UNITS = {"power": "dB", "channel": "GHz", "elevation": "°", "shield": "m"}
REMEDY_COLUMNS = {
    "link": "A link or sector that fails. It has a row for each remedy, and each is enough alone.",
    "remedy": "power: the least cut in the interferer's power. channel: the nearest centre "
    "frequency that clears the link. elevation: how low the station may point. shield: the least "
    "height of a wall across the path, above the ground at its foot.",
    "value": "The remedy's size. Blank if none of this kind would clear the link.",
    "unit": "dB, GHz, ° or m.",
    "margin_db": "The margin that it leaves this link, found by screening it again.",
    "aggregate_margin_db": "The station's margin against all links together, once every failing "
    "link has its remedy of this kind.",
    "from_azimuth_deg": "Of a shield: the azimuth at which it starts.",
    "to_azimuth_deg": "Where it ends, clockwise.",
    "distance_m": "Its distance from the antenna.",
    "note": "Why there is no such remedy, or what to beware of.",
    "row": "The link's row in its table, which tells namesakes apart.",
}
JOINT_COLUMNS = {
    "remedy": "power: the same cut in every interferer's power. elevation: how low the station may "
    "point.",
    "value": "The least that clears every link, and their sum. Blank if none would.",
    "unit": "dB or °.",
    "margin_db": "The station's margin with it, found by screening it again.",
    "note": "Why there is no such remedy.",
}
