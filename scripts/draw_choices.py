#!/usr/bin/env python3
"""Draws docs/images/choices.png: what relevance, dpp and facility each choose from the example's search results.

Needs a build of the solution, and Matplotlib.
"""

import csv
import json
import subprocess
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "experiments/examples/results.csv"
SIZE = 4
PICKED, OTHER = "#d55e00", "#9db4c0"


def solve(kind: str, *flags: str) -> dict[str, Any]:
    tool = ["dotnet", str(ROOT / "bin/Release/net10.0/bigreedy.dll")]
    words = ["solve", kind, str(EXAMPLE), "--features", "--size", str(SIZE), "--json", *flags]
    answer: dict[str, Any] = json.loads(subprocess.check_output(tool + words))
    return answer


def main() -> None:
    with open(EXAMPLE, encoding="utf-8") as file:
        items = list(csv.DictReader(file))
    xs, ys, scores = ([float(item[key]) for item in items] for key in ("e1", "e2", "score"))
    panels: dict[str, dict[str, Any]] = {
        "Relevant: the highest scores": {"ranking": sorted(range(len(items)), key=lambda i: -scores[i])[:SIZE]},
        "Relevant and diverse: dpp": solve("dpp", "--kernel", "rbf", "--relevance", "score", "--relevance-weight", "3"),
        "Representative: facility": solve("facility", "--ignore", "score"),
    }
    figure, axes = plt.subplots(1, len(panels), figsize=(10.5, 4.6), constrained_layout=True)
    for panel, (title, answer) in zip(axes, panels.items()):
        picks = answer["ranking"]
        for item, site in enumerate(answer.get("assignment_indices", [])):
            panel.plot([xs[item], xs[site]], [ys[item], ys[site]], color=OTHER, linewidth=0.8, zorder=0)
        colours = [PICKED if item in picks else OTHER for item in range(len(items))]
        panel.scatter(xs, ys, s=[20 + 170 * score for score in scores], c=colours, edgecolors="white")
        for place, item in enumerate(picks, 1):
            panel.text(xs[item], ys[item], str(place), color="white", size=7, weight="bold", ha="center", va="center")
        listed = "\n".join(f"{place}  {items[item]['title']}" for place, item in enumerate(picks, 1))
        panel.text(0, -0.03, listed, transform=panel.transAxes, va="top")
        panel.set(title=title, xticks=[], yticks=[], aspect="equal")
    figure.savefig(ROOT / "docs/images/choices.png", dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    main()
