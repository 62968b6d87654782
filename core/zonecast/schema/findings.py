"""Positions, percentages and margins, as findings and messages give them."""

from zonecast.schema.columns import quantity


def lon_words(lon: float) -> str:
    """A longitude in words: "4.5° W"."""
    return f"{abs(lon):g}° {'W' if lon < 0 else 'E'}"


def position_words(lat: float, lon: float) -> str:
    """A position in words: "40.45° N, 4.37° W"."""
    return f"{abs(lat):.2f}° {'S' if lat < 0 else 'N'}, {abs(lon):.2f}° {'W' if lon < 0 else 'E'}"


def dms_words(degrees: float, sides: str) -> str:
    """ "4° 22′ 03.0″ W", where `sides` is "NS" or "EW"."""
    minutes, tenths = divmod(round(abs(degrees) * 36_000), 600)
    return f"{minutes // 60}° {minutes % 60:02}′ {tenths / 10:04.1f}″ {sides[int(degrees < 0)]}"


def percent_words(value_pct: float) -> str:
    """A percentage to three figures, or to the unit from 1,000 % up."""
    if value_pct >= 1000:
        return f"{value_pct:.0f} %"  # "4,021 %" would read as four where commas are decimal
    return quantity(float(f"{value_pct:.3g}"), "value_pct")


def bandwidth_words(width_hz: float) -> str:
    """A bandwidth in the unit that suits it: "1 Hz", "4 kHz", "1 MHz"."""
    scale, unit = (
        (1e6, "MHz") if width_hz >= 1e6 else (1e3, "kHz") if width_hz >= 1e3 else (1, "Hz")
    )
    return f"{width_hz / scale:g} {unit}"


def rounded_db(margin_db: float) -> float:
    """A margin to 0.1 dB, unless that would round a failure into a pass."""
    return round(margin_db, 1) if abs(margin_db) >= 0.05 else margin_db


def judged(margin_db: float) -> str:
    """A margin as a finding: "Met, with 3 dB to spare" or "Exceeded by 3 dB"."""
    if margin_db == float("inf"):
        return "Met, with no interference"
    amount = quantity(abs(margin_db), "margin_db")
    return f"Met, with {amount} to spare" if margin_db >= 0 else f"Exceeded by {amount}"
