"""Checks and broadcasts the arguments of the public models."""

import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, listing
from zonecast.schema.declaration import Key

Arrays = Mapping[str, NDArray[Any]]


def numbers(
    name: str, values: ArrayLike, minimum: float | None = None, maximum: float | None = None,
    above: float | None = None,
) -> Floats:  # fmt: skip
    """An argument as finite numbers within a range. `above` is a minimum that is not allowed."""
    if hasattr(values, "unit"):  # NumPy would drop it, and take 4,000 MHz for 4,000 GHz
        raise InputError(
            "give plain numbers, in the unit that ends its name.", name, code="bad_value"
        )
    try:
        array = floats(values)
    except (TypeError, ValueError):
        raise InputError(
            "it must be a number, or an array of them.", name, code="bad_value"
        ) from None
    if not np.isfinite(array).all():
        raise InputError("it has a value that is missing or not finite.", name, code="bad_value")
    key = Key("", minimum=minimum, maximum=maximum, above=above).named(name)
    if (bad := array[key.out_of_range(array)]).size:
        raise InputError(key.range_problem(float(bad[0])), name, code="out_of_range")
    return array


def words(name: str, values: ArrayLike, choices: Collection[str]) -> NDArray[np.str_]:
    """An argument as names among some choices, whatever their case and punctuation."""
    key, array = Key("", choices=(*choices,)).named(name, "text"), np.asarray(values, dtype=str)
    distinct, which = np.unique(array, return_inverse=True)
    try:
        return np.array([key.parse(each) for each in distinct], dtype=str)[which].reshape(
            array.shape
        )
    except ValueError as error:
        raise InputError(str(error), name, code="bad_value") from None


def word(name: str, value: str, choices: Collection[str]) -> str:
    """An argument as one name among some choices."""
    if np.ndim(value):
        raise InputError("it must be a single name.", name, code="bad_value")
    return str(words(name, value, choices))


def common_shape(arrays: Arrays) -> tuple[int, ...]:
    """The shape to which the arguments broadcast."""
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = listing([f"{name} {a.shape}" for name, a in arrays.items() if a.ndim], 12)
        raise InputError(f"these shapes do not broadcast: {shapes}.", code="bad_shape") from None


def combinations(arrays: Collection[NDArray[Any]], shape: tuple[int, ...]) -> Ints:
    """For each element of the flattened shape, the number of its combination of values."""
    number = np.zeros(int(np.prod(shape)), dtype=np.int64)
    for array in (array for array in arrays if array.size > 1):
        distinct, which = np.unique(array, return_inverse=True)
        own = np.broadcast_to(which.reshape(array.shape), shape).ravel()
        number = np.unique(number * len(distinct) + own, return_inverse=True)[1]
    return number


def groups(number: Ints) -> list[Ints]:
    """The places of the elements that have each number."""
    order = np.argsort(number, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(number[order])) + 1) if len(order) else []


def evaluate(model: Callable[..., Floats], arrays: Arrays, settings: Arrays) -> Floats:
    """Call a model once for each combination of `settings`, which it takes as single values.

    It takes the `arrays` flattened. Scalar arguments give a scalar.
    """
    shape = common_shape({**arrays, **settings})
    flat = {k: np.broadcast_to(v, shape).ravel() for k, v in {**arrays, **settings}.items()}
    values = np.empty(int(np.prod(shape)))
    with _as_warnings():
        for group in groups(combinations(settings.values(), shape)):
            single = {name: flat[name][group[0]].item() for name in settings}
            values[group] = model(**{name: flat[name][group] for name in arrays}, **single)
    shaped: Floats = values.reshape(shape)[()]
    return shaped


@contextmanager
def _as_warnings() -> Iterator[None]:
    with collecting() as noticed:
        yield
    for notice in noticed.warnings:
        warnings.warn(notice.message, stacklevel=5)  # the line that called the public function
