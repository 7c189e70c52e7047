#!/usr/bin/env python3
"""Solves large generated problems under time limits, and prints how each limit was kept as a Markdown table.

Needs only the installed tool. It exits with 1 if a limit was overrun by more than a tenth and by more than 0.1 s.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ALLOWED_SHARE = 0.1
ALLOWED_SECONDS = 0.1

# The family, its size, its file's ending, and the words that solve it.
PROBLEMS = [
    ("nqp-strong", 3000, "json", "qp"),
    ("nqp-weak", 200, "json", "qp --algorithm exact"),
    ("nqp-sparse", 200_000, "json", "qp"),
    ("softmax", 1500, "npy", "dpp"),
    ("softmax", 1500, "npy", "dpp --size 700"),
    ("softmax", 1500, "npy", "dpp --regularizer 0.5"),
    ("softmax", 1500, "npy", "dpp --algorithm game"),
    ("dpp-features", 200_000, "npy", "dpp --features --size 30"),
    ("dpp-features", 3000, "npy", "dpp --features"),
    ("flid", 50_000, "csv", "flid"),
    ("cut", 3000, "txt", "cut"),
    ("cut", 1_000_000, "txt", "cut"),
    ("ising", 200_000, "txt", "cut --mean-field"),
    ("revenue", 200_000, "txt", "revenue"),
    ("revenue-trial", 200_000, "txt", "revenue --model trial"),
    ("logistic", 1000, "csv", "logistic"),
    ("logistic", 1000, "csv", "logistic --algorithm game"),
]


def solve(tool: str, words: str, path: Path, limit: float) -> dict[str, Any]:
    kind, *flags = words.split()
    command = [tool, "solve", kind, str(path), *flags, "--time-limit", str(limit), "--json"]
    answer: dict[str, Any] = json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))
    return answer


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="bigreedy", help="the installed tool")
    parser.add_argument("--limits", type=float, nargs="+", default=[0.1, 0.5, 2])
    parser.add_argument("--folder", type=Path, help="where to keep the generated files between runs")
    options = parser.parse_args()
    print("| Problem |", " | ".join(f"{limit} s" for limit in options.limits), "|")
    print("|---|" + "---|" * len(options.limits))
    overruns = 0
    with tempfile.TemporaryDirectory() as scratch:
        for family, size, ending, words in PROBLEMS:
            path = (options.folder or Path(scratch)) / f"{family}-{size}.{ending}"
            if not path.exists():
                command = [options.tool, "generate", family, "--n", str(size), "--out", str(path)]
                subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
            cells = []
            for limit in options.limits:
                answer = solve(options.tool, words, path, limit)
                is_overrun = answer["seconds"] > limit + max(ALLOWED_SHARE * limit, ALLOWED_SECONDS)
                overruns += is_overrun
                cells.append(f"{answer['value']:.7g} in {answer['seconds']:.2f} s{' (overrun)' if is_overrun else ''}")
            print(f"| {family}, n = {size}: `{words}` |", " | ".join(cells), "|", flush=True)
    return 1 if overruns else 0


if __name__ == "__main__":
    sys.exit(main())
