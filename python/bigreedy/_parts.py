"""Makes the table that `pricing` and `flid` read from its parts, each of which may have labels of its own."""
from __future__ import annotations

from typing import Any, Mapping, NamedTuple

import numpy as np

from . import _frames
from ._arrays import is_sparse, real_array, real_vector
from ._errors import InvalidProblemError
from ._labels import listed


class _Part(NamedTuple):
    name: str
    numbers: Any
    labels: list[Any] | None = None

    # Whether the labels are an index that may only number rows.
    is_numbered: bool = False

    @property
    def only_counts(self) -> bool:
        return self.is_numbered and self.labels == list(range(len(self.numbers)))


def side_by_side(vectors: dict[str, Any], name: str, matrix: Any, options: dict[str, Any]) -> Any:
    """Some columns, and then a matrix. The first part with labels gives the items theirs, and their order."""
    block, heads = _matrix(name, matrix)
    parts = [block, *(_vector(key, given) for key, given in vectors.items())]
    leader = _leader(parts)
    rows = [_in_order(part, leader, len(block.numbers)) for part in parts]
    if leader is not None and not leader.only_counts and options.get("id") is None:
        options["id"] = leader.labels
    if name == "price_effects" and leader is not None and heads is not None:
        rows[0] = rows[0][:, _order_of_columns(heads, block, leader)]
    return np.column_stack([*rows[1:], rows[0]])


def _matrix(name: str, given: Any) -> tuple[_Part, list[Any] | None]:
    """With its columns' names. A frame's only column of text holds its labels."""
    frame = _frames.unpacked(name, given)
    if not isinstance(frame, _frames.Frame):
        numbers = real_array(name, frame)
        numbers = numbers[:, np.newaxis] if numbers.ndim == 1 else numbers
        if numbers.ndim != 2:
            raise InvalidProblemError(f"{name}: Its shape is {numbers.shape}. Give a matrix with one item in each row.")
        return _Part(name, numbers, *_index_of(given)), None
    labels, is_numbered = _index_of(given)
    if frame.row_names is not None:
        labels, is_numbered = listed(frame.row_names), frame.rows_are_numbered
    text = [place for place, column in enumerate(frame.columns) if column is not None and _holds_words(column)]
    if len(text) == 1:
        labels, is_numbered = listed(frame.columns[text[0]]), False
        frame = frame.without([frame.names[text[0]]])
    columns = [real_array(name, column) for column in frame.columns]
    return _Part(name, np.column_stack([np.zeros((frame.rows, 0)), *columns]), labels, is_numbered), frame.names


def _holds_words(column: Any) -> bool:
    is_text = column.dtype.kind not in "fiub"
    return is_text and any(isinstance(cell, str) and cell.strip("0123456789+-.eE") for cell in column)


def _vector(name: str, given: Any) -> _Part:
    if isinstance(given, Mapping) and not is_sparse(given):
        return _Part(name, real_vector(name, list(given.values())), list(given))
    return _Part(name, real_vector(name, given), *_index_of(given))


def _index_of(given: Any) -> tuple[list[Any] | None, bool]:
    return (list(given.index), _frames.is_numbered(given.index)) if _frames.is_pandas(given) else (None, False)


def _leader(parts: list[_Part]) -> _Part | None:
    """An index that only counts is no labels, unless another is the same numbers in another order."""
    labelled = [part for part in parts if part.labels is not None and not part.only_counts]
    counting = [part for part in parts if part.only_counts]
    if not labelled:
        return None
    first = labelled[0]
    if counting and set(first.labels or []) == set(counting[0].labels or []) and first.labels != counting[0].labels:
        if first.is_numbered:
            return counting[0]
        raise InvalidProblemError(
            f"{counting[0].name}: Its index could number the rows or hold the labels of {first.name}, which are in "
            "another order. Give it those labels."
        )
    reordered = next((part for part in labelled if part.labels != first.labels), None)
    bare = next((part for part in parts if (part.labels is None or part.only_counts) and len(part.numbers) > 1), None)
    if reordered and bare and set(reordered.labels or []) == set(first.labels or []):
        raise InvalidProblemError(
            f"{bare.name}: It has no labels, and those of {first.name} and {reordered.name} are in different orders. "
            "Give it labels too."
        )
    return first


def _in_order(part: _Part, leader: _Part | None, count: int) -> Any:
    if leader is not None and leader.labels and part.labels not in (None, leader.labels) and not part.only_counts:
        places = {label: place for place, label in enumerate(part.labels or [])}
        if len(places) < len(part.numbers) or not places.keys() >= set(leader.labels):
            raise InvalidProblemError(f"{part.name}: Its labels are not those of {leader.name}. Give each once.")
        part = part._replace(numbers=part.numbers[[places[label] for label in leader.labels]])
    if part.numbers.ndim == 2:
        return part.numbers
    if part.numbers.size not in (1, count):
        raise InvalidProblemError(f"{part.name}: There are {part.numbers.size} for {count} items. Give one for each.")
    return np.broadcast_to(part.numbers, count)


def _order_of_columns(heads: list[Any], effects: _Part, leader: _Part) -> list[int]:
    """Columns that bear any product's label must bear all, and the rows must have labels too."""
    labels, places = leader.labels or [], list(range(len(heads)))
    has_row_labels = effects.labels is not None and (leader.only_counts or not effects.only_counts)
    if heads == labels or not set(heads) & set(labels) or (heads == places and not has_row_labels):
        return places
    if not has_row_labels or set(heads) != set(labels) or len(set(heads)) < len(heads):
        raise InvalidProblemError(f"{effects.name}: Its columns do not match its rows. Give both the products' labels.")
    return [heads.index(label) for label in labels]
