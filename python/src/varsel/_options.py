"""Translates a selector's parameters to varsel_options. The engine judges their values."""
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import c_char_p, c_int64
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._arrays import text
from ._structs import Options

Columns = Sequence[int | str]

# The fields that scikit-learn's customs name otherwise.
PARAMETERS = {"count": "n_features_to_select", "threads": "n_threads"}

TEXTS = ("method", "backend")
SWITCHES = ("standardize", "lazy", "refine", "exact_limits", "force_gram")
COUNTS = ("count", "threads")
AMOUNTS = ("variance_target", "noise_variance", "forgetting_factor", "max_r_squared", "time_limit")
LISTS = ("include", "exclude")

# To the engine 0 means the default, so here a true zero goes as the least double, and elsewhere it is refused.
MAY_BE_ZERO = ("max_r_squared", "time_limit")


def translate(parameters: Mapping[str, Any], variables: int, names: Sequence[str] | None) -> Options:
    options = Options(variables=variables)
    if names is not None:
        options.names = (c_char_p * variables)(*map(text, names))

    for field in TEXTS + SWITCHES + COUNTS + AMOUNTS + LISTS:
        name = PARAMETERS.get(field, field)
        value = parameters[name]
        if value is None:
            continue
        if field in TEXTS:
            value = text(_of_type(name, value, str, "a string"))
        elif field in SWITCHES:
            value = bool(_of_type(name, value, (bool, np.bool_), "True or False"))
        elif field in COUNTS:
            value = _not_zero(name, max(-sys.maxsize, min(sys.maxsize, _integer(name, value))))
        elif field in AMOUNTS:
            value = float(_of_type(name, value, Real, "a number"))
            value = value or sys.float_info.min if field in MAY_BE_ZERO else _not_zero(name, value)
        else:
            columns = [_column(name, column, variables, names) for column in _items(name, value)]
            setattr(options, f"{field}_count", len(columns))
            value = (c_int64 * len(columns))(*columns)
        setattr(options, field, value)
    return options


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
