#!/usr/bin/env python3
"""Measures the installed tool's bounds and proofs on public sets, beside their peers, and prints Markdown tables.

Each option names your own checkout or folder, and runs one table. It exits with 1 if a bound is below a published
value, or a proven optimum differs from a peer's.
"""

import argparse
import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

# The published values are printed with six decimals, or nine digits.
PRINTED_DECIMALS, PRINTED_DIGITS = 1e-5, 1e-8
CUTS = ["g05_60.0", "g05_60.2", "g05_80.0", "g05_80.2", "g05_100.4"]
HEURISTICS = ["BURER2002", "PALUBECKIS2004bMST2"]
SEARCH_SECONDS = 5
faults: list[str] = []


def solve(tool: str, kind: str, path: Path, *flags: object) -> dict[str, Any]:
    """The answer, with the whole command's time as 'wall'."""
    start = time.perf_counter()
    done = subprocess.run([tool, "solve", kind, str(path), "--json", *map(str, flags)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return {**json.loads(done.stdout), "wall": time.perf_counter() - start}


def head(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def row(*cells: object) -> None:
    print(f"| {' | '.join(f'{cell:.3g}' if isinstance(cell, float) else str(cell) for cell in cells)} |", flush=True)


def beside_biqbin(tool: str, checkout: Path, names: list[str]) -> None:
    head("Graph", "Optimum", "exact, s", "BiqBin, s", "Its time over ours")
    ratios = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            # BiqBin writes a file beside its input.
            graph = Path(shutil.copy(checkout / "Instances/rudy" / name, folder))
            ours = solve(tool, "cut", graph, "--algorithm", "exact", "--threads", 1, "--no-guarantee")
            start = time.perf_counter()
            words = [checkout / "biqbin", graph, checkout / "params"]
            output = subprocess.check_output(words, text=True, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
            seconds = time.perf_counter() - start
        if not ours["optimal"] or re.findall(r"Maximum value = (-?\d+)", output) != [f"{ours['value']:.0f}"]:
            faults.append(name)
        ratios.append(seconds / ours["wall"])
        row(name, round(ours["value"]), ours["wall"], seconds, ratios[-1])
    row("Geometric mean", "", "", "", statistics.geometric_mean(ratios))


def beside_mqlib(tool: str, checkout: Path, graphs: list[Path]) -> None:
    head("Graph", "auto", *HEURISTICS)
    for graph in graphs:
        ours = solve(tool, "cut", graph, "--time-limit", SEARCH_SECONDS, "--threads", 1, "--no-guarantee")
        words = [str(checkout / "bin/MQLib"), "-fM", str(graph), "-r", str(SEARCH_SECONDS), "-h"]
        outputs = [subprocess.check_output([*words, heuristic], text=True) for heuristic in HEURISTICS]
        values = [float(next(csv.reader([output]))[3]) for output in outputs]
        if ours["upper_bound"] < max(values):
            faults.append(graph.name)
        row(graph.name, *(f"{value:.10g}" for value in [ours["value"], *values]))


def on_boxqp(tool: str, checkout: Path, limit: float) -> None:
    seconds: dict[str, float] = {}
    for name, printed in re.findall(r"^(spar\S+) +(\S+)", (checkout / "README.txt").read_text(), re.MULTILINE):
        flags = ["--algorithm", "exact", "--threads", 1, "--no-guarantee", "--time-limit", limit]
        ours = solve(tool, "qp", next(checkout.glob(f"*/{name}.in")), *flags)
        if ours["upper_bound"] < float(printed) * (1 - PRINTED_DIGITS):
            faults.append(name)
        seconds[name] = ours["wall"] if ours["optimal"] else float("inf")
    slowest = max(seconds, key=lambda name: seconds[name])
    head("Instances", "Proven in 1 s", "In 5 s", f"In {limit:g} s", "Median, s", "Slowest")
    counts = [sum(taken <= most for taken in seconds.values()) for most in (1, 5, limit)]
    row(len(seconds), *counts, statistics.median(seconds.values()), f"{slowest}, {seconds[slowest]:.3g} s")


def on_entropy(tool: str, folder: Path, limit: float, stride: int) -> None:
    with open(folder / "published.csv", newline="") as file:
        published = list(csv.DictReader(file))
    head("n", "Sizes", "Default at or below the published bound", "Proven by default", "Largest gap", "Slowest, s")
    for n in dict.fromkeys(known["n"] for known in published):
        below, answers = 0, []
        for known in (known for known in published if known["n"] == n):
            answers.append(solve(tool, "dpp", folder / f"n{n}.csv.gz", "--size", known["size"]))
            lowest = min(float(known[bound]) for bound in ("linx", "factorization", "complement_factorization"))
            below += answers[-1]["upper_bound"] <= lowest + PRINTED_DECIMALS
            if answers[-1]["upper_bound"] < float(known["heuristic"]) - PRINTED_DECIMALS:
                faults.append(f"{known['size']} of {n}")
        gap = max(answer["upper_bound"] - answer["value"] for answer in answers)
        proven = sum(answer["optimal"] for answer in answers)
        row(n, len(answers), below, proven, gap, max(answer["wall"] for answer in answers))

    head("n", "Size", "Value", "Gap of exact", "Seconds")
    for known in (known for known in published if stride and int(known["size"]) % stride == 0):
        flags = ["--size", known["size"], "--algorithm", "exact", "--time-limit", limit]
        ours = solve(tool, "dpp", folder / f"n{known['n']}.csv.gz", *flags)
        left = "proven" if ours["optimal"] else ours["upper_bound"] - ours["value"]
        row(known["n"], known["size"], f"{ours['value']:.6f}", left, ours["wall"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="bigreedy", help="the installed tool")
    parser.add_argument("--biqbin", type=Path, help="a built checkout of Rudolfovoorg/serial_biqbin_maxcut")
    parser.add_argument("--cuts", nargs="+", default=CUTS, help="the names of its graphs to solve")
    parser.add_argument("--mqlib", type=Path, help="a built checkout of MQLib/MQLib")
    parser.add_argument("--graphs", nargs="+", type=Path, default=[], help="graphs in Gset's form, for MQLib")
    parser.add_argument("--boxqp", type=Path, help="a checkout of sburer/BoxQP_instances")
    parser.add_argument("--entropy", type=Path, help="a folder with nN.csv.gz and published.csv")
    parser.add_argument("--stride", type=int, default=10, help="exact runs on its multiples as sizes; 0 for none")
    parser.add_argument("--time-limit", type=float, default=60, help="the seconds for each proof of those two")
    options = parser.parse_args()
    if options.biqbin:
        beside_biqbin(options.tool, options.biqbin.resolve(), options.cuts)
    if options.mqlib:
        beside_mqlib(options.tool, options.mqlib.resolve(), options.graphs)
    if options.boxqp:
        on_boxqp(options.tool, options.boxqp, options.time_limit)
    if options.entropy:
        on_entropy(options.tool, options.entropy, options.time_limit, options.stride)
    if faults:
        sys.exit(f"Wrong on: {', '.join(faults)}")


if __name__ == "__main__":
    main()
