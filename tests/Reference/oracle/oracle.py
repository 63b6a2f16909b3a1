#!/usr/bin/python3
"""The seven selectors of docs/methods.md, written plainly in NumPy.

Slow on purpose: every step recomputes its criterion from the explicit residual, so it shares no
shortcut with the engine.  Needs Debian's python3-numpy.

    oracle.py DATA.npy|DATA.csv METHOD K [--standardize] [--refine]    prints JSON, 0-based indices

A CSV holds numbers only, under one header row.
"""
import json
import sys

import numpy as np

DEPENDENT = 1e-10  # a column with this share of its sum of squares left, or less, is never picked
TIE = 1e-10  # scores this close (relative) are tied, and the lowest index wins
ITFS_RIDGE = 1e-6


def prepare(x, standardize=False):
    x = np.array(x, dtype=np.float64)
    x -= x[0].copy()  # makes a constant column exactly zero
    x -= x.mean(axis=0)
    x = np.ldexp(x, -np.frexp(abs(x).max())[1])  # exact; keeps fourth powers in range
    return unit(x) if standardize else x


def unit(x):
    norms = np.linalg.norm(x, axis=0)
    return x / np.where(norms > 0, norms, 1)


def squares(x):
    return np.einsum("ij,ij->j", x, x)


def ratio(a, b):
    return a / np.where(b > 0, b, np.inf)


def best(scores, allowed):
    scores = np.where(allowed, scores, -np.inf)
    top = scores.max()
    return int(np.argmax(scores >= top - TIE * abs(top)))


def deflate(r, i):
    q = r[:, i] / np.linalg.norm(r[:, i])
    for _ in range(2):
        r = r - np.outer(q, q @ r)
    return r


def greedy(x, k, choose):
    """Calls choose(residual, picks, allowed) until k are picked or no independent column is left."""
    r, picks, total = x, [], squares(x)
    while len(picks) < k:
        allowed = squares(r) > DEPENDENT * total
        if not allowed.any():
            break
        picks.append(choose(r, picks, allowed))
        r = deflate(r, picks[-1])
    return picks


def rayleigh(target, r):
    if r.shape[0] < r.shape[1]:
        return ratio(np.einsum("ij,ij->j", r, target @ target.T @ r), squares(r))
    return ratio(squares(target.T @ r), squares(r))


def fsca(x, k):
    return greedy(x, k, lambda r, picks, allowed: best(rayleigh(r, r), allowed))


def lazy_fsca(x, k):
    bound = rayleigh(x, x)

    def choose(r, picks, allowed):
        fresh = np.full(len(bound), not picks)
        while not fresh[i := best(bound, allowed)]:
            bound[i], fresh[i] = np.sum((r.T @ r[:, i]) ** 2) / (r[:, i] @ r[:, i]), True
        return i

    return greedy(x, k, choose)


def fos_mod(x, k):
    u = unit(x)
    return greedy(x, k, lambda r, picks, allowed: best(rayleigh(u, r), allowed))


def pfs(x, k):
    def choose(r, picks, allowed):
        p = np.linalg.svd(r, full_matrices=False)[0][:, 0]
        return best(ratio((r.T @ p) ** 2, squares(r)), allowed)

    return greedy(x, k, choose)


def itfs(x, k):
    u = unit(x)
    live = squares(u) > 0
    c = u.T @ u + ITFS_RIDGE * np.eye(len(live))

    def choose(r, picks, allowed):
        rest = [i for i in np.flatnonzero(live) if i not in picks]
        given_picks = np.diag(c).copy()
        if picks:
            given_picks -= np.einsum("ij,ij->j", c[picks], np.linalg.solve(c[np.ix_(picks, picks)], c[picks]))
        scores = np.zeros(len(live))
        scores[rest] = given_picks[rest] * np.diag(np.linalg.inv(c[np.ix_(rest, rest)]))
        return best(scores, allowed)

    return greedy(x, k, choose)


def fsfp_fsca(x, k):
    u = unit(x)

    def choose(r, picks, allowed):
        return best(-1 - 2 * squares(u[:, picks].T @ u) if picks else rayleigh(x, x), allowed)

    return greedy(x, k, choose)


def ufs(x, k):
    u = unit(x)

    def choose(r, picks, allowed):
        if len(picks) > 1:
            return best(squares(r), allowed)
        if picks:
            return best(1 - abs(u[:, picks[0]] @ u), allowed)
        return best(1 - abs(u.T @ u[:, allowed]).min(axis=1), allowed)

    return greedy(u, k, choose)


def variance_explained(x, picks):
    """Percent of the variance of x explained after each pick."""
    r, curve = x, []
    for i in picks:
        r = deflate(r, i)
        curve.append(100 * (1 - squares(r).sum() / squares(x).sum()))
    return curve


def refine(x, picks):
    """Replaces each pick in turn by the best given the others, until a whole pass changes nothing."""
    picks, total, changed = list(picks), squares(x), True
    while changed:
        changed = False
        for slot in range(len(picks)):
            q = np.linalg.qr(x[:, picks[:slot] + picks[slot + 1:]])[0]
            r = x - q @ (q.T @ x)
            scores = rayleigh(r, r)
            i = best(scores, squares(r) > DEPENDENT * total)
            if scores[i] > scores[picks[slot]] * (1 + TIE):
                picks[slot], changed = i, True
    return picks


METHODS = {"fsca": fsca, "lazy-fsca": lazy_fsca, "fos-mod": fos_mod, "pfs": pfs,
           "itfs": itfs, "fsfp-fsca": fsfp_fsca, "ufs": ufs}


def load(path):
    return np.load(path) if path.endswith(".npy") else np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


if __name__ == "__main__":
    data = prepare(load(sys.argv[1]), "--standardize" in sys.argv)
    chosen = METHODS[sys.argv[2]](data, int(sys.argv[3]))
    if "--refine" in sys.argv:
        chosen = refine(data, chosen)
    print(json.dumps({"indices": chosen, "varianceExplained": variance_explained(data, chosen)}))
