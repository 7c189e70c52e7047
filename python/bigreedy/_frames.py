"""Data frames of pandas and of whatever speaks Arrow. Which column plays which role is for the solver to say."""
from __future__ import annotations

import decimal
import json
import numbers
from dataclasses import dataclass, replace
from typing import Any, Hashable, Sequence

import numpy as np

from . import _arrow
from ._arrays import Loan, is_a, real_array
from ._errors import InvalidProblemError
from ._labels import Labels, is_missing, listed, text_of

# A whole number from here on, such as a long id, is not written out in full once it is a double.
_LONG_NUMBER = 10**15


@dataclass
class Frame:
    """Named columns of one length. One that is None has a type that is of no use."""

    names: list[Any]
    columns: list[Any]
    rows: int
    row_names: Any = None
    rows_are_numbered: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, len(self.names)

    def places_of(self, option: str, name: Any) -> list[int]:
        """The columns with a name, or with that as the first of several."""
        places = [] if not isinstance(name, Hashable) else [
            place for place, own in enumerate(self.names) if own == name or (isinstance(own, tuple) and own[0] == name)
        ]
        if not places:
            raise InvalidProblemError(f"{option}: There is no column {name!r}. Give one of the frame's own.")
        return places

    def without(self, names: list[Any]) -> Frame:
        dropped = {place for name in names for place in self.places_of("ignore", name)}
        kept = [place for place in range(len(self.names)) if place not in dropped]
        return replace(self, names=[self.names[k] for k in kept], columns=[self.columns[k] for k in kept])


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    return is_a(value, "pandas", "Series")


def is_pandas(value: object) -> bool:
    return is_frame(value) or is_series(value)


def is_numbered(index: Any) -> bool:
    """Whether it may only hold row numbers, as it does after filtering or sorting."""
    return bool(index.dtype.kind in "iu" and index.name is None)


def is_default(index: Any) -> bool:
    return is_numbered(index) and np.array_equal(index, np.arange(len(index)))


def row_names(index: Any, labels: Labels) -> dict[str, Any]:
    return {} if is_default(index) else {"row_names": labels.texts(index), "rows_are_numbered": is_numbered(index)}


def unpacked(name: str, value: Any) -> Any:
    """A `Frame` for any table, an array for a column of Arrow, and anything else as it is."""
    if is_frame(value):
        is_block = set(value.dtypes) in ({np.dtype(np.float32)}, {np.dtype(np.float64)})
        columns = list(value.to_numpy().T) if is_block else [column for _, column in value.items()]
        index = None if is_default(value.index) else value.index
        return Frame(list(value.columns), columns, len(value), index, is_numbered(value.index))
    if is_series(value):
        return value
    if _arrow.is_spoken_by(value):
        read = _arrow.read(name, value)
        return _of_arrow(read) if isinstance(read, _arrow.Table) else read
    is_table = any(hasattr(type(value), member) for member in ("column_names", "columns"))
    return _by_columns(name, value) if is_table else value


def _by_columns(name: str, table: Any) -> Frame:
    """For frames that do not speak Arrow, such as Dask's. As one array they would lose their names."""
    try:
        # A lazy frame would run its query for the names, and then have no columns to give.
        rows = len(table)
        names = list(table.column_names if hasattr(type(table), "column_names") else table.columns)
        return Frame(names, [np.asarray(table[own]) for own in names], rows)
    except (TypeError, KeyError):
        raise InvalidProblemError(
            f"{name}: The columns of this {type(table).__name__} cannot be read. Collect it into a frame first."
        ) from None


def argument_of(name: str, frame: Frame, loan: Loan, labels: Labels) -> dict[str, Any]:
    """The frame as the solver takes it. Its labels are remembered."""
    numeric: list[Any] = []
    described: list[Any] = []
    labels.remember(frame.names)
    for column in frame.columns:
        cells = None if column is None else _cells(name, column)
        if isinstance(cells, np.ndarray) and cells.ndim == 1:
            described.append(len(numeric))
            numeric.append(cells)
        else:
            described.append(loan.dense(name, cells) if isinstance(cells, np.ndarray) else cells)
        if isinstance(described[-1], (int, list)) and _kind_of(column) != "f":
            labels.remember(column)
    header = [text_of(own) for own in frame.names]
    argument: dict[str, Any] = {"name": name, "form": "frame", "shape": frame.shape}
    argument.update(header=header, columns=described)
    argument["columns_are_numbered"] = header == [str(place) for place in range(len(header))]
    if numeric and frame.rows:
        argument["numbers"] = loan.dense(name, np.array(numeric))
    if frame.row_names is not None:
        argument.update(row_names=labels.texts(frame.row_names), rows_are_numbered=frame.rows_are_numbered)
    return argument


def _of_arrow(table: _arrow.Table) -> Frame:
    """A table that came from pandas has that frame's index among its columns."""
    frame = Frame(table.names, table.columns, table.rows)
    levels = json.loads(table.metadata.get(b"pandas", "{}")).get("index_columns", [])
    if len(levels) == 1 and isinstance(levels[0], dict):
        counted = range(*(levels[0][end] for end in ("start", "stop", "step")))
        if len(counted) == table.rows and (counted != range(table.rows) or levels[0]["name"] is not None):
            return replace(frame, row_names=counted, rows_are_numbered=levels[0]["name"] is None)
    stored = [level for level in levels if level in table.names]
    index = [table.columns[table.names.index(level)] for level in stored]
    if not stored or any(level is None for level in index) or len(stored) > 1 == len(table.names) - len(stored):
        return frame
    is_counted = stored == ["__index_level_0__"] and index[0].dtype.kind in "iu"
    names = index[0] if len(index) == 1 else list(zip(*map(listed, index)))
    return replace(frame.without(stored), row_names=names, rows_are_numbered=is_counted)


def _kind_of(column: Any) -> str:
    return str(column.dtype.kind) if hasattr(column, "dtype") else "O"


def _cells(name: str, column: Any) -> Any:
    """An array of numbers or of vectors, a list of texts, or the fault of vectors that make no matrix."""
    kind = _kind_of(column)
    if kind == "c" or getattr(column, "ndim", 1) == 2:
        return real_array(name, column)
    cells = column if kind in "fiub" else listed(column)
    if kind not in "fiub":
        present = [cell for cell in cells if not is_missing(cell)]
        if present and all(isinstance(cell, (list, np.ndarray)) for cell in present):
            return _vectors(cells)
        if not present or not all(isinstance(cell, (numbers.Real, decimal.Decimal, np.bool_)) for cell in present):
            return [text_of(cell) for cell in cells]
        cells = np.array([np.nan if is_missing(cell) else cell for cell in cells], dtype=float)
    values = np.asarray(cells if isinstance(cells.dtype, np.dtype) else cells.astype(float))
    is_long = kind != "f" and bool((np.abs(values.astype(float)) >= _LONG_NUMBER).any())
    return [text_of(cell) for cell in listed(column)] if is_long else values


def _vectors(cells: Sequence[Any]) -> Any:
    first = next((cell for cell in cells if not is_missing(cell) and len(cell)), None)
    if first is None or np.ndim(first[0]) > 0 or not isinstance(first[0], (numbers.Real, np.bool_, type(None))):
        return [text_of(cell) for cell in cells]
    for row, cell in enumerate(cells):
        if is_missing(cell) or len(cell) != len(first):
            return {"fault": row}
    try:
        vectors = np.array(cells)
        return vectors if vectors.dtype.kind in "fiub" else vectors.astype(float)
    except (TypeError, ValueError):
        return {"fault": 0}
