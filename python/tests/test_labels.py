"""Side data that is shuffled, relabelled and saved again gives the clean answer, or a refusal that names the cause.

BIGREEDY_LONG multiplies the number of cases and takes fresh seeds. BIGREEDY_SEED repeats one.
"""
from __future__ import annotations

import itertools
import os
import random
import re
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pytest

import bigreedy

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
csv = pytest.importorskip("pyarrow.csv")
pq = pytest.importorskip("pyarrow.parquet")

COUNT, SIZE, CASES = 7, 3, 150

LABELS: dict[str, Callable[[random.Random], list[Any]]] = {
    "words": lambda rng: rng.sample(["oak", "Up, up", "# pine", "% ash", "café", "=yew", "a b", "x", "1a"], COUNT),
    "ids": lambda rng: rng.sample(range(100, 999), COUNT),
    "from 0": lambda rng: rng.sample(range(COUNT), COUNT),
    "from 1": lambda rng: rng.sample(range(1, COUNT + 1), COUNT),
    "codes": lambda rng: [f"{number:05}" for number in rng.sample(range(1, 999), COUNT)],
    "long": lambda rng: [2**62 + number for number in rng.sample(range(20), COUNT)],
}

# Each leaves some label that no item has.
MISLABELS: list[Callable[[list[Any]], list[Any]]] = [
    lambda labels: [label + 1 if isinstance(label, int) else label.upper() + "z" for label in labels],
    lambda labels: [label + 1000 if isinstance(label, int) else label.lstrip("0") + "7" for label in labels],
    lambda labels: [*labels[:-1], 5000 if isinstance(labels[0], int) else "other"],
    lambda labels: [labels[1], *labels[1:]],
]
CAUSE = re.compile("no item|more than one|twice|could number the rows")


def saved(write: Callable[[Any, str], object]) -> Callable[[Any, str], Any]:
    return lambda table, path: (write(table, path), path)[1]


def arrow(table: Any) -> Any:
    return pa.Table.from_pandas(table, preserve_index=False)


# Each takes a pandas frame, and a path that it may write to.
FORMS: dict[str, Callable[[Any, str], Any]] = {
    "pandas": lambda table, path: table,
    "pandas on arrow": lambda table, path: table.convert_dtypes(dtype_backend="pyarrow"),
    "polars": lambda table, path: pl.from_arrow(arrow(table)),
    "arrow": lambda table, path: pa.Table.from_pandas(table),
    "arrow in chunks": lambda table, path: pa.concat_tables([arrow(table).slice(0, 1), arrow(table).slice(1)]),
    "pandas csv": saved(lambda table, path: table.to_csv(path, index=False)),
    "pandas csv with index": saved(lambda table, path: table.to_csv(path)),
    "pandas german csv": saved(lambda table, path: table.to_csv(path, index=False, sep=";", decimal=",")),
    "pandas parquet": saved(lambda table, path: table.to_parquet(path)),
    "polars csv": saved(lambda table, path: pl.from_arrow(arrow(table)).write_csv(path)),
    "polars parquet": saved(lambda table, path: pl.from_arrow(arrow(table)).write_parquet(path)),
    "arrow csv": saved(lambda table, path: csv.write_csv(arrow(table), path)),
    "arrow parquet": saved(lambda table, path: pq.write_table(arrow(table), path, row_group_size=3)),
}


def seeds() -> list[int]:
    if "BIGREEDY_SEED" in os.environ:
        return [int(os.environ["BIGREEDY_SEED"])]
    if "BIGREEDY_LONG" in os.environ:
        return [random.getrandbits(31) for _ in range(CASES * int(os.environ["BIGREEDY_LONG"]))]
    return list(range(CASES))


class Case:
    """Items with labels, and a side table about them in another order, whose labels may be wrong."""

    def __init__(self, seed: int, folder: Path) -> None:
        self.rng, self.numbers, self.folder = random.Random(seed), np.random.default_rng(seed), folder
        self.labels = LABELS[self.rng.choice(list(LABELS))](self.rng)
        self.features = self.numbers.normal(size=(COUNT, 4)).round(3)
        self.is_mislabelled = self.rng.random() < 0.3
        self.keys = self.rng.choice(MISLABELS)(self.labels) if self.is_mislabelled else self.labels
        self.story = [f"seed {seed}", str(self.keys)]

    def in_any_form(self, table: Any, name: str) -> Any:
        self.story.append(self.rng.choice(list(FORMS)))
        return FORMS[self.story[-1]](table, str(self.folder / name))

    def items(self, **columns: Any) -> Any:
        table = pd.DataFrame(self.features, columns=list("pqrs")).assign(id=self.labels, **columns)
        return self.in_any_form(table[self.rng.choice([["id", *"pqrs"], [*"pqrs", "id"]])], "items")

    def side(self, heading: str, values: Any) -> Any:
        table = pd.DataFrame({"id": self.keys, heading: values}).sample(frac=1, random_state=self.numbers)
        if self.rng.random() < 0.15:
            self.story.append("a series")
            return table.set_index("id")[heading]
        table = table.reset_index(drop=True) if self.rng.random() < 0.5 else table
        return self.in_any_form(table[self.rng.sample(list(table), 2)], "side")

    def best(self, bonus: Any = None, allows: Callable[[list[int]], Any] = lambda items: True) -> float:
        sets = filter(allows, map(list, itertools.combinations(range(COUNT), SIZE)))
        gram, bonus = self.features @ self.features.T, np.zeros(COUNT) if bonus is None else bonus
        return max(float(np.linalg.slogdet(gram[np.ix_(items, items)])[1] + bonus[items].sum()) for items in sets)

    def choose(self, **options: Any) -> float:
        return bigreedy.dpp(features=self.items(), size=SIZE, **options).value


