"""networkx graphs and lists of edges."""
from __future__ import annotations

from typing import Any, Hashable, Mapping

import numpy as np

from ._arrays import Loan, real_vector
from ._errors import InvalidProblemError
from ._labels import Labels, text_of

_NAME = "graph"


def of_networkx(graph: Any, weight: Any, loan: Loan, labels: Labels) -> dict[str, Any]:
    """Its adjacency matrix, which keeps isolated nodes and adds up parallel edges."""
    places = {node: place for place, node in enumerate(graph)}
    if not places:
        raise InvalidProblemError(f"{_NAME}: It has no nodes. Give at least one.")
    edges = list(graph.edges(data=True))
    return {
        **loan.entries(
            _NAME,
            (len(places), len(places)),
            np.array([places[edge[0]] for edge in edges]),
            np.array([places[edge[1]] for edge in edges]),
            _weights([edge[2] for edge in edges], weight),
        ),
        "symmetric": not graph.is_directed(),
        "row_names": labels.texts(places),
    }


def lists_edges(graph: Any) -> bool:
    """Tuples are edges, and so are rows that name a node. Other lists of lists may be a matrix."""
    if not isinstance(graph, list) or not graph:
        return False
    return all(isinstance(edge, tuple) and len(edge) in (2, 3) for edge in graph) or any(
        isinstance(edge, (list, tuple)) and any(isinstance(end, str) for end in edge[:2]) for edge in graph
    )


def of_edges(edges: list[Any], weight: Any, loan: Loan, labels: Labels) -> dict[str, Any]:
    """Pairs of nodes, or triples whose last member is a weight or networkx's attributes."""
    for place, edge in enumerate(edges):
        if not isinstance(edge, (list, tuple)) or len(edge) not in (2, 3):
            raise InvalidProblemError(f"{_NAME}[{place}]: This is no edge. Give two nodes, and perhaps a weight.")
    attributes = [{} if len(edge) == 2 else _as_attributes(edge[2]) for edge in edges]
    numbers = np.zeros((len(edges), 3))
    numbers[:, 2] = _weights(attributes, weight)
    labels.remember([end for edge in edges for end in edge[:2]])
    return {
        **loan.dense(_NAME, numbers),
        "header": ["source", "target", "weight"],
        "text_columns": [[side, [text_of(edge[side]) for edge in edges]] for side in (0, 1)],
    }


def _as_attributes(last: Any) -> Mapping[Any, Any]:
    return last if isinstance(last, Mapping) else {"weight": last}


def _weights(attributes: list[Mapping[Any, Any]], weight: Any) -> Any:
    """An edge without the attribute weighs 1, as in networkx."""
    if not isinstance(weight, Hashable):
        raise InvalidProblemError(f"weight: This is a {type(weight).__name__}. Name an edge attribute, or None.")
    if weight == "none":
        return np.ones(len(attributes))
    if weight != "weight" and attributes and not any(weight in edge for edge in attributes):
        raise InvalidProblemError(f"weight: No edge has the attribute {weight!r}. Name one that they have, or None.")
    return real_vector("weight", [edge.get(weight, 1) for edge in attributes])
