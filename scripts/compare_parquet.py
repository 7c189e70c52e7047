#!/usr/bin/env python3
"""Times one greedy pick from embeddings in Parquet, beside pyarrow's reading alone, and prints a Markdown table.

It needs the installed tool and package, NumPy, pandas, polars and pyarrow.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5

WRITE = """
import sys, numpy as np, pandas as pd, polars as pl
rows, width, folder = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
vectors = np.random.default_rng(0).normal(size=(rows, width)).astype("f4")
names = [f"item {row}" for row in range(rows)]
pd.DataFrame({"name": names, "embedding": list(vectors)}).to_parquet(f"{folder}/pandas, lists")
pl.DataFrame({"name": names, "embedding": vectors}).write_parquet(f"{folder}/polars, arrays")
pd.DataFrame(vectors).add_prefix("f").to_parquet(f"{folder}/pandas, a column for each feature")
"""

# Each prints its time without the import's.
TIMED = "import sys, time, {0}; start = time.perf_counter(); {1}; print(time.perf_counter() - start)"
PYARROW = TIMED.format("pyarrow.parquet as pq, pyarrow.dataset", "pq.read_table(sys.argv[1])")
PACKAGE = TIMED.format("bigreedy", "bigreedy.dpp(features=sys.argv[1], size=1, algorithm='greedy')")

# A process inherits its parent's peak, so a small one starts it and reports.
PEAK = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); " \
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"


def measure(command: list[str], times_itself: bool) -> tuple[float, float]:
    """The median seconds, and the highest peak of memory in bytes."""
    seconds, peaks = [], []
    for _ in range(RUNS):
        start = time.perf_counter()
        printed = subprocess.check_output([sys.executable, "-c", PEAK, *command], text=True).split()
        seconds.append(float(printed[-2]) if times_itself else time.perf_counter() - start)
        peaks.append(1024 * float(printed[-1]))
    return statistics.median(seconds), max(peaks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="bigreedy", help="the installed tool")
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--width", type=int, default=384)
    options = parser.parse_args()
    size = 4 * options.rows * options.width
    print("| Written by | Read by | Time | Over pyarrow's | Memory | Over the floats' size |")
    print("|---|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-c", WRITE, str(options.rows), str(options.width), folder], check=True)
        for path in sorted(Path(folder).iterdir()):
            flags = "--features --size 1 --algorithm greedy".split()
            readers = {
                "pyarrow": measure([sys.executable, "-c", PYARROW, str(path)], True),
                "The command": measure([options.tool, "solve", "dpp", str(path), *flags], False),
                "Python": measure([sys.executable, "-c", PACKAGE, str(path)], True),
            }
            for reader, (seconds, peak) in readers.items():
                times = f"{seconds:.2f} s | {seconds / readers['pyarrow'][0]:.1f}"
                print(f"| {path.name} | {reader} | {times} | {peak / 1e6:.0f} MB | {peak / size:.1f} |")


if __name__ == "__main__":
    main()
