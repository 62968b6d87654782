"""What every study declares, whatever it is about."""

import inspect
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar

from zonecast.schema.declaration import key
from zonecast.schema.keyset import Keys
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.result import Product
from zonecast.schema.source import Source

_TABLES = ("table", "points", "lines", "layer")
_SOMETIMES_TABLES = ("borders", "fs_pattern")


class Study(Keys):
    """Base of every study. A subclass's docstring is its help: a summary, then any detail."""

    kind: ClassVar[str]
    title: ClassVar[str]
    products: ClassVar[tuple[Product, ...]] = ()
    answer: ClassVar[tuple[str, ...]] = ()  # the layers of its main answer
    figures: ClassVar[tuple[str, ...]] = ()  # that sum up a run, each as "product.column"

    name: str | None = key(
        None, "Name shown in every output.", group="Study", essential=True,
        aliases=("station", "station name", "site", "site name"),
    )  # fmt: skip
    rows: Source | None = key(
        None,
        "Table or point layer for several runs at once. Each row is one run, and the columns give "
        "its keys.",
        group="Study",
        file="points",
        label="Several at once, from a table",
    )
    columns: dict[str, str] | None = key(
        None,
        'Columns of a table that give each key, by heading or by number, such as {lat = "Breite '
        'A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of '
        "the study.",
        group="Study",
        label="Column headings",
    )
    sweep: dict[str, Any] | None = key(
        None,
        "Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several "
        "keys, every combination is run. The table named sweep and a chart in the report show the "
        "main figures.",
        group="Study",
        label="Values to sweep",
        of_lists=True,
    )

    @classmethod
    def description(cls) -> str:
        return inspect.cleandoc(cls.__doc__ or "")

    @classmethod
    def has_station(cls) -> bool:
        """Whether the study is about an earth station, and so takes `[station]`."""
        return any(key.owner == "station" for key in cls.declared().values())

    @classmethod
    def input_labels(cls, inputs: Mapping[str, object], given: Collection[str]) -> dict[str, str]:
        """The label of each input that applies, and of any other that was `given` all the same."""
        unused = cls.unused_among(inputs).keys() - {*given}
        keys = (key for name, key in cls.declared().items() if inputs.get(name) is not None)
        return {key.name: key.label for key in keys if key.name not in unused}

    @classmethod
    def tables_among(cls, values: Mapping[str, object]) -> set[str]:
        """The keys whose values may be read as tables."""
        return {
            name
            for name, value in values.items()
            if isinstance(value, Source)
            and (cls.declared()[name].file in _TABLES or name in _SOMETIMES_TABLES)
        }

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Tables that are read inside this block go by the study's `columns`."""
        tables = self.tables_among(vars(self)) - {"rows"}
        taken = dict.fromkeys(self.rows.took, "rows") if self.rows else {}
        # Each of several rows may name tables of its own, which need only some of the entries.
        strict = not (self.rows and self.rows.names_tables)
        with naming_columns(self.columns, tables, taken, strict) as named:
            yield
            named.settle()
