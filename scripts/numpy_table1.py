#!/usr/bin/env python3
"""Table 1's 180 runs in NumPy, on the same slices as BiGreedy: a baseline for speed, and a cross-check.

It draws the same instances, orders and coins, so every value must match results/baseline.json.
Prints JSON with the seconds taken and the largest relative difference, and exits with 1 above 1e-9.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Callable, Iterator, Protocol

import numpy as np

MASK = (1 << 64) - 1
N = 100
GRID = np.arange(1001) / 1000
Slice = Callable[[np.ndarray], np.ndarray]


def split_mix(state: int) -> int:
    z = (state + 0x9E3779B97F4A7C15) & MASK
    z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & MASK
    z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & MASK
    return z ^ (z >> 31)


def derive(seed: int, axis: str, index: int = 0) -> int:
    for word in (len(axis), *map(ord, axis), index):
        seed = split_mix(split_mix(seed) ^ word)
    return seed


def xoshiro(seed: int) -> Iterator[int]:
    a, b, c, d = (split_mix((seed + k * 0x9E3779B97F4A7C15) & MASK) for k in range(4))
    while True:
        five = (b * 5) & MASK
        yield ((five << 7 | five >> 57) * 9) & MASK
        c, d = c ^ a, d ^ b
        a, b, c, d = a ^ d, b ^ c, c ^ ((b << 17) & MASK), (d << 45 | d >> 19) & MASK


def uniforms(seed: int, count: int) -> np.ndarray:
    return np.array([bits >> 11 for bits, _ in zip(xoshiro(seed), range(count))]) / 2.0**53


def permutation(seed: int) -> list[int]:
    order = list(range(N))
    for i, bits in zip(range(N - 1, 0, -1), xoshiro(seed)):
        j = (bits * (i + 1)) >> 64
        order[i], order[j] = order[j], order[i]
    return order


class Cursor(Protocol):
    x: np.ndarray

    def slice(self, i: int) -> Slice: ...

    def move(self, i: int, z: float) -> None: ...

    def value(self) -> float: ...


class Quadratic:
    def __init__(self, hessian: np.ndarray, linear: np.ndarray, corner: float) -> None:
        self.hessian, self.linear, self.x = hessian, linear, np.full(N, corner)
        self.gradient = hessian @ self.x + linear

    def slice(self, i: int) -> Slice:
        origin, slope, curvature = self.x[i], self.gradient[i], self.hessian[i, i]
        return lambda z: (z - origin) * (slope + 0.5 * curvature * (z - origin))

    def move(self, i: int, z: float) -> None:
        self.gradient += (z - self.x[i]) * self.hessian[i]
        self.x[i] = z

    def value(self) -> float:
        constant = -0.5 * (0.5 * self.hessian.sum() + self.linear.sum())
        return float(0.5 * self.x @ self.hessian @ self.x + self.linear @ self.x + constant)


class Softmax:
    def __init__(self, kernel: np.ndarray, corner: float) -> None:
        self.shifted, self.x = kernel - np.eye(N), np.full(N, corner)
        self.g = np.eye(N) - np.linalg.inv(kernel) if corner else self.shifted.copy()

    def slice(self, i: int) -> Slice:
        origin, rate = self.x[i], self.g[i, i]
        return lambda z: np.log1p((z - origin) * rate)

    def move(self, i: int, z: float) -> None:
        step = z - self.x[i]
        if step:
            self.g -= np.outer(self.g[i], self.g[i] * (step / (1 + step * self.g[i, i])))
            self.x[i] = z

    def value(self) -> float:
        return float(np.linalg.slogdet(self.x[:, None] * self.shifted + np.eye(N))[1])


def instance(problem: str, draws: np.ndarray) -> Callable[[float], Cursor]:
    if problem == "softmax":
        gaussian = np.sqrt(-2 * np.log(1 - draws[N::2])) * np.cos(2 * math.pi * draws[N + 1 :: 2])
        basis = np.linalg.qr(gaussian.reshape(N, N).T)[0]
        kernel = (basis * np.exp(-0.5 + 1.5 * draws[:N])) @ basis.T
        return lambda corner: Softmax(kernel, corner)
    raw = -draws[: N * N].reshape(N, N)
    if problem == "nqp_weak":
        np.fill_diagonal(raw, -raw.diagonal())
    hessian = (raw + raw.T) / 2
    return lambda corner: Quadratic(hessian, draws[N * N : N * N + N], corner)


def game(lower: Slice, upper: Slice, coin: float) -> float:
    g_all, h_all = lower(GRID), upper(GRID)
    first, last = int(h_all.argmax()), int(g_all.argmax())
    if last <= first:
        return float(GRID[first])
    g, h = g_all.tolist(), h_all.tolist()
    hull = [first]
    for k in range(first + 1, last + 1):
        if g[k] > g[hull[-1]]:
            while len(hull) > 1:
                a, b = hull[-2:]
                if (h[b] - h[a]) * (g[k] - g[b]) >= (h[k] - h[b]) * (g[b] - g[a]):
                    break
                hull.pop()
            hull.append(k)
    height = (h_all[hull] - h[first]) - (g_all[hull] - g[last])
    after = max(1, int(np.argmax(height <= 0)))
    chance = -height[after] / (height[after - 1] - height[after])
    return float(GRID[hull[after - 1] if coin < chance else hull[after]])


def slope(function: Slice, z: float) -> float:
    below, above = max(0.0, z - 1e-5), min(1.0, z + 1e-5)
    return float(function(np.float64(above)) - function(np.float64(below))) / (above - below)


def binary(lower: Slice, upper: Slice, _coin: float) -> float:
    ends = slope(lower, 0), slope(upper, 1)
    if max(ends) <= 0 or min(ends) >= 0:
        return float(max(ends) > 0)
    below, above = 0.0, 1.0
    while above - below > GRID[1] / N:
        z = (below + above) / 2
        below, above = (below, z) if (1 - z) * slope(lower, z) + z * slope(upper, z) < 0 else (z, above)
    return (below + above) / 2


def bmbk(lower: Slice, upper: Slice, _coin: float) -> float:
    g, h = lower(GRID), upper(GRID)
    return float(GRID[g.argmax() if g.max() - g[0] >= h.max() - h[-1] else h.argmax()])


def main() -> int:
    baseline = json.loads((Path(__file__).parent.parent / "results" / "baseline.json").read_text())
    expected = {(series["problem"], series["algorithm"]): series["trials"] for series in baseline["values"]}
    seconds = difference = 0.0
    for problem in ("nqp_strong", "nqp_weak", "softmax"):
        for trial in range(20):
            # Making the instances is no part of the runs, and is not timed.
            instance_seed, solver_seed = (derive(derive(2018, problem, trial), purpose) & 0x7FFFFFFF for purpose in ("instance", "solver"))
            draws = uniforms(instance_seed, N + (2 if problem == "softmax" else 1) * N * N)
            order, coins = permutation(derive(solver_seed, "order")), uniforms(derive(solver_seed, "coins"), N)
            at_corner = instance(problem, draws)
            start = time.perf_counter()
            for name, rule in (("GAME", game), ("BINARY", binary), ("BMBK", bmbk)):
                lower, upper = at_corner(0.0), at_corner(1.0)
                for i, coin in zip(order, coins):
                    z = rule(lower.slice(i), upper.slice(i), coin)
                    lower.move(i, z)
                    upper.move(i, z)
                difference = max(difference, abs(lower.value() / expected[problem, name][trial] - 1))
            seconds += time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "largest_relative_difference": difference}))
    return int(not difference <= 1e-9)


if __name__ == "__main__":
    sys.exit(main())
