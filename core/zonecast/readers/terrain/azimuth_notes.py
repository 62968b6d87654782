"""What the notes and headings of a horizon, a mask or shields say of their azimuths."""

import re

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.readers.tables.matching import speak_of_magnetic_north
from zonecast.readers.tables.table import Table

_POINTS = {
    0: "north|norden|nord|norte|север[а]?|北",
    90: "east|osten|ost|este|est|восток[а]?|东",
    180: "south|süden|sueden|süd|sued|sud|sur|юг[а]?|南",
    270: "west|westen|ouest|oeste|запад[а]?|西",
}
_LETTERS = dict(zip(_POINTS, "nesw", strict=True))
_POINT = "|".join([*_POINTS.values(), *_LETTERS.values()])
_NOT_NORTH = "|".join(words for bearing, words in _POINTS.items() if bearing)

_ANGLE = r"(?<![\d.])(?P<angle>[-−+]?(?:0|90|180|270|360))(?:\.0+)?(?!\.?\d)"
_IS = r"(?:=|:|is|at|ist|im|au|al|为)"
_PAIRS = (  # "0° = south", and "south = 0°"
    re.compile(
        rf"{_ANGLE} ?(?:°|deg\w*|grad)? ?{_IS} ?(?:due |the |正)?(?P<point>{_POINT})\b(?!-| of)"
    ),
    re.compile(rf"(?<![a-zà-я'’/-])(?P<point>{_POINT}) ?(?:{_IS} ?){{1,2}}{_ANGLE}(?! ?k?m\b)"),
)
_FROM = (
    r"(?:(?<!north )\b(?:from|von|vom|ab|depuis|partir d[eu]|desde|от) "
    r"(?:the |due |true |le |l['’]|el |точки )?|[从自由]正?)"
)
_FROM_ELSEWHERE = (
    rf"{_FROM}(?P<point>{_NOT_NORTH})(?![a-zà-я])"
    r"(?![ -](?:mast|tower|side|roof|corner|end|wall|edge|gate|dish|antenna|building|pad))"
)
_ANTICLOCKWISE = (
    r"(?:(?:counter|anti)[- ]?clock[- ]?wise|\bccw\b|gegen den uhrzeiger|gegenuhrzeiger"
    r"|anti-?hora[ir]|sens trigo|sens inverse des aiguilles|против часовой|逆时针)"
)
_OF_AZIMUTHS = r"(?:azimut|acimut|азимут|方位|bearing|angle|degree|measured|counted|clockwise)"
# A direction that ends its phrase is a point of the compass, and no part of the site.
_ENDS = rf"(?= ?(?:$|[.,;:)(]|through|via|towards?|über|vers|hacia|clockwise|{_ANTICLOCKWISE}))"
_SURELY_TURNED = re.compile(
    rf"{_OF_AZIMUTHS}.*{_FROM_ELSEWHERE}{_ENDS}|{_ANTICLOCKWISE} from"
    rf"|(?:azimuth|bearing)s?\W+(?:(?:are|is|run|increase|measured|counted)s? )*{_ANTICLOCKWISE}",
    re.MULTILINE,
)
_PERHAPS_TURNED = re.compile(rf"{_FROM_ELSEWHERE}|{_ANTICLOCKWISE}")
_FROM_SOUTH = re.compile(rf"{_OF_AZIMUTHS}.*(?=from (?:the )?south\b){_FROM_ELSEWHERE}")


def azimuth_offset_deg(table: Table, key: str) -> float:
    """What to add to a table's azimuths, so that they run clockwise from true north.

    A note that counts them in a way that cannot be converted stops the run.
    """
    headings = [heading for name, heading in table.headings.items() if "azimuth" in name]
    lines = [" ".join(line.lower().split()) for line in [*table.title.split("\n"), *headings]]
    notes = "\n".join(lines)
    if speak_of_magnetic_north(lines):
        raise _refusal("magnetic north", key, table.label)
    pairs = [pair for pattern in _PAIRS for pair in pattern.finditer(notes)]
    offsets = {_offset_deg(pair) for pair in pairs}
    # Programs that count from the south differ in which way they turn, so east or west must show.
    if offsets == {180} and any(_bearing_deg(pair["point"]) % 180 for pair in pairs):
        warn(
            "note",
            "azimuths_from_south",
            f"{table.label} says that south is 0° and west is 90°, so 180° is added to each "
            "azimuth.",
        )
        return 180
    turned = next(filter(_offset_deg, pairs), None)
    if turned := turned or _SURELY_TURNED.search(notes) or _FROM_SOUTH.search(notes):
        raise _refusal(f'"{turned[0][-80:]}"', key, table.label)
    if turned := _PERHAPS_TURNED.search(notes):
        warn(
            "risk",
            "azimuths_may_be_turned",
            f'A note in {table.label} says "{turned[0]}". Its azimuths are read as clockwise from '
            "true north. If they are counted in another way, convert them.",
        )
    return 0


def _bearing_deg(point: str) -> int:
    return next(b for b, words in _POINTS.items() if re.fullmatch(f"{words}|{_LETTERS[b]}", point))


def _offset_deg(pair: re.Match[str]) -> int:
    return (_bearing_deg(pair["point"]) - int(pair["angle"].replace("−", "-"))) % 360


def _refusal(words: str, key: str, label: str) -> InputError:
    problem = (
        f"a note or a heading in it speaks of {words}. Give azimuths clockwise from true north, "
        "and remove those words."
    )
    return InputError(problem, key, label, code="ambiguous")
