"""The best of several SLSQP starts, on a quadratic whose constraints all have an upper limit and admit x = lower.

Usage: slsqp.py STARTS INSTANCE SEED
"""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize


def main(starts: str, path: str, seed: str) -> None:
    with open(path, encoding="utf-8") as file:
        instance = json.load(file)
    hessian, linear, lower, upper = (np.array(instance[key]) for key in ("hessian", "linear", "lower", "upper"))
    rows = np.array([row["coefficients"] for row in instance["constraints"]])
    limits = np.array([row["upper"] for row in instance["constraints"]])
    slacks = {"type": "ineq", "fun": lambda x: limits - rows @ x, "jac": lambda x: -rows}
    random = np.random.default_rng(int(seed) % 2**63)

    began = time.perf_counter()
    best, best_value = lower, -np.inf
    for _ in range(int(starts)):
        # A random direction from the lower corner, and a random share of the way to the first row that it meets.
        step = (upper - lower) * random.random(len(linear))
        step *= random.random() / np.max(rows @ step / (limits - rows @ lower))
        x = minimize(
            lambda x: -(0.5 * x @ hessian @ x + linear @ x), lower + step, jac=lambda x: -(hessian @ x + linear),
            method="SLSQP", bounds=list(zip(lower, upper)), constraints=[slacks],
        ).x

        # SLSQP may end a little outside.
        step = np.clip(x, lower, upper) - lower
        x = lower + step / max(1.0, np.max(rows @ step / (limits - rows @ lower)))
        value = 0.5 * x @ hessian @ x + linear @ x
        if value > best_value:
            best, best_value = x, value
    print(json.dumps({"x": best.tolist(), "seconds": time.perf_counter() - began}))


if __name__ == "__main__":
    main(*sys.argv[1:])
