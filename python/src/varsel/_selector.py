"""The scikit-learn selector."""
import warnings
from ctypes import byref, c_double, c_int64
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import validation

from ._arrays import AS_NUMBERS, Doubles, Indices, numbers, unmasked, view
from ._library import Handle, call, interruptibly
from ._model import Model
from ._moments import Moments
from ._options import Columns, PerColumn, errors_naming_parameters, translate
from ._structs import Data, Options, Selection

# A method before scikit-learn 1.6, and a function since.
_validate_data = getattr(validation, "validate_data", None) or BaseEstimator._validate_data


class VariableSelector(SelectorMixin, BaseEstimator):
    """Picks the few columns that explain the most variance in all the others.

    Parameters
    ----------
    n_features_to_select : int, optional
        Stop at this many picks. More than the rank of X is no error.
    variance_target : float, optional
        Stop at the first pick that explains this *percentage* of the variance.
    min_gain : float, optional
        Stop before a pick that would add fewer percentage points. With none of these three, the target is 99.
    method : {"fsca", "lazy-fsca", "fos-mod", "pfs", "itfs", "fsfp-fsca", "ufs", "optimal"}
    standardize : bool
        Let every column count alike. Columns are always centred.
    lazy : bool
        Rescore only the most promising candidates.
    refine : bool
        Afterwards, swap picks for better ones until no swap helps.
    include, exclude : list of int or str, optional
        Columns that are taken first; columns that are never picked, but still explained.
    weights : array-like or dict, optional
        How much each column counts. Like costs, groups and positions, it has an entry for every column; a dict, or a
        pandas object with names, is matched by name.
    targets : list of int or str, optional
        Columns to predict. They alone are explained, and are never picked.
    costs, budget : optional
        Each column's cost, and the most that the picks may cost together.
    groups, max_per_group : optional
        Each column's group, or None; and the most picks from any one group.
    positions : array-like or dict, optional
        One to three coordinates for each column. By default, the number in its label, or else its index.
    min_distance : float, optional
        The least distance between two picks.
    band_width : float, optional
        Pick bands: band i is the mean of the columns within half this width of column i. ``transform`` gives the means.
    max_r_squared : float, optional
        For "ufs": discard columns whose R² against the picks is above this.
    noise_variance : float, optional
        For "itfs": what is added to the diagonal of the correlations; 1e-6 by default.
    time_limit : float, optional
        For "optimal": the seconds to search; 10 by default.
    forgetting_factor : float, optional
        For ``partial_fit``: 1 - 1/n follows about the last n rows.
    exact_limits : bool
        Make a monitor's theoretical limit for Q exact on large data too, where it is otherwise estimated.
    force_gram : bool
        Compute the whole Gram matrix, even where bounds could avoid it. The picks are the same.
    backend : {"simd", "blas", "mkl"}
    n_threads : int, optional
        One for each processor by default.

    Attributes
    ----------
    indices_ : ndarray of int
        The picked columns, in the order picked.
    variance_explained_ : ndarray of float
        The percentage explained after each pick.
    variance_uncertainty_ : float
        The points by which rounding may have moved those. It matters only for nearly dependent picks from partial_fit.
    stop_reason_ : str
        Why there are no more picks: "count", "variance", "min-gain", "constrained" or "exhausted".
    cost_ : float
        The picks' total cost; 0 without costs.
    is_proven_optimal_ : bool
        Whether "optimal" finished its search.
    route_ : str
        How the scores were bounded: "gram", "sketch" or "screen".
    exact_columns_ : int
        How many columns of the Gram matrix were computed.
    model_ : Model
        Estimates every column from the picks, and can be saved for the command.
    n_samples_seen_, n_features_in_, feature_names_in_
        As in scikit-learn.
    """

    def __init__(
        self,
        n_features_to_select: int | None = None,
        *,
        variance_target: float | None = None,
        min_gain: float | None = None,
        method: str = "fsca",
        standardize: bool = False,
        lazy: bool = False,
        refine: bool = False,
        include: Columns | None = None,
        exclude: Columns | None = None,
        weights: PerColumn | None = None,
        targets: Columns | None = None,
        costs: PerColumn | None = None,
        budget: float | None = None,
        groups: PerColumn | None = None,
        max_per_group: int | None = None,
        positions: PerColumn | None = None,
        min_distance: float | None = None,
        band_width: float | None = None,
        max_r_squared: float | None = None,
        noise_variance: float | None = None,
        time_limit: float | None = None,
        forgetting_factor: float | None = None,
        exact_limits: bool = False,
        force_gram: bool = False,
        backend: str = "simd",
        n_threads: int | None = None,
    ) -> None:
        self.n_features_to_select = n_features_to_select
        self.variance_target = variance_target
        self.min_gain = min_gain
        self.method = method
        self.standardize = standardize
        self.lazy = lazy
        self.refine = refine
        self.include = include
        self.exclude = exclude
        self.weights = weights
        self.targets = targets
        self.costs = costs
        self.budget = budget
        self.groups = groups
        self.max_per_group = max_per_group
        self.positions = positions
        self.min_distance = min_distance
        self.band_width = band_width
        self.max_r_squared = max_r_squared
        self.noise_variance = noise_variance
        self.time_limit = time_limit
        self.forgetting_factor = forgetting_factor
        self.exact_limits = exact_limits
        self.force_gram = force_gram
        self.backend = backend
        self.n_threads = n_threads

    def fit(self, X: ArrayLike, y: object = None) -> "VariableSelector":
        """Selects from the columns of X. Doubles and floats are read in place, in any order; y is ignored."""
        self._forget()
        rows = self._rows(X, ensure_min_samples=2)
        with errors_naming_parameters():
            self._select(Data(rows=view(rows)), self._options(X))
        self.n_samples_seen_ = len(rows)
        return self

    def partial_fit(self, X: ArrayLike, y: object = None) -> "VariableSelector":
        """Adds rows, and selects from all that it has been given. If it raises, the rows were not added.

        It keeps a matrix of 8·n_features² bytes and no rows. There are picks from the second row on.
        """
        earlier: Moments | None = getattr(self, "_moments", None)
        if earlier is None and self.__sklearn_is_fitted__():
            warnings.warn("fit keeps nothing of its rows, so partial_fit starts again without them.", stacklevel=2)
            self._forget()

        rows = self._rows(X, reset=earlier is None)
        with errors_naming_parameters():
            options = self._options(X)
            moments = (earlier or Moments.empty(options)).plus(rows)
            if moments.rows > 1:
                self._select(Data(moments=moments.handle), options)
        self._moments, self.n_samples_seen_ = moments, moments.rows
        return self

    def transform(self, X: ArrayLike) -> Any:
        """The picked columns of X, or the means of the picked bands, in column order."""
        validation.check_is_fitted(self)
        if not self._has_bands:
            return super().transform(X)
        rows = _validate_data(self, unmasked(X), reset=False)
        return self.model_.transform(rows)[:, np.argsort(self.indices_)]

    def reconstruct(self, picked: ArrayLike, allow_gaps: bool = False) -> Doubles:
        """Estimates every column from the picked ones, given in column order as ``transform`` returns them.

        With ``allow_gaps``, NaN is a failed sensor, and its row is estimated from the other picks.
        """
        validation.check_is_fitted(self)
        values = numbers(picked)
        if values.shape[1] != len(self.indices_):
            raise ValueError(f"picked has {values.shape[1]} columns, but there are {len(self.indices_)} picks.")

        # A DataFrame stays one, so that the model checks its names.
        ranks = np.argsort(np.argsort(self.indices_))
        return self.model_.reconstruct(getattr(picked, "iloc", values)[:, ranks], allow_gaps)

    def score(self, X: ArrayLike, y: object = None) -> float:
        """The percentage of the variance of X, about the training means, that its picks explain."""
        validation.check_is_fitted(self)
        return self.model_.score(self._rows(X, reset=False))

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "indices_")

    def _get_support_mask(self) -> NDArray[np.bool_]:
        validation.check_is_fitted(self)
        return np.isin(np.arange(self.n_features_in_), self.indices_)

    def _forget(self) -> None:
        for name in [name for name in vars(self) if name.endswith("_") or name in ("_moments", "_has_bands")]:
            delattr(self, name)

    def _rows(self, X: ArrayLike, **checks: Any) -> Any:
        return _validate_data(self, unmasked(X), **AS_NUMBERS, **checks)

    def _options(self, X: ArrayLike) -> Options:
        parameters = dict(vars(self))
        if self.positions is None and (self.min_distance or self.band_width):
            # Labels that are numbers, such as wavelengths, are no names to scikit-learn.
            labels = np.asarray(getattr(X, "columns", [""]))
            if all(isinstance(label, Real) for label in labels):
                parameters["positions"] = labels

        names: Any = getattr(self, "feature_names_in_", None)
        options = translate(parameters, self.n_features_in_, None if names is None else names.tolist())
        if 0 < options.variance_target <= 1:
            warnings.warn(f"variance_target is a percentage, so this asks for only {self.variance_target}%.")
        return options

    def _select(self, data: Data, options: Options) -> None:
        room = self.n_features_in_
        result = Selection(capacity=room, indices=(c_int64 * room)(), variance_explained=(c_double * room)())
        model = Handle()
        interruptibly(lambda stop: call("select", byref(data), byref(options), stop, byref(result), byref(model)))
        if not result.has_converged:
            warnings.warn("pfs picked from a principal component that had not converged.", ConvergenceWarning)
        if self.method == "optimal" and not result.is_proven_optimal:
            warnings.warn("The picks are the best found within time_limit, and not proven optimal.", ConvergenceWarning)

        self.indices_: Indices = np.array(result.indices[:result.count], dtype=np.int64)
        self.variance_explained_: Doubles = np.array(result.variance_explained[:result.count])
        self.stop_reason_: str = result.stop_reason.decode()
        self.variance_uncertainty_: float = result.variance_uncertainty
        self.cost_: float = result.cost
        self.is_proven_optimal_ = bool(result.is_proven_optimal)
        self.route_: str = result.route.decode()
        self.exact_columns_: int = result.exact_columns
        self.model_ = Model(model)
        self._has_bands = bool(self.band_width)
