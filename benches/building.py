"""Building models from Python: a million nonzeros as `milp` takes them, and sums of growing length.

Run it with `.venv/bin/python benches/building.py`, after `make python`. Times are CPU seconds, the least of three.
"""

import time
import timeit
from collections.abc import Callable

import numpy as np
from scipy import sparse

import surebound

ROWS, COLUMNS, NONZEROS = 10_000, 100_000, 1_000_000


def least_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def million_nonzeros() -> None:
    random = np.random.default_rng(1)
    places = random.integers(ROWS, size=NONZEROS), random.integers(COLUMNS, size=NONZEROS)
    matrix, costs = sparse.csr_array((random.random(NONZEROS), places)), random.random(COLUMNS)
    kept = []
    seconds = least_seconds(lambda: kept.append(surebound.linear_model(costs, matrix, np.ones(ROWS), integrality=1)))
    print(f"a million nonzeros: {seconds:.2f} s")


def long_sum(count: int) -> None:
    model = surebound.Model()
    variables = [model.binary() for _ in range(count)]
    seconds = least_seconds(lambda: model.minimize(sum(2 * x for x in variables)))
    print(f"sum of {count} terms: {1e9 * seconds / count:.0f} ns a term")


if __name__ == "__main__":
    million_nonzeros()
    for count in (1_000, 10_000, 100_000, 1_000_000):
        long_sum(count)