def relevance(case: Case) -> tuple[float, float]:
    scores = case.numbers.uniform(0, 5, COUNT).round(2)
    return case.choose(relevance=case.side("score", scores)), case.best(scores)


def cost(case: Case) -> tuple[float, float]:
    costs = case.numbers.permutation(COUNT) + 1
    value = case.choose(cost=case.side("cost", costs), max_cost=9)
    return value, case.best(allows=lambda items: costs[items].sum() <= 9)


def group(case: Case) -> tuple[float, float]:
    groups = case.rng.sample(["N", "N", "N", "S", "S", None, None], COUNT)

    def allows(items: list[int]) -> bool:
        return all([groups[item] for item in items].count(name) <= 1 for name in "NS")

    return case.choose(group=case.side("group", groups), max_per_group=1), case.best(allows=allows)


def mask(case: Case) -> tuple[float, float]:
    flags = case.numbers.permutation(COUNT) < 2
    table = pd.DataFrame({"id": case.keys, "keep": flags.astype(case.rng.choice([bool, int]))})
    shuffled = table.sample(frac=1, random_state=case.numbers).reset_index(drop=True)
    given = case.in_any_form(shuffled, "side") if case.rng.random() < 0.7 else shuffled.set_index("id").keep
    return case.choose(include=given), case.best(allows=lambda items: flags[items].sum() == 2)


def earlier_answer(case: Case) -> tuple[float, float]:
    flags = case.numbers.permutation(COUNT) < 3
    chosen = flags.astype(case.rng.choice([bool, int, float]))
    answer = pd.DataFrame({"name": case.keys, "x": 1.0 * flags, "selected": chosen})
    given = case.in_any_form(answer.sample(frac=1, random_state=case.numbers), "side")

    # It may be an answer for other items, so only its selected ones must be known.
    listed = np.array([label in itertools.compress(case.keys, flags) for label in case.labels])
    return case.choose(exclude=given), case.best(allows=lambda items: not listed[items].any())


def start(case: Case) -> tuple[float, float]:
    """With slopes of 0, coordinate ascent stays where it starts."""
    point = case.numbers.uniform(0, 1, COUNT).round(2)
    flat = pd.DataFrame(np.zeros((COUNT, COUNT)), index=pd.Index(case.labels, name="id"), columns=case.labels)
    x = bigreedy.qp(flat, start=case.side("x", point), algorithm="coordinate-ascent").x
    return float(x @ 10.0 ** np.arange(COUNT)), float(point @ 10.0 ** np.arange(COUNT))


def constraints(case: Case) -> tuple[float, float]:
    weights = case.numbers.permutation(COUNT) + 1
    limits = case.rng.choice([{"upper": 9}, {"sense": "<=", "rhs": 9}])
    table = pd.DataFrame([weights], columns=list(map(str, case.keys))).assign(**limits)
    if table.columns.has_duplicates:
        table.columns = ["other", *table.columns[1:]]
    table = table[case.rng.sample(list(table), table.shape[1])]
    table.insert(0, "name", case.rng.choice(["spend", "% offline", "#1"]))
    value = case.choose(constraints=case.in_any_form(table, "side"))
    return value, case.best(allows=lambda items: weights[items].sum() <= 9)


def opening_costs(case: Case) -> tuple[float, float]:
    costs, opening = case.numbers.uniform(0, 9, (5, COUNT)).round(2), case.numbers.uniform(0, 5, COUNT).round(2)
    pairs = [(f"town {row}", site, costs[row, k]) for row in range(5) for k, site in enumerate(case.labels)]
    table = pd.DataFrame(pairs, columns=["client", "site", "cost"]).sample(frac=1, random_state=case.numbers)
    sets = (list(sites) for size in range(COUNT) for sites in itertools.combinations(range(COUNT), size + 1))
    least = min(costs[:, sites].min(1).sum() + opening[sites].sum() for sites in sets)
    given = case.in_any_form(table, "pairs")
    return bigreedy.facility(given, minimize=True, opening_costs=case.side("cost", opening)).value, least


def classes(case: Case) -> tuple[float, float]:
    labels = (case.numbers.permutation(COUNT) < 3).astype(int)
    options: Any = {"no_guarantee": True, "algorithm": "coordinate-ascent"}
    given = bigreedy.logistic(case.items(), case.side("label", labels), **options)
    return given.value, bigreedy.logistic(case.features, labels, **options).value


@pytest.mark.parametrize(
    "kind", [relevance, cost, group, mask, earlier_answer, start, constraints, opening_costs, classes]
)
def test_side_data_gives_the_clean_answer_or_a_refusal_with_its_cause(kind: Any, tmp_path: Path) -> None:
    faults, refused = [], 0
    for seed in seeds():
        case = Case(seed, tmp_path)
        try:
            value, clean = kind(case)
            if value != pytest.approx(clean, rel=1e-7, abs=1e-7):
                faults.append((case.story, value, clean))
        except bigreedy.InvalidProblemError as refusal:
            refused += 1
            if not (case.is_mislabelled and CAUSE.search(str(refusal))):
                faults.append((case.story, str(refusal)))
    assert not faults, "\n".join(map(str, faults[:10]))
    assert refused or len(seeds()) == 1
