"""Array types for numeric code, which takes a scalar or an array alike."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Shapes: TypeAlias = NDArray[Any]  # of shapely geometries
Bools: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = float | Floats
Terms: TypeAlias = dict[str, Numbers]  # by symbol. A formula fills one in, to show its working


def floats(values: Any) -> Floats:
    """Convert to an array of float64."""
    return np.asarray(values, dtype=np.float64)
