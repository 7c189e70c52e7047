"""Puts a call's data and keywords into the form that the solver reads. The solver checks them."""
from __future__ import annotations

import datetime
import numbers
import os
from typing import Any, Iterable, Mapping

import numpy as np

from . import _constraints, _frames
from ._arrays import Loan, is_sparse, real_vector
from ._errors import InvalidProblemError
from ._job import call
from ._labels import Labels, listed, text_of
from ._options import ARGUMENTS
from ._result import Result

# Their values are labels, whatever their type. Those of the other columns are numbers.
_COLUMNS_OF_LABELS = ("id", "group", "label")

# One of these is passed on as it is, unless it could be the label of an item or a column.
_PLAIN_TYPES = (str, bool, int, float)
_OPTIONS_WITH_LABELS = {key for key, argument in ARGUMENTS.items() if argument in ("COLUMN", "COLUMNS", "NAMES")}
_OPTIONS_WITH_LABELS |= {"opening_costs", "constraints"}


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def scalar_text(value: Any) -> str | None:
    """One value as the command would be given it; None for anything else."""
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (int, np.integer)):
        return str(value)
    if isinstance(value, (float, numbers.Real)):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, np.ndarray):
        return scalar_text(value.item()) if value.ndim == 0 else None
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return None if isinstance(value, Iterable) else str(value)


