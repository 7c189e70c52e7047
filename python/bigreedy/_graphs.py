"""networkx graphs, lists of edges, and QUBOs, whose terms are weighted edges too."""
from __future__ import annotations

from typing import Any, Hashable, Mapping

import numpy as np

from . import _frames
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
    return all(isinstance(edge, tuple) and len(edge) in (2, 3) for edge in graph) or names_ends(graph)


def names_ends(rows: Any) -> bool:
    return isinstance(rows, list) and any(
        isinstance(row, (list, tuple)) and any(isinstance(end, str) for end in row[:2]) for row in rows
    )


def of_edges(edges: list[Any], weight: Any, loan: Loan, labels: Labels) -> dict[str, Any]:
    """Pairs of nodes, or triples whose last member is a weight or networkx's attributes."""
    for place, edge in enumerate(edges):
        if not isinstance(edge, (list, tuple)) or len(edge) not in (2, 3):
            raise InvalidProblemError(f"{_NAME}[{place}]: This is no edge. Give two nodes, and perhaps a weight.")
    attributes = [{} if len(edge) == 2 else _as_attributes(edge[2]) for edge in edges]
    ends = [[text_of(edge[side]) for edge in edges] for side in (0, 1)]
    table = _frames.Frame(["source", "target", "weight"], [*ends, _weights(attributes, weight)], len(edges))
    labels.remember([end for edge in edges for end in edge[:2]])
    return _frames.argument_of(_NAME, table, loan, Labels())


def is_edge_view(graph: Any) -> bool:
    return type(graph).__module__ == "networkx.classes.reportviews" and "Edge" in type(graph).__name__


def of_edge_view(view: Any, options: dict[str, Any]) -> list[Any]:
    """Its edges without their keys. Only its class tells whether they are arcs, and whether they may be parallel."""
    kind = type(view).__name__
    if kind.startswith(("In", "Out")) and not {"directed", "undirected"} & options.keys():
        options["directed"] = True
    if "Multi" in kind:
        options.setdefault("sum_repeats", True)
    if getattr(view, "_data", None) is False:
        # Some calls of graph.edges leave out the attributes and others keep them, so all get them here.
        view = view._viewer(view._nbunch, data=True)
    if isinstance(view, Mapping):
        return [(*edge[:2], attributes) for edge, attributes in view.items()]
    return [(*edge[:2], *edge[3:]) for edge in view] if getattr(view, "keys", False) else list(view)


def of_qubo(terms: Mapping[Any, Any], loan: Loan, labels: Labels) -> dict[str, Any]:
    """Its coefficients by pairs of variables, as dimod has them."""
    if not terms or not all(isinstance(pair, tuple) and len(pair) == 2 for pair in terms):
        raise InvalidProblemError("hessian: A QUBO's keys are pairs of variables. Give a linear term as (v, v).")
    variables = list(dict.fromkeys(variable for pair in terms for variable in pair))
    if all(isinstance(variable, (int, np.integer)) for variable in variables):
        variables.sort()
    places = {variable: place for place, variable in enumerate(variables)}
    rows, columns = (np.array([places[pair[side]] for pair in terms]) for side in (0, 1))
    values = real_vector("hessian", list(terms.values()))
    entries = loan.entries("hessian", (len(places), len(places)), rows, columns, values)
    return {**entries, "row_names": labels.texts(variables)}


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
