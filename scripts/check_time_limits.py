#!/usr/bin/env python3
"""Solves large problems of every kind, in every kind of region, under time limits and until Ctrl-C.

It prints how long each ran over as a Markdown table, and exits with 1 if any passed what is allowed: a tenth of the
limit or 0.2 s, plus one evaluation of a large answer. It needs the installed tool and NumPy.
"""

import argparse
import json
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

ALLOWED_SHARE = 0.1
ALLOWED_SECONDS = 0.2

# Ctrl-C comes this long after the solve has begun.
SECONDS_TO_INTERRUPT = 0.7

# The family, its size, its file's ending, and the words that solve it.
Problem = tuple[str, int, str, str]
IN_EVERY_REGION: list[Problem] = [
    ("nqp-strong", 2000, "json", "qp"),
    ("nqp-sparse", 20_000, "json", "qp"),
    ("pricing", 1000, "csv", "pricing"),
    ("softmax", 1000, "npy", "dpp"),
    ("dpp-features", 20_000, "npy", "dpp --features --kernel rbf --scale 2"),
    ("facility", 2000, "npy", "facility"),
    ("dpp-features", 20_000, "npy", "facility --features"),
    ("flid", 10_000, "csv", "flid"),
    ("cut", 20_000, "txt", "cut"),
    ("ising", 20_000, "txt", "cut --mean-field"),
    ("revenue", 20_000, "txt", "revenue"),
    ("revenue-trial", 20_000, "txt", "revenue --model trial"),
    ("logistic", 1000, "csv", "logistic --lower 0"),
]
AS_THEY_ARE: list[Problem] = [
    ("nqp-weak", 200, "json", "qp --algorithm exact"),
    ("nqp-sparse", 200_000, "json", "qp"),
    ("softmax", 1500, "npy", "dpp --size 700"),
    ("softmax", 1500, "npy", "dpp --regularizer 0.5"),
    ("softmax", 1500, "npy", "dpp --algorithm game"),
    ("dpp-features", 200_000, "npy", "dpp --features --size 30"),
    ("dpp-features", 3000, "npy", "dpp --features"),
    ("dpp-features", 20_000, "npy", "dpp --features --kernel rbf --size 3000"),
    ("dpp-features", 50_000, "npy", "facility --features --size 5000"),
    ("cut", 1_000_000, "txt", "cut"),
    ("revenue-trial", 200_000, "txt", "revenue --model trial"),
    ("logistic", 1000, "csv", "logistic --algorithm game"),
]


def solve(command: list[str], limit: float) -> tuple[dict[str, Any], float]:
    """The answer, and the time that the command takes beside solving."""
    start = time.perf_counter()
    output = subprocess.check_output([*command, "--time-limit", str(limit), "--json"], stderr=subprocess.DEVNULL)
    taken = time.perf_counter() - start
    answer: dict[str, Any] = json.loads(output)
    return answer, taken - answer["seconds"]


