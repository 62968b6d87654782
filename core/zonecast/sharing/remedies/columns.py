"""The columns of the tables of remedies."""

UNITS = {"power": "dB", "channel": "GHz", "elevation": "°", "shield": "m"}
REMEDY_COLUMNS = {
    "link": "A link or sector that fails. It has a row for each remedy, and any one remedy is "
    "enough.",
    "remedy": "Type of remedy. power is the smallest reduction of the interferer's power. channel "
    "is the nearest centre frequency at which the link passes. elevation is the lowest elevation "
    "at which the station may point. shield is the minimum height of a wall across the path, above "
    "the ground at its foot.",
    "value": "Value of the remedy. It is blank if no remedy of this type would make the link pass.",
    "unit": "dB, GHz, ° or m.",
    "margin_db": "Margin of this link with the remedy, found by screening it again.",
    "aggregate_margin_db": "The station's margin against all links together, once every failing "
    "link has its remedy of this kind.",
    "from_azimuth_deg": "Azimuth at which the shield starts.",
    "to_azimuth_deg": "Azimuth at which the shield ends, clockwise.",
    "distance_m": "Distance from the antenna to the shield.",
    "note": "Why there is no such remedy, or a caution about it.",
    "row": "Row of the link in its table. It identifies links that have the same name.",
}
JOINT_COLUMNS = {
    "remedy": "Type of remedy. power is the same reduction in the power of every interferer. "
    "elevation is the lowest elevation at which the station may point.",
    "value": "Smallest value with which every link passes, and so does their aggregate. It is "
    "blank if there is none.",
    "unit": "dB or °.",
    "margin_db": "Margin of the station with the remedy, found by screening it again.",
    "note": "Why there is no such remedy.",
}
