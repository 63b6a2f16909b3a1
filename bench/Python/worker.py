"""Times calls on one array for PythonReport.cs: worker.py ARRAY.npy K reads a call's name, and prints its seconds."""
import sys
import time

import numpy as np
import scipy.linalg
from sklearn.decomposition import PCA

from varsel import VariableSelector

X, k = np.load(sys.argv[1]), int(sys.argv[2])
by_column, floats = np.asfortranarray(X), X.astype(np.float32)
CALLS = {
    "fit": lambda: VariableSelector(k).fit(X),
    "fit, Fortran order": lambda: VariableSelector(k).fit(by_column),
    "fit, float32": lambda: VariableSelector(k).fit(floats),
    "NumPy's XᵀX": lambda: X.T @ X,
    "SciPy's pivoted QR": lambda: scipy.linalg.qr(X, mode="r", pivoting=True, check_finite=False),
    "scikit-learn's PCA": lambda: PCA(k, random_state=0).fit(X),
}

for line in sys.stdin.buffer:
    call = CALLS[line.decode().strip()]
    start = time.perf_counter()
    call()
    print(time.perf_counter() - start, flush=True)
