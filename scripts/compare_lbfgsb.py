#!/usr/bin/env python3
"""Sets auto beside one run of SciPy's L-BFGS-B from zero, on smooth problems, and prints a Markdown table.

Needs a build of the solution, NumPy, SciPy and scikit-learn, whose data sets it uses.
Each time is the fastest of several runs, from data in memory, after compilation.
"""

import argparse
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

# A forced core type would hide OpenBLAS's best kernel. It reads these when NumPy is imported.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)
import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402
from scipy import optimize, sparse, special  # noqa: E402
from sklearn import datasets  # noqa: E402

Array = NDArray[np.float64]
ROOT = Path(__file__).resolve().parent.parent
BUILD = "bin/Release/net10.0"
PENALTY = 0.01
WEIGHT_LIMIT = 5
PEER_RUNS = 3
TIME_FACTOR = 3


@dataclass
class Case:
    """A problem as a file for BiGreedy, and as a loss with its gradient for SciPy."""

    name: str
    kind: str
    path: Path
    loss: Callable[[Array], tuple[float, Array]]
    bounds: list[tuple[float, float]]


def logistic(name: str, features: Array, labels: Array, path: Path) -> Case:
    header = ",".join(["label"] + [f"x{k}" for k in range(features.shape[1])])
    np.savetxt(path, np.column_stack([labels, features]), "%.17g", ",", header=header, comments="")
    signed = features * (2 * labels - 1)[:, None]

    def loss(weights: Array) -> tuple[float, Array]:
        margins = signed @ weights
        damping = 1 / (1 + weights**2)
        value = np.logaddexp(0, -margins).mean() + PENALTY * (1 - damping).sum()
        slopes = -(special.expit(-margins) @ signed) / len(labels)
        return value, slopes + 2 * PENALTY * weights * damping**2

    return Case(name, "logistic", path, loss, [(-WEIGHT_LIMIT, WEIGHT_LIMIT)] * features.shape[1])


def logistic_cases(folder: Path, seed: int) -> Iterator[Case]:
    path = folder / "samples.csv"
    for name in ("breast_cancer", "wine", "digits"):
        features, classes = getattr(datasets, f"load_{name}")(return_X_y=True)
        yield logistic(name, features, classes % 2, path)
        spread = np.where(features.std(axis=0) > 0, features.std(axis=0), 1)
        yield logistic(f"{name}, standardised", (features - features.mean(axis=0)) / spread, classes % 2, path)
    for n in (100, 300, 1000):
        words = ["generate", "logistic", "--n", str(n), "--seed", str(seed), "--out", str(path)]
        subprocess.run(["dotnet", str(ROOT / BUILD / "bigreedy.dll"), *words], check=True, stderr=subprocess.DEVNULL)
        table = np.loadtxt(path, delimiter=",", skiprows=1)
        yield logistic(f"generated, n = {n}", table[:, 1:], table[:, 0], path)


def concave(name: str, curvature: Array, peak: Array, path: Path) -> Case:
    """The quadratic with this negated Hessian and unconstrained peak, on [-1, 1]."""
    linear = curvature @ peak
    entries = sparse.coo_matrix(-curvature)
    is_sparse = entries.nnz < curvature.size / 10
    listed = {"rows": entries.row.tolist(), "columns": entries.col.tolist(), "values": entries.data.tolist()}
    hessian = listed if is_sparse else (-curvature).tolist()
    path.write_text(json.dumps({"hessian": hessian, "linear": linear.tolist(), "lower": -1, "upper": 1}))
    matrix = sparse.csr_matrix(curvature) if is_sparse else curvature

    def loss(x: Array) -> tuple[float, Array]:
        product = matrix @ x
        return float(x @ (product / 2 - linear)), product - linear

    return Case(name, "qp", path, loss, [(-1, 1)] * len(peak))


def concave_cases(folder: Path, seed: int) -> Iterator[Case]:
    path = folder / "problem.json"
    random = np.random.default_rng(seed)
    for n in (100, 300, 1000):
        basis, _ = np.linalg.qr(random.normal(size=(n, n)))
        for decades in (4, 8):
            curvature = (basis * np.logspace(0, decades, n)) @ basis.T
            name = f"concave, n = {n}, condition 1e{decades}"
            yield concave(name, (curvature + curvature.T) / 2, random.uniform(-1.5, 1.5, n), path)
        chain = 2 * np.eye(n) + np.eye(n, k=1) + np.eye(n, k=-1)
        wave = 1.2 * np.sin(np.linspace(0, random.uniform(5, 10), n))
        yield concave(f"chain, n = {n}", chain, wave * (-1) ** np.arange(n), path)


def run_auto(case: Case, time_limit: float) -> dict[str, float]:
    benchmarks = ROOT / "benchmarks" / BUILD / "BiGreedy.Benchmarks.dll"
    words = ["dotnet", str(benchmarks), "measure", f"auto:{case.kind}:{time_limit}", str(case.path)]
    measured: dict[str, float] = json.loads(subprocess.check_output(words))
    return measured


def compare(case: Case) -> str:
    seconds = float("inf")
    for _ in range(PEER_RUNS):
        start = time.perf_counter()
        result = optimize.minimize(case.loss, np.zeros(len(case.bounds)), jac=True, bounds=case.bounds)
        seconds = min(seconds, time.perf_counter() - start)
    default, limited = run_auto(case, 0), run_auto(case, TIME_FACTOR * seconds)
    theirs = f"{-result.fun:.10g} | {seconds:.2g} s"
    ours = f"{default['value']:.10g} | {default['seconds'] / seconds:.2g} | {limited['value']:.10g}"
    return f"| {case.name} | {theirs} | {ours} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=["logistic", "concave"])
    options = parser.parse_args()
    print(f"| Problem | L-BFGS-B | Its time | auto | Time over L-BFGS-B's | auto, limited to {TIME_FACTOR}× |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, cases in (("logistic", logistic_cases), ("concave", concave_cases)):
            for case in cases(Path(folder), options.seed) if options.only in (None, name) else []:
                print(compare(case), flush=True)


if __name__ == "__main__":
    main()