def interrupt(command: list[str], reading: float) -> float:
    """The time from Ctrl-C until the summary's first line."""
    with subprocess.Popen(
        [*command, "--time-limit", "600"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert child.stdout is not None
        time.sleep(reading + SECONDS_TO_INTERRUPT)
        start = time.perf_counter()
        child.send_signal(signal.SIGINT)
        child.stdout.readline()
        taken = time.perf_counter() - start
        child.communicate()
    return taken


def evaluation_seconds(words: str, path: Path, answer: dict[str, Any]) -> float:
    """What NumPy takes to value a cut or a set of features. Any other answer is taken to be valued in no time."""
    if words == "cut":
        edges, x = np.loadtxt(path, skiprows=1), np.array(answer["x"])
        sources, targets = edges[:, :2].T.astype(int, order="C") - 1
        start = time.perf_counter()
        np.dot(x[sources] != x[targets], edges[:, 2])
        return time.perf_counter() - start
    if "--features" not in words:
        return 0.0
    items = np.load(path).astype(float)
    chosen = items[answer["selected_indices"]]
    start = time.perf_counter()
    if words.startswith("dpp"):
        np.linalg.slogdet(np.exp(chosen @ chosen.T / (1 + np.square(chosen).sum())) + np.eye(len(chosen)))
    else:
        for block in np.array_split(items, 50):
            np.sqrt(np.abs(np.square(block).sum(1)[:, None] + np.square(chosen).sum(1) - 2 * block @ chosen.T)).min(1)
    return time.perf_counter() - start


def regions(answer: dict[str, Any], folder: Path) -> Iterator[tuple[str, list[str]]]:
    """Each kind of region, as flags. All hold a tenth of the variables at 1, or the given prices."""
    names, rng = answer["names"], np.random.default_rng(0)
    n = len(names)
    inside = np.array(answer["x"]) if answer["kind"] == "pricing" else 1.0 * (rng.random(n) < 0.1)
    costs, quota = rng.uniform(1, 3, n), np.ceil(3 * inside.max() + 10 * inside.mean())
    np.save(folder / "costs.npy", costs)
    np.save(folder / "groups.npy", np.arange(n) // 10)

    def rows(name: str, count: int, length: int, limit: str) -> list[str]:
        listed = []
        for _ in range(count):
            places, weights = rng.choice(n, length, replace=False), rng.uniform(0.1, 1, length).round(3)
            use = weights @ inside[places]
            coefficients = {str(names[i]): weight for i, weight in zip(places, weights)}
            listed.append({"coefficients": coefficients, limit: 0.99 * use if limit == "lower" else max(1, use)})
        (folder / name).write_text(json.dumps(listed))
        return ["--constraints", str(folder / name)]

    yield "a size", ["--size", str(round(inside.sum()))]
    yield "a budget and quotas, whole", [
        *("--cost", str(folder / "costs.npy"), "--max-cost", str(costs @ inside)),
        *("--group", str(folder / "groups.npy"), "--max-per-group", str(quota)),
        "--integer",
    ]
    yield "sparse rows", rows("sparse.json", n // 2, 5, "upper")
    yield "dense rows with lower limits", rows("dense.json", 600_000 // n, n, "lower")


def check(command: list[str], words: str, path: Path, limits: list[float]) -> list[str]:
    """A cell for each limit and for Ctrl-C."""
    def cell(over: float, limit: float) -> str:
        allowed = max(ALLOWED_SHARE * limit, ALLOWED_SECONDS) + evaluation_seconds(words, path, answer)
        return f"{over:+.2f} s{' (overrun)' if over > allowed else ''}"

    cells = []
    for limit in limits:
        answer, reading = solve(command, limit)
        cells.append(cell(answer["seconds"] - limit, limit))
    return [*cells, cell(interrupt(command, reading), 0)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="bigreedy", help="the installed tool")
    parser.add_argument("--limits", type=float, nargs="+", default=[0.5, 2.0])
    parser.add_argument("--folder", type=Path, help="where to keep the generated files between runs")
    parser.add_argument("--only", default="", help="words that a row of the table must hold")
    options = parser.parse_args()
    print("| Problem | Region |", " | ".join(f"{limit} s" for limit in options.limits), "| Ctrl-C |")
    print("|---|---|" + "--:|" * (len(options.limits) + 1))
    overruns = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        for problem in IN_EVERY_REGION + AS_THEY_ARE:
            family, size, ending, words = problem
            title, path = f"{family}, n = {size}: `{words}`", folder / f"{family}-{size}.{ending}"
            if not path.exists():
                generate = [options.tool, "generate", family, "--n", str(size), "--out", str(path)]
                subprocess.run(generate, check=True, stderr=subprocess.DEVNULL)
            kind, *flags = words.split()
            command = [options.tool, "solve", kind, str(path), *flags]

            # Facilities among features need some limit on their number.
            cases = [("", ["--max-size", "200"] if words == "facility --features" else [])]
            if problem in IN_EVERY_REGION:
                cases += regions(solve(command + cases[0][1], 0.1)[0], folder)
            for region, more in cases:
                if options.only in f"{title} | {region}":
                    try:
                        cells = check(command + more, words, path, options.limits)
                    except subprocess.CalledProcessError:
                        cells = ["no answer (overrun)"]
                    overruns += sum("overrun" in cell for cell in cells)
                    print(f"| {title} | {region} |", " | ".join(cells), "|", flush=True)
    return 1 if overruns else 0


if __name__ == "__main__":
    sys.exit(main())
