"""Numbers, switches and lists as people type them. Each raises ValueError with the cause."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal

from zonecast.schema.units import UNITS, convertible, find_density_unit, find_unit, restate, squash

DecimalMark = Literal[".", ","]

_LONGEST = 80
_MINUS = str.maketrans(dict.fromkeys("−–—‒‑", "-"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([eE][+-]?\d+)? ?(.*)")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (".", ",", " '’")}
_TRUTH = dict.fromkeys(["true", "yes", "y", "on", "1"], True) | dict.fromkeys(
    ["false", "no", "n", "off", "0"], False
)


def tidy(text: str) -> str:
    """Text with its look-alike signs and spaces made ordinary."""
    text = " ".join(text.translate(_MINUS).translate(_FULL_WIDTH).split())
    if len(text) > _LONGEST:
        raise ValueError(f'"{text[:20]}…" is too long to be a number.')
    return text


def parse_number(text: str, unit: str | None = None, mark: DecimalMark | None = None) -> float:
    """A finite number in `unit`. The text may carry its own unit: "8475 MHz".

    `mark` is the decimal mark where it is known; it decides what "1,234" means.
    """
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", tidy(text).replace("º", "°")))
    digits = match and _plain_digits(match[2], mark)
    # A footnote's mark would become one more digit.
    if not match or not digits or re.search(r"\d[⁰¹²³⁴-⁹]", text):
        raise ValueError(f'"{text}" is not a number.')
    value = float(match[1] + digits + (match[3] or ""))
    if written := match[4]:
        own = find_density_unit(written) or find_unit(written)
        if not (own and unit and convertible(own, unit)):
            raise ValueError(
                f'"{text}" is not a number{f" in {UNITS[unit].symbol}" if unit else ""}.'
            )
        value = restate(value, own, unit)
    if not math.isfinite(value):
        raise ValueError(f'"{text}" is not a finite number.')
    return value


def _plain_digits(digits: str, mark: DecimalMark | None) -> str | None:
    """Digits with thousands separators removed and a decimal point; None if malformed."""
    last = max(".,", key=digits.rfind)
    if last not in digits:
        whole, fraction = digits, ""
    elif _GROUPED[last].fullmatch(digits) and (digits.count(last) > 1 or last != (mark or ".")):
        if digits.count(last) == 1 and (mark is None or last == "."):
            raise ValueError(
                f'"{digits}" could be {digits.replace(last, ".")} or {digits.replace(last, "")}. '
                "Write it without a thousands separator, and use one decimal mark throughout."
            )
        whole, fraction = digits, ""
    else:
        whole, _, fraction = digits.rpartition(last)
        if last in whole:
            return None
    if whole and not whole.isdigit():
        if not any(pattern.fullmatch(whole) for pattern in _GROUPED.values()):
            return None
        whole = re.sub(r"\D", "", whole)
    return f"{whole}.{fraction}" if (whole + fraction).isdigit() else None


def parse_flag(text: str) -> bool:
    """Read yes or no, however it is spelt."""
    if text.strip().lower() not in _TRUTH:
        raise ValueError(f'"{text}" is neither true nor false.')
    return _TRUTH[text.strip().lower()]


def split_list(text: str) -> list[str]:
    """Items apart by semicolons, else by commas, else (plain numbers only) by spaces."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    if ";" in text or "," in text:
        items = text.split(";" if ";" in text else ", " if re.search(r"\d,\d.*, ", text) else ",")
    else:
        items = text.split() if re.fullmatch(r"[-+−\d.\s]*", text) else [text]
    return [item.strip() for item in items if item.strip()]


def split_range(text: str, share_unit: bool) -> list[str]:
    """The two ends of "3700-4200 MHz" or "60W to 50E". Anything else is one item."""
    ends = re.split(r"\s+to\s+|(?<=[^\s(\[eE])\s*[-–—~]\s*(?=\d)", text.strip())
    if len(ends) != 2:
        return [text]
    if share_unit and ends[0][-1].isdigit() and (last := _NUMBER.fullmatch(ends[1])) and last[4]:
        ends[0] += f" {last[4]}"
    return ends


@lru_cache
def match_choice(text: str, choices: tuple[str, ...]) -> str | None:
    """The choice that the text spells, whatever its case and punctuation: "SA.509" is sa509."""
    spellings = squash(text), re.sub(r"^(itur|rr)?(app(endix)?)?", _short_prefix, squash(text))
    return next((choice for choice in choices if squash(choice) in spellings), None)


def _short_prefix(match: re.Match[str]) -> str:
    return "ap" if match[2] else ""
