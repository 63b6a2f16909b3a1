#!/usr/bin/python3
"""Makes the hard cases' expected.json again from their CSV files, with the oracle.

    make_fixtures.py            writes the file
    make_fixtures.py --check    writes nothing, and fails if the stored file is not what the oracle gives

To add a case, put its CSV file beside the others and its number of picks in COUNTS.
"""
import json
import sys
from pathlib import Path

import numpy as np

import oracle

FOLDER = Path(__file__).resolve().parent.parent / "Fixtures" / "hard-cases"
EXPECTED = FOLDER / "expected.json"
METHODS = ("fsca", "lazy-fsca")
COUNTS = {
    "duplicates": 4,
    "k-above-rank": 4,
    "zero-column": 3,
    "repeated-block": 5,
    "ties": 2,
    "tiny-units": 3,
    "huge-units": 3,
    "large-offset": 3,
    "inexact-constant": 3,
    "lazy-differs": 2,
    "low-rank-faint-noise": 20,
    "near-duplicates": 16,
    "mixed-units": 24,
    "smooth-peaks": 20,
    "clean-spectra": 30,
    "wide": 25,
}

# NumPy's last digits depend on its BLAS. This is a hundredth of the accuracy contract.
TOLERANCE = 1e-9


def solve(name: str, method: str) -> dict[str, list]:
    x = oracle.prepare(oracle.load(str(FOLDER / f"{name}.csv")))
    picks = oracle.METHODS[method](x, COUNTS[name])
    return {"indices": picks, "varianceExplained": [round(ve, 10) for ve in oracle.variance_explained(x, picks)]}


def write() -> None:
    def case(name: str) -> str:
        lines = [f'"k": {COUNTS[name]}'] + [f'"{method}": {json.dumps(solve(name, method))}' for method in METHODS]
        return f' "{name}": {{\n  ' + ",\n  ".join(lines) + "\n }"

    EXPECTED.write_text("{\n" + ",\n".join(map(case, COUNTS)) + "\n}\n")


def check() -> None:
    stored = json.loads(EXPECTED.read_text())
    assert set(COUNTS) == {path.stem for path in FOLDER.glob("*.csv")}, "COUNTS does not list the CSV files."
    assert COUNTS == {name: case["k"] for name, case in stored.items()}, "expected.json has other cases than COUNTS."
    for name in COUNTS:
        for method in METHODS:
            for field, values in solve(name, method).items():
                np.testing.assert_allclose(
                    stored[name][method][field], values, rtol=0, atol=TOLERANCE, err_msg=f"{name}, {method}, {field}")
    print(f"The oracle gives the stored results of all {len(COUNTS)} hard cases.")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    check() if sys.argv[1:] else write()
