"""The oracle's picks, through Python."""
import json
import os
from ctypes.util import find_library
from functools import cache
from pathlib import Path

import numpy as np
import oracle
import pytest

from varsel import VariableSelector

HARD_CASES = Path(oracle.__file__).parents[1] / "Fixtures" / "hard-cases"
REAL = [
    (name, method)
    for name in ("pitprops", "music", "gases", "arrhythmia", "corn", "oes-torch")
    for method in (*oracle.METHODS, "fsca --refine")
    if (name, method) != ("oes-torch", "fsca --refine")
]


@cache
def load(path: Path) -> np.ndarray:
    return oracle.load(str(path))


def assert_matches(folder: Path, name: str, method: str, order: str) -> None:
    case = json.loads((folder / "expected.json").read_text())[name]
    picks, curve = case[method]["indices"], case[method]["varianceExplained"]
    k = case.get("k", len(picks))
    X = np.asarray(load(folder / f"{name}.csv"), order=order)

    selector = VariableSelector(k, method=method.split()[0], refine=method.endswith("--refine")).fit(X)

    if method == "itfs":  # Its scores are good to 1e-5, so which of several identical columns it takes is open.
        np.testing.assert_array_equal(X[:, selector.indices_], X[:, picks])
    else:
        assert selector.indices_.tolist() == picks
    np.testing.assert_allclose(selector.variance_explained_, curve, rtol=0, atol=1e-7)
    assert selector.stop_reason_ == ("exhausted" if len(picks) < k else "count")


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("method", ["fsca", "lazy-fsca"])
@pytest.mark.parametrize("name", sorted(path.stem for path in HARD_CASES.glob("*.csv")))
def test_hard_cases_give_the_oracles_picks(name: str, method: str, order: str) -> None:
    assert_matches(HARD_CASES, name, method, order)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("name, method", REAL)
def test_real_data_gives_the_oracles_picks(shared: Path, name: str, method: str, order: str) -> None:
    assert_matches(shared, name, method, order)


def packed_field(X: np.ndarray) -> np.ndarray:
    records = np.zeros(X.shape, [("flag", "u1"), ("value", "f8")])
    records["value"] = X
    return records["value"]


LAYOUTS = {
    "floats": lambda X: X.astype("f4"),
    "floats by column": lambda X: X.astype("f4", order="F"),
    "stepped": lambda X: X[::3, 1::2],
    "reversed": lambda X: X[::-1, ::-1],
    "reversed rows": lambda X: X[::-1],
    "reversed floats": lambda X: X.astype("f4")[::-2, ::-1],
    "overlapping windows": lambda X: np.lib.stride_tricks.sliding_window_view(X[:, 0], 9),
    "wide": lambda X: X.T,
    "big-endian": lambda X: X.astype(">f8"),
    "packed": packed_field,
    "integers": lambda X: (100 * X).astype(int),
    "lists": lambda X: X.tolist(),
}
HAS_BLAS = find_library("openblas") or os.environ.get("VARSEL_REQUIRE_SYSTEM_LIBRARIES") == "1"
BLAS = pytest.param("blas", marks=pytest.mark.skipif(not HAS_BLAS, reason="OpenBLAS is not installed."))


@pytest.mark.parametrize("backend", ["simd", BLAS])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_oracles_picks(X: np.ndarray, layout: str, backend: str) -> None:
    data = LAYOUTS[layout](X)
    centred = oracle.prepare(data, standardize=True)
    picks = oracle.fsca(centred, 6)

    selector = VariableSelector(6, standardize=True, backend=backend).fit(data)

    assert selector.indices_.tolist() == picks
    np.testing.assert_allclose(selector.variance_explained_, oracle.variance_explained(centred, picks), atol=1e-7)
    np.testing.assert_array_equal(selector.model_.transform(data), np.asarray(data)[:, picks])


def test_one_value_broadcast_to_a_matrix_is_constant() -> None:
    with pytest.raises(ValueError, match="constant"):
        VariableSelector(1).fit(np.broadcast_to(1.0, (500, 400)))


def test_forcing_the_gram_route_changes_no_pick(shared: Path) -> None:
    X = load(shared / "oes-torch.csv")

    usual, forced = VariableSelector(20).fit(X), VariableSelector(20, force_gram=True).fit(X)

    assert (forced.route_, forced.exact_columns_) == ("gram", X.shape[1])
    assert usual.indices_.tolist() == forced.indices_.tolist()
