"""Decodes text files however they were saved, within limits of size."""

import codecs
import gc
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from zonecast.base.errors import InputError
from zonecast.base.notices import warn

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 4_000_000_000
MAX_ROWS = 3_000_000
MAX_CELLS = 60_000_000
MAX_COLUMNS = 2000
MAX_CELL_CHARACTERS = 16_000_000

Sense = Callable[[str], int]  # how much of the top of a text is understood

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "gb18030", "cp932"]


def check_size(path: Path, label: str, limit: int = MAX_FILE_BYTES) -> None:
    """Refuse a file over a limit of size."""
    if (size := path.stat().st_size) > limit:
        raise InputError(
            f"the file is {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB.",
            where=label,
            code="limit",
        )


def check_rows(rows: int, label: str) -> None:
    """Refuse a table with too many rows."""
    if rows > MAX_ROWS:
        raise InputError(
            f"the file has more than the limit of {MAX_ROWS:,} rows. Split it.",
            where=label,
            code="limit",
        )


def check_cells(cells: int, label: str) -> None:
    """Refuse a table with too many cells."""
    if cells > MAX_CELLS:
        raise InputError(
            f"the file has more than the limit of {MAX_CELLS:,} cells. Split it.",
            where=label,
            code="limit",
        )


def check_columns(columns: int, label: str) -> None:
    """Refuse a table with too many columns."""
    if columns > MAX_COLUMNS:
        raise InputError(
            f"it has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. Delete those that the "
            "study does not need.",
            where=label,
            code="limit",
        )


def long_cell(where: str) -> InputError:
    """The refusal of a cell that is too long."""
    return InputError(
        f"a cell or line has more than the limit of {MAX_CELL_CHARACTERS:,} characters. Give such "
        "a large shape as a GIS file.",
        where=where,
        code="limit",
    )


def check_lines(text: str, label: str) -> None:
    """Refuse a line that is too long. Any such line holds one of the few places looked at."""
    for place in range(MAX_CELL_CHARACTERS, len(text), MAX_CELL_CHARACTERS):
        start, end = text.rfind("\n", 0, place) + 1, text.find("\n", place)
        if (len(text) if end < 0 else end) - start > MAX_CELL_CHARACTERS:
            row = text.count("\n", 0, start) + 1
            raise long_cell(f"{label}, row {row}")


def check_unpacked_size(archive: zipfile.ZipFile, label: str) -> None:
    """Refuse a ZIP that unpacks to too much.

    Each member is held to the limit of a file. None is ever read past its stated size.
    """
    sizes = [(member.filename, member.file_size, MAX_FILE_BYTES) for member in archive.infolist()]
    for name, size, limit in [("it", sum(s for _, s, _ in sizes), MAX_UNPACKED_BYTES), *sizes]:
        if size > limit:
            raise InputError(
                f"{name} unpacks to {size / 1e9:.2f} GB, and the limit is {limit / 1e9:g} GB.",
                where=label,
                code="limit",
            )


@contextmanager
def opened_zip(path: Path, label: str) -> Iterator[zipfile.ZipFile]:
    """Open a ZIP that is within the limits of size."""
    check_size(path, label)
    try:
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(archive, label)
            yield archive
    # RuntimeError is a password, or an unknown compression.
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(
            f"this ZIP cannot be unpacked: {error}.", where=label, code="unreadable"
        ) from None


@contextmanager
def paused_collector() -> Iterator[None]:
    """Pause the garbage collector.

    Searching millions of new rows for cycles would double the time that reading takes.
    """
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def read_text(
    path: Path, label: str, limit: int = MAX_FILE_BYTES, sense: Sense | None = None
) -> str:
    """A text file's content, with every line ending in \\n."""
    try:
        check_size(path, label, limit)
        return decode(path.read_bytes(), label, sense)
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}.", where=label, code="unreadable"
        ) from None


def decode(raw: bytes, label: str, sense: Sense | None = None) -> str:
    """Decode bytes as text, and say so if the encoding had to be guessed."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:400].count(0) > len(raw[:400]) / 4:
        encoding = "utf-16-le" if raw[1:400:2].count(0) > raw[:400:2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding or b"\0" in raw else _decode_legacy(raw, label, sense)
    if "\0" in text:
        raise InputError(
            "this is not a text file, or it is damaged.", where=label, code="unreadable"
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")
    return text if text.isascii() else unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def _decode_legacy(raw: bytes, label: str, sense: Sense | None) -> str:
    """No byte says which code page this is, so the guess is stated. Numbers do not depend on it."""
    sample = b"\n".join(islice((line for line in raw.splitlines() if not line.isascii()), 500))
    as_utf8 = sample.decode("utf-8", errors="replace")
    topics = _telling_code_pages(sample[:4000], sense) if sense else []
    if not topics and len(re.findall("[°-ž]", as_utf8)) >= as_utf8.count("\ufffd"):
        warn(
            "note",
            "stray_bytes",
            f"{label} is UTF-8 with stray bytes, which were read as code page cp1252.",
        )
        return re.sub(
            "[\udc80-\udcff]",
            lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", errors="replace"),
            raw.decode("utf-8", errors="surrogateescape"),
        )
    encoding = _code_page(sample)
    encoding = encoding if encoding in topics or not topics else topics[0]
    warn(
        "note",
        "code_page",
        f"{label} is not UTF-8, so it was read as code page {encoding}. "
        "If names look wrong, save it as UTF-8.",
    )
    return raw.decode(encoding, errors="replace")


def _telling_code_pages(top: bytes, sense: Sense) -> list[str]:
    """Those under which most headings make sense, if any does better than UTF-8."""
    pages = (*_CODE_PAGES, "koi8_r", "cp866", "cp850", "big5")
    scores = {page: sense(top.decode(page, errors="replace")) for page in pages}
    best = max(*scores.values(), sense(top.decode(errors="replace")) + 1)
    return [page for page in pages if scores[page] == best]


def _code_page(sample: bytes) -> str:
    if _reads_as_western(sample):
        return "cp1252"
    if re.fullmatch(rb"(?:[\0-\x7f]|[\xa1-\xd7][\xa1-\xfe])*+", sample):  # common hanzi only
        hangul = re.fullmatch(rb"(?:[\0-\x7f]*+[\xb0-\xc8][\xa1-\xfe]){20,}+[\0-\x7f]*", sample)
        return "cp949" if hangul else "gb18030"
    from charset_normalizer import from_bytes

    # Rows of figures would drown the few words that tell.
    words = b" ".join(cell for cell in re.split(rb"[,;\t\n]", sample) if not cell.isascii())
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _reads_as_western(sample: bytes) -> bool:
    """Detectors guess wildly from a few accents; other code pages read as Western give debris."""
    text = sample.decode("cp1252", errors="replace")
    return not re.search(
        r"\ufffd|[À-ÿ]{3}|[^\W\d][³¹¿£¥¯œŒŸ][^\W\d]|[\x80-\xbf]{3}|[¡-¯][À-ÿ]{2}", text
    )
