"""SciPy's bounds and linear constraints, and constraints in the command's own forms."""
from __future__ import annotations

import json
from typing import Any, Mapping

import numpy as np

from . import _frames
from ._arrays import Loan, is_a, is_sparse, real_array, real_vector
from ._errors import InvalidProblemError
from ._labels import Labels, text_of

_NAME = "constraints"


def limits_of(bounds: Any) -> tuple[Any, Any]:
    """The lower and the upper limits of SciPy's `Bounds`, of pairs, or of pairs by name."""
    if is_a(bounds, "scipy.optimize", "Bounds"):
        lower, upper = (np.squeeze(side)[()] for side in (bounds.lb, bounds.ub))
        return lower, upper
    try:
        pairs = [(low, high) for low, high in (bounds.values() if isinstance(bounds, Mapping) else bounds)]
    except (TypeError, ValueError):
        raise InvalidProblemError("bounds: Give one pair (lower, upper) for each variable, or a Bounds.") from None
    lower, upper = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if isinstance(bounds, Mapping):
        return dict(zip(bounds, lower)), dict(zip(bounds, upper))
    return lower, upper


def with_infinity(limits: Any, infinity: float) -> Any:
    """None is no limit."""
    if isinstance(limits, Mapping):
        return {name: with_infinity(limit, infinity) for name, limit in limits.items()}
    if isinstance(limits, (list, tuple)):
        return [with_infinity(limit, infinity) for limit in limits]
    return infinity if limits is None else limits


def argument_of(constraints: Any, loan: Loan) -> dict[str, Any]:
    if isinstance(constraints, (list, tuple)):
        parts = [_part(f"{_NAME}[{place}]", part, loan) for place, part in enumerate(constraints)]
        return {"name": _NAME, "form": "group", "parts": parts}
    return _part(_NAME, constraints, loan)


def _part(name: str, constraint: Any, loan: Loan) -> dict[str, Any]:
    if isinstance(table := _frames.unpacked(name, constraint), _frames.Frame):
        return _frames.argument_of(name, table, loan, Labels())
    if is_a(constraint, "scipy.optimize", "LinearConstraint"):
        return _rows(name, constraint, loan)
    if isinstance(constraint, Mapping) and "fun" not in constraint:
        return _text(name, json.dumps(_plain(name, constraint)))
    raise InvalidProblemError(
        f"{name}: Constraints are linear. Give a LinearConstraint, "
        "or a dictionary such as {'coefficients': [1, 2], 'upper': 3}."
    )


def _rows(name: str, constraint: Any, loan: Loan) -> dict[str, Any]:
    coefficients = constraint.A if is_sparse(constraint.A) else np.atleast_2d(real_array(name, constraint.A))
    rows: dict[str, Any] = {**loan.matrix(name, coefficients), "form": "rows"}
    for side, given in (("lower", constraint.lb), ("upper", constraint.ub)):
        limits = real_vector(name, given)
        if limits.size not in (1, coefficients.shape[0]):
            raise InvalidProblemError(f"{name}: It has {limits.size} {side} limits. Give one, or one for each row.")
        rows[side] = loan.vector(np.broadcast_to(limits, coefficients.shape[0]))
    return rows


def _text(name: str, text: str) -> dict[str, Any]:
    return {"name": name, "form": "text", "text": text}


def _plain(name: str, value: Any) -> Any:
    """The value in JSON's types, in which an infinite limit is a word."""
    value = _frames.unpacked(name, value)
    if isinstance(value, Mapping) or _frames.is_series(value):
        return {text_of(key): _plain(name, member) for key, member in value.items() if member is not None}
    if isinstance(value, (list, tuple)) or np.ndim(value) > 0:
        return [_plain(name, member) for member in value]
    if isinstance(value, str):
        return value
    number = float(real_array(name, value))
    return number if np.isfinite(number) else str(number)
