"""What every study declares, whatever it is about."""

import inspect
from typing import ClassVar

from zonecast.schema.declaration import (
    Keys,
    key,
)
from zonecast.schema.result import Product
from zonecast.schema.source import Source


class Study(Keys):
    """Base of every study. A subclass's docstring is its help: a summary, then any detail."""

    kind: ClassVar[str]
    title: ClassVar[str]
    products: ClassVar[tuple[Product, ...]] = ()

    name: str | None = key(
        None, "Name shown in every output.", group="Study", essential=True,
        aliases=("station", "station name", "site", "site name"),
    )  # fmt: skip
    rows: Source | None = key(
        None,
        "Table or point layer with one run in each row; its columns supply keys.",
        group="Study",
        file="points",
    )

    @classmethod
    def description(cls) -> str:
        return inspect.cleandoc(cls.__doc__ or "")
