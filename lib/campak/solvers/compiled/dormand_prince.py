"""The Dormand–Prince method of order 5, on a block of points at once.

The points of a block share each step, so the processor can do the arithmetic of several in one
instruction. y[i * LANES + lane] is compartment i of one point, and k[stage] holds the slopes.
"""

import math
from typing import Any

import numpy as np
from scipy.integrate import RK45

from campak.solvers.compiled.cache import helper
from campak.solvers.results import Array

LANES = 64
MAX_STEPS = 100_000  # by now `simulate` would have solved the block
TINY = 1e-280
SPARE_ROWS = 11
# Weights of the seven slopes: for each stage, for the error, and inside a step.
WEIGHTS = np.array([*np.pad(RK45.A, ((0, 0), (0, 2))), [*RK45.B, 0]])
NODES, ERROR, INSIDE = np.append(RK45.C, 1.0), RK45.E.copy(), RK45.P.copy()


def integrate(
    slopes: Any,
    y: Array,
    p: Array,
    spare: Array,
    logged: Any,
    lowest: Array,
    t: float,
    edges: Array,
    longest: float,
    tolerance: float,
    grace: int,
    stop: Any,
    times: Array,
    rows: Any,
    result: Array,
    checks: Array,
    seen: Array,
) -> float:
    """Carry y from t to the last edge, or until a value falls below `lowest`.

    Writes result[row, lane] at `times` for each compartment in `rows`, and the whole of y to
    `seen` at the times `checks`. Gives the time reached. That is NaN once stop[0] is set, or if
    after `grace` steps the pace is too slow to finish in MAX_STEPS more.

    `spare` is SPARE_ROWS rows of zeros to work in, each as long as y. The first is left holding
    the errors of the last step tried.
    """
    size, start, k = len(y), t, spare[4:]
    slip, new, inside, values = spare[0], spare[1], spare[2], spare[3, :LANES]
    h, edge, column, check, first_stage = 1e-4 * (edges[-1] - t), 1, 0, 0, 0
    for count in range(-grace, MAX_STEPS):
        middle = (edges[edge - 1] + edges[edge]) / 2
        end = min(t + min(h, longest), edges[edge])
        step = end - t
        for stage in range(first_stage, 7):
            _combine(new, y, step, WEIGHTS[stage], k, np.uint64(0))
            slopes(t + NODES[stage] * step, middle, new, p, k[stage])

        # Errors are relative, except in a logarithm and in the first step away from zero.
        squares = 0.0
        for i in range(size):
            scale, total = abs(new[i]) + (TINY if y[i] else 1e-40), 0.0
            for stage in range(7):
                total += ERROR[stage] * k[stage, i]
            slip[i] = total / (1.0 if logged[i] else scale)
            squares += (step * slip[i]) ** 2
        error = math.sqrt(squares) / tolerance
        if stop[0] or step == 0 or t - start < count / MAX_STEPS * (edges[-1] - start):
            break
        if not error <= 1:
            h, first_stage = step * (0.9 * error**-0.2 if error < 1e5 else 0.1), 0
            for stage in range(7):
                for i in range(size):
                    k[stage, i] = 0.0  # a NaN would outlive a weight of zero
            continue

        while check < len(checks) and checks[check] <= end:
            _weigh(inside, (checks[check] - t) / step)
            _combine(seen[check], y, step, inside, k, np.uint64(0))
            check += 1
        while column < len(times) and times[column] <= end:
            _weigh(inside, (times[column] - t) / step)
            for row in range(len(rows)):
                _combine(values, y, step, inside, k, np.uint64(rows[row] * LANES))
                for lane in range(result.shape[1]):
                    result[row, lane, column] = values[lane]
            column += 1

        fallen = 0
        for i in range(size):
            fallen += (new[i] < y[i]) & (new[i] < lowest[i])
            y[i], k[0, i] = new[i], k[6, i]  # the last slope of a step is the first of the next
        if fallen or end == edges[-1]:
            return end
        if end == edges[edge]:
            t, edge, first_stage = end, edge + 1, 0
        else:
            t, h, first_stage = end, step * min(10.0, 0.9 * error**-0.2), 1
    return math.nan


@helper
def _combine(out: Array, y: Array, step: float, weights: Array, k: Array, start: Any) -> None:
    """out = y + step * (weights @ k), from the place `start` on."""
    w0, w1, w2, w3, w4, w5, w6 = weights[:7]
    for j in range(len(out)):
        i = start + np.uint64(j)  # unsigned, which spares a test for counting from the end
        total = w0 * k[0, i] + w1 * k[1, i] + w2 * k[2, i]
        if w3:  # the early stages need not read the rest
            total += w3 * k[3, i] + w4 * k[4, i] + w5 * k[5, i] + w6 * k[6, i]
        out[j] = y[i] + step * total


@helper
def _weigh(weights: Array, x: float) -> None:
    """The weights that give the solution a share x of the way through a step."""
    for s in range(7):
        weights[s] = x * (INSIDE[s, 0] + x * (INSIDE[s, 1] + x * (INSIDE[s, 2] + x * INSIDE[s, 3])))
