"""Estimating every variable from the picks."""
import os
from ctypes import byref, c_double
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Doubles, FilePath, Indices, numbers, text, view
from ._library import Handle, call, export, make
from ._structs import ModelInfo


class Model:
    """Estimates every variable from the picks by least squares, in the data's own units.

    Take one from ``VariableSelector.model_`` or ``Model.load``. It never changes. Its picks are in the order picked,
    as in the ``varsel`` command. If the model and a DataFrame both have names, they must agree.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    @classmethod
    def load(cls, path: FilePath) -> "Model":
        """Reads a model that this package or the command saved, in this or any earlier release."""
        return cls(make("model_load", text(os.fspath(path))))

    def save(self, path: FilePath) -> None:
        """Writes the model as the command's JSON. The file is replaced whole or not at all."""
        call("model_save", self._handle, text(os.fspath(path)))

    @property
    def indices(self) -> Indices:
        """The picked columns, in the order picked."""
        return self._copy("indices", self._info.picks)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of all the variables: v1, v2 and so on if they had none."""
        return tuple(name.decode() for name in self._info.names[:self._info.variables])

    @property
    def variance_explained(self) -> float:
        """The percentage of the training data's variance that the picks explain."""
        return float(self._info.variance_explained)

    @property
    def means(self) -> Doubles:
        """Each variable's mean."""
        return self._copy("means", self._info.variables)

    @property
    def standard_deviations(self) -> Doubles:
        """Each variable's standard deviation."""
        return self._copy("standard_deviations", self._info.variables)

    @property
    def r_squared(self) -> Doubles:
        """The share of each variable's variance that the picks explain, from 0 to 1."""
        return self._copy("r_squared", self._info.variables)

    @property
    def residual_standard_deviations(self) -> Doubles:
        """The standard deviation of each variable's error."""
        return self._copy("residual_standard_deviations", self._info.variables)

    @property
    def coefficients(self) -> Doubles:
        """For each pick, how much every variable's estimate rises with one unit of it."""
        return self._copy("coefficients", self._info.picks, self._info.variables)

    @property
    def weights(self) -> Doubles | None:
        """How much each variable counts in the variance explained; None if all have weight 1."""
        return self._copy("weights", self._info.variables) if self._info.weights else None

    @property
    def bands(self) -> list[Indices] | None:
        """For each pick, the columns that it is the mean of; None if every pick is a single column."""
        if not self._info.band_sizes:
            return None
        ends = np.cumsum(self._copy("band_sizes", self._info.picks))
        return np.split(self._copy("band_members", ends[-1]), ends[:-1])

    def transform(self, X: ArrayLike) -> Doubles:
        """The picks of each row: their columns, or the means of their bands."""
        return self._map("model_transform", self._rows(X), self._info.picks)

    def reconstruct(self, picked: ArrayLike, allow_gaps: bool = False) -> Doubles:
        """Every variable of each row, from its picks. With ``allow_gaps``, NaN is a failed sensor and no error."""
        function = "model_reconstruct_with_gaps" if allow_gaps else "model_reconstruct"
        return self._map(function, self._rows(picked, only_picks=True), self._info.variables)

    def score(self, X: ArrayLike) -> float:
        """The percentage of these rows' variance about the model's means that it explains from their picks."""
        percent = c_double()
        call("model_score", self._handle, view(self._rows(X)), byref(percent))
        return percent.value

    def calibrate(self, normal: ArrayLike, false_alarm_rate: float = 0.01, only_picks: bool = False) -> "Model":
        """A copy whose monitors take their limits from rows known to be normal. Saving it saves the limits.

        The rows should not be the training rows, and should number at least 3 / false_alarm_rate.
        """
        rows = view(self._rows(normal, only_picks))
        return Model(make("model_calibrate", self._handle, rows, int(only_picks), float(false_alarm_rate)))

    def __repr__(self) -> str:
        return f"<Model: {self._info.picks} of {self._info.variables} variables, {self.variance_explained:.4f}%>"

    def __getstate__(self) -> bytes:
        return export("model_export", self._handle)

    def __setstate__(self, json: bytes) -> None:
        self._handle = make("model_import", json, len(json))

    @cached_property
    def _info(self) -> ModelInfo:
        info = ModelInfo()
        call("model_describe", self._handle, byref(info))
        return info

    def _copy(self, field: str, *shape: int) -> NDArray[Any]:
        return np.ctypeslib.as_array(getattr(self._info, field), shape).copy()

    def _rows(self, X: ArrayLike, only_picks: bool = False) -> NDArray[Any]:
        given = list(getattr(X, "columns", ()))
        if any(isinstance(name, str) for name in given) and self._has_names:
            expected = [self.names[index] for index in self.indices] if only_picks else self.names
            for column, (name, own) in enumerate(zip(given, expected)):
                if name != own:
                    raise ValueError(f"Column {column} is named {name!r}, but the model has {own!r} there.")
        return numbers(X)

    @cached_property
    def _has_names(self) -> bool:
        return any(name != f"v{number}" for number, name in enumerate(self.names, 1))

    def _map(self, function: str, rows: NDArray[Any], columns: int) -> Doubles:
        result = np.empty((len(rows), columns))
        call(function, self._handle, view(rows), result, result.size)
        return result