class Request:
    """One solve: set its data, then call `solve` with the keywords."""

    def __init__(self, kind: str, rows_are_items: bool = True, may_have_labels: bool = False) -> None:
        self.rows_are_items = rows_are_items
        self.may_have_labels = may_have_labels
        self.loan = Loan()
        self.labels = Labels()
        self.fields: dict[str, Any] = {"kind": kind}
        self._frame: Any = None
        self._index: Any = None

    def set_data(self, name: str, value: Any, options: dict[str, Any]) -> None:
        """Takes a file's path, or a matrix in any form."""
        is_array = type(value) is np.ndarray or not (is_path(value) or _frames.is_pandas(value))
        self.may_have_labels |= not is_array or options.get("id") is not None
        if is_array:
            self.fields["data"] = self.loan.matrix(name, value)
        elif is_path(value):
            self.fields["file"] = os.fsdecode(value)
        elif _frames.is_frame(value):
            if not isinstance(ignored := options.get("ignore", ""), (str, type(None))):
                del options["ignore"]
                is_list = isinstance(ignored, Iterable) and not is_sparse(ignored) and scalar_text(ignored) is None
                value = _frames.without_columns(value, listed(ignored) if is_list else [ignored])
            self._frame, self._index = value, value.index
            self.fields["data"] = _frames.table(name, value, self.loan, self.labels)
        else:
            self._index = value.index
            self.fields["data"] = {**self.loan.matrix(name, value), **_frames.row_names(value.index, self.labels)}

    def set_limits(self, key: str, limits: Any, options: dict[str, Any]) -> None:
        """Takes one number, which is an option, or one for each variable."""
        if scalar_text(limits) is None:
            self.add_extra(key, limits)
        else:
            options[key] = limits

    def add_extra(self, name: str, values: Any) -> None:
        """Adds values for which the command has no flag."""
        self.fields.setdefault("extras", []).append(self._values(name, values))

    def solve(self, options: Mapping[str, Any], on_this_thread: bool = False) -> Result:
        given = self.fields["options"] = {}
        for keyword, value in options.items():
            key = "lambda" if keyword == "lambda_" else keyword
            if value is None:
                continue
            if type(value) in _PLAIN_TYPES and key not in _OPTIONS_WITH_LABELS:
                given[key] = scalar_text(value)
            elif key == "integer" and scalar_text(value) is None:
                self.add_extra(key, value)
            else:
                given[key] = self._option(key, value)
        fields, x = call(self.fields, self.loan, on_this_thread)
        return Result(fields, x, self.labels)

    def _option(self, key: str, value: Any) -> Any:
        argument = ARGUMENTS.get(key)
        is_vector = type(value) is np.ndarray and value.ndim == 1
        if is_vector and argument in ("COLUMN", "FILE") and key not in _COLUMNS_OF_LABELS and key != "constraints":
            return {"name": key, "form": "list", "numbers": self.loan.vector(real_vector(key, value))}
        text = scalar_text(value)
        if key == "constraints" and not is_path(value):
            return _constraints.argument_of(value, self.loan)
        if isinstance(value, Result):
            return self._earlier(key, value)
        if argument == "NAMES" and not is_path(value):
            return self._items(key, value if text is None else [value])
        if argument in ("COLUMN", "COLUMNS") or key == "opening_costs":
            if text is not None and not is_path(value) and "file" not in self.fields:
                self._require_column(key, value)
            if text is None and argument == "COLUMNS":
                return self._columns(key, value)
        if text is None and argument not in ("COLUMN", "FILE"):
            # The solver refuses it, for being a list or for its name.
            return {"name": key}
        return self._values(key, value) if text is None else text

    def _require_column(self, key: str, column: Any) -> None:
        """The command counts columns from 1 and Python from 0, so a bare number could be either."""
        if self._frame is None:
            raise InvalidProblemError(
                f"{key}: An array has no column called {column!r}. Slice the array, and give the values themselves."
            )
        _frames.require_column(key, self._frame, column)

    def _columns(self, key: str, columns: Iterable[Any]) -> str:
        if "file" not in self.fields:
            raise InvalidProblemError(f"{key}: An array's columns have no names. Slice the array instead.")
        return ",".join(map(text_of, columns))

    def _earlier(self, key: str, result: Result) -> dict[str, Any]:
        """An earlier answer: its point as a start, and otherwise its chosen items."""
        if key != "start":
            return self._items(key, result.selected or [])
        is_named = result.names != list(range(result.x.size)) and len(set(map(text_of, result.names))) == result.x.size
        return self._values(key, dict(zip(result.names, result.x)) if is_named else result.x)

    def _items(self, key: str, items: Iterable[Any]) -> dict[str, Any]:
        """Labels, or a mask with one flag for each item."""
        labels = listed(real_vector(key, items) if is_sparse(items) else items)
        if labels and all(isinstance(label, (bool, np.bool_)) for label in labels):
            return self._values(key, items)
        return {"name": key, "form": "list", "texts": [text_of(label) for label in labels]}

    def _values(self, key: str, values: Any) -> dict[str, Any]:
        """One value for each item: in their order, or by label in a dictionary or a series."""
        argument: dict[str, Any] = {"name": key, "form": "list"}
        if _frames.is_frame(values) and values.shape[1] == 1:
            values = values.iloc[:, 0]
        if isinstance(values, (set, frozenset)):
            raise InvalidProblemError(f"{key}: A set has no order. Give a list, or a dictionary by label.")
        if isinstance(values, Mapping):
            argument["keys"], values = [text_of(label) for label in values], list(values.values())
        elif _frames.is_series(values):
            values = self._aligned(key, values, argument)
        elif not hasattr(values, "shape"):
            values = list(values)
        if key in _COLUMNS_OF_LABELS and not (_frames.is_frame(values) or is_sparse(values)):
            labels = values.reshape(-1) if isinstance(values, np.ndarray) else values
            argument["texts"] = self.labels.texts(labels) if key == "id" else list(map(text_of, listed(labels)))
        else:
            argument["numbers"] = self.loan.vector(real_vector(key, values))
        return argument

    def _aligned(self, key: str, series: Any, argument: dict[str, Any]) -> Any:
        """A series goes by the data's index if it shares that, else by the items' labels, or by position."""
        own = series.index
        index = self._index if self.rows_are_items or key in ("id", "label") else None
        if index is not None and own.equals(index):
            return series
        if index is not None and own.is_unique and index.isin(own).all():
            return series.reindex(index)
        if self.may_have_labels:
            self.labels.remember(own)
            argument["keys"] = [text_of(label) for label in own]
            argument["keys_may_be_rows"] = _frames.is_numbered(own)
        return series
