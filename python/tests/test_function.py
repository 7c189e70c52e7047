"""Maximising a Python function."""
from __future__ import annotations

import threading
from typing import Any

import numpy as np
import pytest

import bigreedy


def crowding(x: Any) -> float:
    return float(3 * x[0] + 2 * x[1] - x[0] ** 2 - x[1] ** 2 - x[0] * x[1])


def test_it_finds_the_peak_and_keeps_the_names() -> None:
    result = bigreedy.maximize(crowding, {"ads": (0, 2), ("mail", 1): (0, 2)})
    assert dict(zip(result.names, result.x)) == pytest.approx({"ads": 4 / 3, ("mail", 1): 1 / 3}, abs=1e-4)
    assert (result.upper_bound, result.guarantee) == (None, None)


def test_what_is_declared_gives_a_guarantee_and_a_true_bound() -> None:
    result = bigreedy.maximize(crowding, [(0, 2)] * 2, submodularity="diminishing-returns", lipschitz=4)
    assert result.guarantee and result.value <= 7 / 3 + 1e-12 <= result.upper_bound


def test_constraints_hold() -> None:
    result = bigreedy.maximize(crowding, np.array([[0, 2], [0, 2]]), cost=[1, 1], max_cost=1, integer=True)
    assert (result.x.tolist(), result.value) == ([1, 0], 2)


def test_each_call_gets_a_point_of_its_own_inside_the_box_on_this_thread() -> None:
    calls = []

    def record(x: Any) -> Any:
        calls.append((x, threading.get_ident()))
        return np.float32(x.sum())

    result = bigreedy.maximize(record, [(-1, 1), (2, 3)], algorithm="game", grid=11, threads=2)
    points = np.array([point for point, _ in calls])
    assert result.queries == len(calls) and len(np.unique(points, axis=0)) > 20
    assert (points >= [-1, 2]).all() and (points <= [1, 3]).all()
    assert {thread for _, thread in calls} == {threading.get_ident()}


def test_a_partial_derivative_is_used() -> None:
    asked = set()

    def slope(x: Any, coordinate: int) -> float:
        asked.add(coordinate)
        return float(3 - coordinate - 2 * x[coordinate] - x[1 - coordinate])

    with_slopes = bigreedy.maximize(crowding, [(0, 2)] * 2, algorithm="binary", partial=slope)
    assert asked == {0, 1}
    assert with_slopes.value == pytest.approx(bigreedy.maximize(crowding, [(0, 2)] * 2, algorithm="binary").value, 1e-3)


@pytest.mark.parametrize("error", [KeyError(1), KeyboardInterrupt(), SystemExit(), StopIteration(), GeneratorExit()])
@pytest.mark.parametrize("calls", [0, 1, 700])
def test_its_exception_reaches_the_caller_unchanged(error: BaseException, calls: int, capfd: Any) -> None:
    made = []

    def fail(x: Any) -> float:
        made.append(x)
        if len(made) > calls:
            raise error
        return crowding(x)

    with pytest.raises(BaseException) as raised:
        bigreedy.maximize(fail, [(0, 2)] * 2)
    assert raised.value is error and error.__context__ is None and raised.traceback[-1].name == "fail"
    assert len(made) == calls + 1 and capfd.readouterr().err == ""


def test_it_may_call_the_solver_itself() -> None:
    def inner(x: Any) -> float:
        return float(bigreedy.qp([[-2]], x).value - x[0] ** 2)

    assert bigreedy.maximize(inner, [(0.5, 1)], algorithm="game", grid=5).value == pytest.approx(-0.1875)
