"""Translates a selector's parameters to varsel_options. The engine judges their values."""
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import c_char_p, c_double, c_int64
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import text
from ._structs import Options

Columns = Sequence[int | str]
PerColumn = ArrayLike | Mapping[str, Any]

# The fields that scikit-learn's customs name otherwise.
PARAMETERS = {"count": "n_features_to_select", "threads": "n_threads"}

TEXTS = ("method", "backend")
SWITCHES = ("standardize", "lazy", "refine", "exact_limits", "force_gram")
COUNTS = ("count", "max_per_group", "threads")
POSITIVE = ("variance_target", "noise_variance", "budget", "forgetting_factor")
NOT_NEGATIVE = ("min_gain", "max_r_squared", "time_limit", "min_distance", "band_width")
COLUMN_LISTS = ("include", "exclude", "targets")


def translate(parameters: Mapping[str, Any], variables: int, names: Sequence[str] | None) -> Options:
    def given(*fields: str) -> Iterator[tuple[str, str, Any]]:
        named = ((field, PARAMETERS.get(field, field)) for field in fields)
        return ((field, name, parameters[name]) for field, name in named if parameters[name] is not None)

    fields: dict[str, Any] = {"variables": variables}
    if names is not None:
        fields["names"] = (c_char_p * variables)(*map(text, names))
    for field, name, value in given(*TEXTS):
        fields[field] = text(_of_type(name, value, str, "a string"))
    for field, name, value in given(*SWITCHES):
        fields[field] = bool(_of_type(name, value, (bool, np.bool_), "True or False"))

    # To the engine 0 means the default, so a zero is refused where it is senseless, and else goes as the least double.
    for field, name, value in given(*COUNTS):
        fields[field] = _not_zero(name, max(-sys.maxsize, min(sys.maxsize, _integer(name, value))))
    for field, name, value in given(*POSITIVE):
        fields[field] = _not_zero(name, float(_of_type(name, value, Real, "a number")))
    for field, name, value in given(*NOT_NEGATIVE):
        fields[field] = float(_of_type(name, value, Real, "a number")) or sys.float_info.min

    for field, name, value in given(*COLUMN_LISTS):
        columns = [_column(name, column, variables, names) for column in _items(name, value)]
        fields[field], fields[f"{field}_count"] = (c_int64 * len(columns))(*columns), len(columns)
    for field, name, value in given("weights", "costs", "positions"):
        cells = np.array(_per_variable(name, value, variables, names), dtype=np.float64, order="C")
        if field == "positions" and cells.ndim == 2 and 1 <= cells.shape[1] <= 3:
            fields["dimensions"] = cells.shape[1]
        elif cells.ndim != 1:
            raise ValueError(f"{name} cannot have the shape {cells.shape}.")
        fields[field] = (c_double * cells.size).from_buffer(cells.data)
    for field, name, value in given("groups"):
        labels = _per_variable(name, value, variables, names)
        fields[field] = (c_char_p * variables)(*(None if _is_absent(label) else text(str(label)) for label in labels))
    return Options(**fields)


@contextmanager
def errors_naming_parameters() -> Iterator[None]:
    """Turns the engine's options.count into n_features_to_select, and so on."""
    try:
        yield
    except ValueError as error:
        error.args = (re.sub(r"\boptions\.(\w+)", lambda field: PARAMETERS.get(field[1], field[1]), str(error)),)
        raise


def _of_type(name: str, value: Any, types: type | tuple[type, ...], expected: str) -> Any:
    if not isinstance(value, types):
        raise TypeError(f"{name} must be {expected}, not {value!r}.")
    return value


def _integer(name: str, value: Any) -> int:
    if isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, not {value}.")
    return int(_of_type(name, value, Integral, "an integer"))


def _not_zero(name: str, value: float) -> float:
    if value == 0:
        raise ValueError(f"{name} must be above 0, or None.")
    return value


def _items(name: str, value: Any) -> list[Any]:
    if isinstance(value, str) or not hasattr(value, "__len__"):
        raise TypeError(f"{name} must be a list, not {value!r}.")
    return list(value)


def _column(name: str, column: Any, variables: int, names: Sequence[str] | None) -> int:
    if isinstance(column, str):
        if names is None or column not in names:
            raise ValueError(f"{name} has {column!r}, but X has no column of that name.")
        return names.index(column)

    index = _integer(f"A column of {name}", column)
    if not 0 <= index < variables:
        raise ValueError(f"{name} has {index}, but the columns are 0 to {variables - 1}.")
    return index


def _per_variable(name: str, value: Any, variables: int, names: Sequence[str] | None) -> Any:
    """One entry for each column, in the columns' order. Entries that have names are matched by them."""
    if hasattr(value, "loc") and any(isinstance(label, str) for label in value.index):
        if not value.index.is_unique:
            raise ValueError(f"{name} has a name twice.")
        value = dict(zip(value.index, value.to_numpy()))

    if isinstance(value, Mapping):
        if names is None:
            raise ValueError(f"{name} goes by name, but the columns of X have no names.")
        for odd in sorted(set(names) ^ set(value), key=str):
            raise ValueError(f"{name} must name each column of X and no other, but only one of them has {odd!r}.")
        return [value[column] for column in names]

    entries = _items(name, value.to_numpy() if hasattr(value, "loc") else value)
    if len(entries) != variables:
        raise ValueError(f"{name} has {len(entries)} entries, but X has {variables} columns.")
    return entries


def _is_absent(label: Any) -> bool:
    """None, NaN or pandas's NA, which is not even unequal to itself."""
    return label is None or type(label).__name__ == "NAType" or bool(label != label)
