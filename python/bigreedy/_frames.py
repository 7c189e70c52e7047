"""pandas frames and series. Which column plays which role is for the solver to say, as it does for a file."""
from __future__ import annotations

from typing import Any, Hashable

import numpy as np

from ._arrays import Loan, is_a, real_array
from ._errors import InvalidProblemError
from ._labels import Labels, text_of

# A whole number from here on, such as a long id, is not written out in full once it is a double.
_LONG_NUMBER = 10**15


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


def table(name: str, frame: Any, loan: Loan, labels: Labels) -> dict[str, Any]:
    kinds = [dtype.kind for dtype in frame.dtypes]
    if "c" in kinds:
        real_array(name, frame.iloc[:, kinds.index("c")])
    others = {place: frame.iloc[:, place] for place, kind in enumerate(kinds) if kind != "f"}
    texts = {place: column for place, column in others.items() if not _holds_numbers(column)}
    numeric = [place for place in range(len(kinds)) if place not in texts]
    numbers = np.zeros(frame.shape)
    numbers[:, numeric] = (frame.iloc[:, numeric] if texts else frame).astype(float).to_numpy()
    labels.remember(frame.columns)
    for column in others.values():
        labels.remember(column)
    return {
        **loan.dense(name, numbers),
        **row_names(frame.index, labels),
        "header": [text_of(column) for column in frame.columns],
        "columns_are_numbered": is_default(frame.columns),
        "text_columns": [[place, [text_of(cell) for cell in column]] for place, column in texts.items()],
    }


def without_columns(frame: Any, columns: list[Any]) -> Any:
    for column in columns:
        require_column("ignore", frame, column)
    return frame.drop(columns=columns)


def require_column(option: str, frame: Any, column: Any) -> None:
    if not isinstance(column, Hashable) or column not in frame.columns:
        raise InvalidProblemError(f"{option}: There is no column {column!r}. Give one of the frame's own.")


def _holds_numbers(column: Any) -> bool:
    kind = column.dtype.kind
    return bool(kind == "b" or (kind in "iu" and not (column.astype(float).abs() >= _LONG_NUMBER).any()))
