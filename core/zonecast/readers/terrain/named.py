"""Terrain that is named and not given as a file, and where it comes from. Nothing here is heavy."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from zonecast.readers.network import offline
from zonecast.schema.source import Source


class Product(NamedTuple):
    metres: int
    rows: int  # of a tile
    tile_mb: float  # of a typical one on land
    tiles: int  # in the publisher's list

    @property
    def title(self) -> str:
        return f"Copernicus GLO-{self.metres}"

    @property
    def bucket(self) -> str:
        return f"copernicus-dem-{self.metres}m"

    @property
    def notices(self) -> tuple[str, str]:
        """The words that the licence asks for."""
        name = f"Copernicus WorldDEM{'™' * (self.metres == 90)}-{self.metres}"
        return (
            f"produced using {name} © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH "
            "2014-2018 provided under COPERNICUS by the European Union and ESA; "
            "all rights reserved",
            "The organisations in charge of the Copernicus programme by law or by delegation do "
            f"not incur any liability for any use of the {name}",
        )


GLO_90, GLO_30 = Product(90, 1200, 4.0, 26_475), Product(30, 3600, 35.0, 26_450)
PRODUCTS = {"copernicus": GLO_90, "copernicus30": GLO_30}
MOST_DOWNLOAD_GB = 2.0


@dataclass(frozen=True)
class Supply:
    """The user's environment, taken once so that it also holds on the workers of a cluster."""

    mirror: str = ""
    cache: str = ""
    offline: bool = False

    @classmethod
    def from_environment(cls) -> "Supply":
        mirror, cache = (
            os.environ.get(f"ZONECAST_{n}", "").strip() for n in ("TERRAIN_URL", "CACHE")
        )
        return cls(
            mirror.rstrip("/"), cache and str(Path(cache).expanduser().absolute()), offline()
        )

    def url(self, product: Product, name: str) -> str:
        if self.mirror:
            return f"{self.mirror}/{product.bucket}/{name}"
        return f"https://{product.bucket}.s3.amazonaws.com/{name}"

    def folder(self, product: Product) -> Path:
        from platformdirs import user_cache_path

        root = Path(self.cache) if self.cache else user_cache_path("zonecast", appauthor=False)
        return root / product.bucket


@dataclass(frozen=True)
class NamedDem(Source):
    """A source with no file. Its label is a key of PRODUCTS."""

    supply: Supply = Supply()

    def describe(self) -> str:
        return self.label


def forms(key: str) -> str:
    """What dem or clutter takes, for the end of an error."""
    named = ', or "copernicus" to fetch the terrain' * (key == "dem")
    return f"Give a grid of heights (GeoTIFF, HGT, DTED, ASC, VRT), a folder or ZIP of them{named}."


def named_or_file(word: str, folders: tuple[Path, ...]) -> Source:
    """The terrain that a word such as "copernicus" stands for.

    A file or folder of that name wins, unless it holds the results of a run.
    """
    for folder in folders or (Path(),):
        if (folder / word).exists() and not (folder / word / "run.json").exists():
            return Source.of(word, "dem", (folder,))
    return NamedDem(word.lower(), supply=Supply.from_environment())
