"""The user's own labels. The solver sees their text, and the result gets the objects back."""
from __future__ import annotations

import sys
from typing import Any, Iterable

import numpy as np


def text_of(label: Any) -> str:
    """What a label or a cell is called. A missing one is empty, and 3.0 is 3."""
    if isinstance(label, str):
        # Half a surrogate pair cannot be sent.
        return str(label) if label.isascii() else label.encode("utf-8", "replace").decode()
    if is_missing(label):
        return ""
    return f"{label:.0f}" if isinstance(label, (float, np.floating)) and float(label).is_integer() else str(label)


def is_missing(cell: Any) -> bool:
    if isinstance(cell, (float, np.floating, np.datetime64)):
        return bool(cell != cell)
    pandas = sys.modules.get("pandas")
    return cell is None or (pandas is not None and (cell is pandas.NA or cell is pandas.NaT))


def listed(labels: Iterable[Any]) -> list[Any]:
    """As Python's own numbers and strings, where they are NumPy's."""
    is_plain_array = isinstance(labels, np.ndarray) and labels.dtype.kind not in "mM"
    return list(labels.tolist() if is_plain_array else labels)  # type: ignore[attr-defined]


class Labels:
    """Remembers where labels may have come from, since it is the solver that chooses among a table's columns."""

    def __init__(self) -> None:
        self._sources: list[Iterable[Any]] = []
        self.are_nodes = False

    def texts(self, labels: Iterable[Any]) -> list[str]:
        """Remembers labels that are sure to be used if they are given, and returns their text."""
        originals = listed(labels)
        self._sources.insert(0, originals)
        return [text_of(label) for label in originals]

    def remember(self, labels: Iterable[Any]) -> None:
        self._sources.append(labels)

    def restore(self, names: list[str] | None, count: int) -> list[Any] | None:
        """The objects that the names stand for. None stands for the positions from 0."""
        if names is None:
            if not (self.are_nodes and self._sources):
                return None
            names = [str(position) for position in range(count)]
        known: dict[str, Any] = {}
        for source in self._sources:
            originals = listed(source)
            texts = [text_of(label) for label in originals]
            if texts == names:
                return originals
            known = {**dict(zip(texts, originals)), **known}

        # An array's nodes have no source, and are whole numbers.
        return [known[name] if name in known else _whole_number(name) if self.are_nodes else name for name in names]


def _whole_number(name: str) -> int | str:
    return int(name) if name.lstrip("-").isdecimal() else name
