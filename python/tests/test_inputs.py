"""What people hold gives the answer of brute force, and their labels come back."""
from __future__ import annotations

import itertools
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, Callable

import numpy as np
import pytest

import bigreedy

pd = pytest.importorskip("pandas")
nx = pytest.importorskip("networkx")
sparse = pytest.importorskip("scipy.sparse")
optimize = pytest.importorskip("scipy.optimize")

FEATURES = np.random.default_rng(1).integers(0, 9, (9, 5)).astype(float)
SCORES = np.random.default_rng(2).uniform(0, 4, 9)
LETTERS = list("abcdefghi")


def best_set(size: int, scores: Any = 0 * SCORES, allows: Callable[..., bool] = lambda items: True) -> list[int]:
    def worth(items: tuple[int, ...]) -> float:
        rows = FEATURES[list(items)]
        return float(np.linalg.slogdet(rows @ rows.T)[1] + scores[list(items)].sum())

    return list(max(filter(allows, itertools.combinations(range(len(FEATURES)), size)), key=worth))


def best_cut(graph: Any, weight: Any = "weight") -> float:
    sides = (side for size in range(len(graph)) for side in itertools.combinations(graph, size))
    return float(max(nx.cut_size(graph, side, weight=weight) for side in sides))


def unaligned(array: Any) -> Any:
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def read_only(array: Any) -> Any:
    view = array.view()
    view.flags.writeable = False
    return view


FORMS: dict[str, Callable[[Any], Any]] = {
    **{name: lambda a, name=name: a.astype(name) for name in "f2 f4 f8 g >f4 >f8 i1 u1 >i2 i4 u8 O".split()},
    "by columns": np.asfortranarray,
    "strided": lambda a: np.repeat(np.repeat(a, 2, 0), 3, 1)[::2, ::3],
    "reversed": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": unaligned,
    "read-only": read_only,
    "matrix": lambda a: sparse.csr_matrix(a).todense(),
    "masked": np.ma.masked_invalid,
    "lists": lambda a: a.tolist(),
    "tuples": lambda a: tuple(map(tuple, a)),
    "rows": list,
    "fractions": lambda a: [[Fraction(entry) for entry in row] for row in a],
    "decimals": lambda a: [[Decimal(entry) for entry in row] for row in a],
    **{name: getattr(sparse, f"{name}_matrix") for name in "csr csc coo lil dok dia bsr".split()},
    "sparse array": lambda a: sparse.csr_array(a.astype("i4")),
    "frame": pd.DataFrame,
    "nullable frame": lambda a: pd.DataFrame(a).astype("Int64"),
    "series of rows": lambda a: pd.Series(list(a)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_features_gives_the_best_set(form: str) -> None:
    original = FEATURES.copy()
    result = bigreedy.dpp(features=FORMS[form](original), size=3)
    assert result.selected == best_set(3) and result.optimal
    assert result.value == pytest.approx(np.linalg.slogdet(original[result.ranking] @ original[result.ranking].T)[1])
    assert np.array_equal(original, FEATURES)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_square_matrix_works_for_each_kind(form: str) -> None:
    kernel = np.array([[4.0, 3, 0, 1], [3, 4, 0, 0], [0, 0, 2, 1], [1, 0, 1, 5]])
    given = FORMS[form](kernel.copy())
    assert bigreedy.dpp(given, size=2, scale=3).value == pytest.approx(math.log(9 * 20))
    assert bigreedy.qp(given, [-9, 0, 0, 0], minimize=True, no_guarantee=True).value == pytest.approx(-7)
    assert bigreedy.cut(given).value == 5
    assert bigreedy.facility(given, size=1).selected_value == 8
    assert bigreedy.dpp(given).value == bigreedy.dpp(kernel).value, "The first calls left it as it was."


def test_flags_are_numbers_and_counting_columns_are_data() -> None:
    assert bigreedy.dpp(features=np.eye(3, dtype=bool), size=2).value == 0
    counting = np.column_stack([np.arange(9), SCORES])
    assert bigreedy.dpp(features=counting, size=1).selected == [8]
    assert bigreedy.flid(counting).x.size == 9


def test_a_frames_index_comes_back_as_its_own_objects() -> None:
    for index in (
        pd.Index(LETTERS),
        pd.Index(range(90, 0, -10)),
        pd.date_range("2024-01-01", periods=9),
        pd.MultiIndex.from_product([range(3), ["x", "y", "z"]]),
        pd.Index([1, "1", 2.5, None, "a,b", "--size", "\u00e9", "\x1b[2J", "\ud800"], dtype=object),
    ):
        frame = pd.DataFrame(FEATURES, index=index)
        result = bigreedy.dpp(features=frame, size=3)
        assert result.names == list(index) and result.selected == list(index[best_set(3)])
        assert result.ranked == [index[place] for place in result.ranking]
        assert "\x1b" not in repr(bigreedy.dpp(features=frame, size=5, include=index[7:8]))


def test_a_frames_columns_take_their_roles() -> None:
    frame = pd.DataFrame(FEATURES, columns=list("vwxyz")).assign(score=SCORES, id=2**62 + np.arange(9), title=LETTERS)
    expected = best_set(3, SCORES)
    assert expected != best_set(3)
    assert bigreedy.dpp(features=frame, relevance="score", size=3).selected == [LETTERS[i] for i in expected]
    assert bigreedy.dpp(features=frame, relevance="score", size=3, id="id").selected == [2**62 + i for i in expected]
    assert bigreedy.dpp(features=frame, ignore=["score", "title", "id"], size=3).selected == best_set(3)
    numbered = pd.DataFrame(np.column_stack([FEATURES, SCORES]))
    assert bigreedy.dpp(features=numbered, relevance=5, size=3).selected == expected


def test_a_row_that_sums_the_others_stays_an_item() -> None:
    frame = pd.DataFrame(np.vstack([FEATURES, FEATURES.sum(0)])).assign(name=[*LETTERS, "total"])
    assert bigreedy.dpp(features=frame, size=1).selected == ["total"]


def test_values_go_by_label_where_both_sides_have_labels() -> None:
    expected, shuffled = best_set(3, SCORES), pd.Series(SCORES).sample(frac=1, random_state=0)
    named = pd.DataFrame(FEATURES, index=LETTERS)
    for features, scores in (
        (FEATURES, SCORES.tolist()),
        (FEATURES, SCORES[:, np.newaxis]),
        (FEATURES, dict(shuffled)),
        (FEATURES, pd.Series(SCORES, index=shuffled.index)),
        (pd.DataFrame(FEATURES), shuffled),
        (pd.DataFrame(FEATURES).assign(id=shuffled.index), pd.Series(SCORES)),
        (named, shuffled.rename(dict(enumerate(LETTERS)))),
        (named, dict(zip(LETTERS[::-1], SCORES[::-1]))),
        (named, pd.Series(SCORES)),
    ):
        assert bigreedy.dpp(features=features, relevance=scores, size=3).selected_indices == expected


def test_a_series_for_the_columns_or_the_nodes_is_not_matched_to_the_rows() -> None:
    benefits = pd.DataFrame([[5.0, 5, 5], [5, 5, 5]])
    assert bigreedy.facility(benefits, opening_costs=pd.Series([3, 2, 1])).selected == [2]
    edges = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3]})
    assert bigreedy.cut(edges, cost=pd.Series({3: 9, 2: 1, 1: 9, 0: 9}), max_cost=1).selected == [2]
    named = bigreedy.dpp(2 * np.eye(2), id=["p", "q"], size=1, relevance=pd.Series({"q": 1, "p": 0}))
    assert named.selected == ["q"]


def test_budgets_groups_and_lists_of_items_hold() -> None:
    costs, groups = np.arange(1, 10), ["x", "x", ("y", 1), ("y", 1), None, 3, 3.0, "x", np.nan]
    result = bigreedy.dpp(features=FEATURES, size=3, cost=costs, max_cost=11, group=groups, max_per_group=1)
    teams = [{0, 1, 7}, {2, 3}, {5, 6}]
    assert result.selected == best_set(
        3, allows=lambda items: costs[list(items)].sum() <= 11 and all(len(team & {*items}) <= 1 for team in teams)
    )
    free = bigreedy.dpp(features=FEATURES, size=3)
    others = best_set(3, allows=lambda items: not {*items} & {*free.selected})
    for excluded in (free, free.selected, set(free.selected), np.array(free.selected), free.x == 1):
        assert bigreedy.dpp(features=FEATURES, size=3, exclude=excluded).selected == others
    with_first = best_set(3, allows=lambda items: 0 in items)
    assert bigreedy.dpp(features=FEATURES, size=3, include=0, exclude=[]).selected == with_first
    assert bigreedy.dpp(features=FEATURES, size=3, start=free).selected == free.selected


def test_scipys_bounds_and_constraints_give_the_linear_programmes_optimum() -> None:
    gains, rows, flat = np.array([3.0, 2, -1]), np.array([[1.0, 1, 0], [2, 0, -1]]), np.zeros((3, 3))
    pairs = [(0, None), (-1, 3), (None, 2)]
    optimum = -optimize.linprog(-gains, rows, [4, 3], bounds=[(0, None), (-1, 3), (0, 2)]).fun
    floor = {"coefficients": {2: 1}, "lower": 0, "upper": np.inf}
    for limits in (
        {"bounds": pairs},
        {"bounds": optimize.Bounds([0, -1, -np.inf], [np.inf, 3, 2])},
        {"lower": [0, -1, None], "upper": np.array([np.inf, 3, 2])},
    ):
        for constraints in (
            [optimize.LinearConstraint(rows, ub=[4, 3]), floor],
            [optimize.LinearConstraint(sparse.csr_matrix(rows), -np.inf, [4, 3]), floor],
            (floor, {"coefficients": rows[0], "upper": np.int64(4)}, optimize.LinearConstraint(rows[1], ub=3)),
            pd.DataFrame([*rows, [0, 0, -1]]).assign(upper=[4, 3, 0]),
        ):
            assert bigreedy.qp(flat, gains, 10, constraints=constraints, **limits).value == pytest.approx(10 + optimum)
    assert bigreedy.qp(flat, gains, bounds=optimize.Bounds(-1, 2)).x.tolist() == [2, 2, -1]


def test_whole_numbers_one_by_one_and_no_limits() -> None:
    hessian = -2 * np.eye(2)
    assert bigreedy.qp(hessian, [4.8, 4.8], upper=None, integer=[True, False]).x == pytest.approx([2, 2.4])
    assert bigreedy.qp(hessian, [-6, 4], lower=None, upper=np.inf).x == pytest.approx([-3, 2])
    assert bigreedy.qp(np.eye(2)).value == 1


def test_a_quadratic_takes_its_names_from_either_part() -> None:
    hessian = pd.DataFrame([[0, -4.0], [-2, 0]], index=["p", "q"], columns=["q", "p"])
    result = bigreedy.qp(hessian, pd.Series({"q": 1.0, "p": 1.0 + 2}), upper={"q": 0.25, "p": 5})
    assert dict(zip(result.names, result.x)) == pytest.approx({"p": 0.75, "q": 0.25})
    assert bigreedy.qp(-np.eye(2), pd.Series({"q": 1.0, "p": 0.5})).names == ["q", "p"]


def test_networkx_graphs_keep_their_nodes_weights_and_parallel_edges() -> None:
    graph = nx.MultiGraph(nx.grid_2d_graph(2, 3))
    graph.add_edges_from([((0, 0), (1, 1), {"weight": 2.5}), ((1, 1), (0, 0), {"length": 4}), ((0, 1), (0, 1))])
    graph.add_node("alone")
    for weight in ("weight", "length", None):
        result = bigreedy.cut(graph, weight=weight)
        assert result.names == list(graph)
        assert result.value == nx.cut_size(graph, result.selected, weight=weight) == best_cut(graph, weight)
    assert (0, 0) in bigreedy.cut(graph, size=2, include=[(0, 0)]).selected


def test_an_arc_runs_one_way() -> None:
    arc = bigreedy.revenue(nx.DiGraph([("fan", "friend")]), probability=0.5, budget=1)
    assert dict(zip(arc.names, arc.x)) == {"fan": 1, "friend": 0}
    assert bigreedy.revenue([[0, 0, 0, 0]] * 3 + [[1, 0, 0, 0]], probability=0.5, budget=1).x[3] == 1


def test_every_form_of_a_graph_gives_the_best_cut() -> None:
    graph = nx.relabel_nodes(nx.gnm_random_graph(7, 12, seed=3), lambda node: 10 * (7 - node))
    nx.set_edge_attributes(graph, {edge: 1 + place % 4 for place, edge in enumerate(graph.edges)}, "weight")
    triples = list(graph.edges(data="weight"))
    for given in (
        triples,
        iter(triples),
        set(triples),
        [list(triple) for triple in triples],
        np.array(triples),
        graph.edges,
        graph.edges(data=True),
        {(u, v): weight for u, v, weight in triples},
        nx.to_pandas_edgelist(graph),
        nx.to_pandas_edgelist(graph, "a", "b").rename(columns={"weight": "w"}),
        nx.to_pandas_adjacency(graph),
    ):
        result = bigreedy.cut(given)
        assert result.value == nx.cut_size(graph, result.selected, weight="weight") == best_cut(graph)
    assert bigreedy.cut(list(graph.edges)).value == bigreedy.cut(triples, weight=None).value == best_cut(graph, None)
    assert bigreedy.cut([("0", "1"), ("1", "2")]).names == ["0", "1", "2"]
    assert bigreedy.cut([(0, 1, 2), (1, 2, 3), (2, 0, 4)]).value == 7
    assert bigreedy.cut(nx.empty_graph(3)).value == 0


def test_facilities_name_clients_and_sites() -> None:
    costs = pd.DataFrame([[1, 9], [8, 2], [7, 3]], index=[("town", k) for k in range(3)], columns=[20, 10])
    result = bigreedy.facility(costs, minimize=True, opening_costs=pd.Series({10: 1, 20: 50}))
    assert (result.value, result.lower_bound, result.upper_bound) == (15, pytest.approx(15), None)
    assert (result.clients, result.assignments) == (list(costs.index), [10, 10, 10])
    assert bigreedy.facility(np.eye(2), size=1, opening_costs=[0, 0.5]).assignment_indices[0] == 0


def test_a_models_parts_give_what_its_table_gives() -> None:
    effects = np.array([[-2, -0.5], [-0.5, -1]])
    priced = bigreedy.pricing(pd.Series({"tea": 1, "cake": 2}), [10, 8], effects)
    assert priced.names == ["tea", "cake"]
    assert priced.x == pytest.approx(np.linalg.solve(2 * effects, effects @ [1, 2] - [10, 8]))
    assert priced.demand == pytest.approx([10, 8] + effects @ priced.x)
    assert bigreedy.flid(SCORES, FEATURES).value == bigreedy.flid(np.column_stack([SCORES, FEATURES])).value


def test_classes_may_be_of_any_type() -> None:
    positive = SCORES > 2
    expected = bigreedy.logistic(FEATURES, positive, no_guarantee=True)
    margins = np.where(positive, 1, -1) * (FEATURES @ expected.x)
    penalty = 0.01 * np.sum(expected.x**2 / (1 + expected.x**2))
    assert expected.value == pytest.approx(-np.logaddexp(0, -margins).mean() - penalty)
    for classes in (positive.astype(int), np.where(positive, 1.0, -1), pd.Series(np.where(positive, "yes", "no"))):
        assert bigreedy.logistic(FEATURES, classes, no_guarantee=True).value == expected.value


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, list, "npy"])
def test_an_infinite_cost_forbids_a_pair(form: Any, tmp_path: Any) -> None:
    costs = [[math.inf, 4], [1, math.inf], [2, 3]]
    np.save(tmp_path / "costs.npy", costs)
    result = bigreedy.facility(tmp_path / "costs.npy" if form == "npy" else form(costs), minimize=True)
    assert (result.value, result.optimal, list(result.assignments)) == (7, True, [1, 0, 0])


def test_series_of_one_frame_stay_aligned_whatever_its_ids() -> None:
    frame = pd.DataFrame({"id": [4, 0, 7, 2, 8, 1, 3, 6, 5], "score": SCORES})
    expected = best_set(3, SCORES)
    for scores in (frame.score, frame.set_index("id").score.sort_index()):
        assert bigreedy.dpp(features=FEATURES, id=frame.id, relevance=scores, size=3).selected_indices == expected
    labelled = pd.DataFrame(FEATURES).assign(id=frame.id)
    by_id = frame.set_index("id").score.sort_index()
    assert bigreedy.dpp(features=labelled, relevance=by_id, size=3).selected_indices == expected
    for options in ({"features": FEATURES, "id": list(frame.id)}, {"features": labelled.set_index("id")}):
        with pytest.raises(bigreedy.InvalidProblemError, match="could number the rows"):
            bigreedy.dpp(relevance=frame.score, size=3, **options)


def test_a_frame_of_another_library_keeps_its_names() -> None:
    class Sheet(dict):  # type: ignore[type-arg]
        columns = property(list)

        def __len__(self) -> int:
            return len(FEATURES)

    sheet = Sheet(zip("vwxyz", FEATURES.T), id=100 * np.arange(9))
    assert bigreedy.dpp(features=sheet, size=3).selected == [100 * item for item in best_set(3)]


def test_zeros_and_ones_are_a_mask() -> None:
    flags = np.isin(range(9), [4, 7]).astype(int)
    expected = best_set(3, allows=lambda items: {4, 7} <= {*items})
    for mask in (flags, flags.tolist(), 1.0 * flags, pd.Series(flags), dict(enumerate(flags == 1))):
        assert bigreedy.dpp(features=FEATURES, size=3, include=mask).selected == expected
    with pytest.raises(bigreedy.InvalidProblemError, match="8 flags for 9 items"):
        bigreedy.dpp(features=FEATURES, size=3, include=flags[1:])


def test_a_frame_has_codes_vectors_and_missing_groups() -> None:
    coded = pd.DataFrame(FEATURES, columns=list("vwxyz")).assign(GEOID=[f"0{2100 + k}" for k in range(9)])
    assert bigreedy.dpp(features=coded, size=3).selected == [f"0{2100 + k}" for k in best_set(3)]
    frame = pd.DataFrame({"year": range(9), "score": SCORES, "vector": list(FEATURES), "team": np.nan})
    result = bigreedy.dpp(features=frame, relevance="score", group="team", max_per_group=1, size=3)
    assert result.selected == best_set(3, SCORES)


@pytest.mark.parametrize("kind", ["Graph", "DiGraph", "MultiGraph", "MultiDiGraph"])
def test_an_edge_view_is_its_graph(kind: str) -> None:
    graph = getattr(nx, kind)()
    graph.add_weighted_edges_from([(0, 1, 2), (0, 1, 2), (1, 2, 3), (2, 1, 3), (3, 2, 1)])
    weighted = [graph.edges, graph.edges(), graph.edges(data=True), graph.edges(data="weight")]
    if graph.is_multigraph():
        weighted.append(graph.edges(data="weight", keys=True))
    if graph.is_directed():
        weighted.append(graph.in_edges(data=True))
    for solve in (bigreedy.cut, bigreedy.revenue):
        assert [solve(view).value for view in weighted] == pytest.approx([solve(graph).value] * len(weighted))


def test_a_dictionary_is_a_qubo() -> None:
    terms = {("a", "a"): -1, ("b", "b"): -1, (7, 7): 1, ("a", "b"): 3, ("b", "a"): 1, ("b", 7): -3}
    result = bigreedy.qp(terms, constant=10)
    assert (result.value, result.sense, dict(zip(result.names, result.x))) == (7, "min", {"a": 0, "b": 1, 7: 1})
    with pytest.raises(bigreedy.InvalidProblemError, match="always minimised"):
        bigreedy.qp(terms, minimize=False)


def test_pairs_come_as_a_table_a_series_or_a_dictionary() -> None:
    costs = pd.DataFrame([[1, 9], [8, 2], [7, 3]], index=["ash", "bay", "cove"], columns=[10, 20]).stack()
    triples = [(*pair, cost) for pair, cost in costs.items()]
    named = costs.rename_axis(["origin", "destination"])
    for given in (costs, costs.to_dict(), costs.reset_index(), named.reset_index(), triples):
        result = bigreedy.facility(given, minimize=True, opening_costs=4)
        assert (result.value, result.assignments) == (14, [10, 20, 20])


def test_a_stored_false_of_a_mat_file_is_zero(tmp_path: Any) -> None:
    logical = sparse.csc_matrix(([True, False, True], ([0, 1, 1], [0, 0, 1])))
    pytest.importorskip("scipy.io").savemat(tmp_path / "logical.mat", {"A": logical})
    assert bigreedy.facility(tmp_path / "logical.mat", size=1).value == 1


def test_a_doubtful_call_gets_a_note_with_the_keyword() -> None:
    points = np.random.default_rng(3).normal(size=(20, 4))
    assert "use features=True" in bigreedy.facility(points, size=2).notes[-1]
    assert "add minimize=True" in bigreedy.facility(np.abs(points[:, :1] - points[:, 0]), size=2).notes[-1]


def test_a_models_parts_are_aligned_or_refused() -> None:
    utilities, weights = pd.Series([0.1, 0.5, 0.9]), pd.DataFrame({"p": [0, 3, 3.0], "q": [0, 0, 1]})
    names = ["cot", "bib", "toy"]
    for parts in (
        (utilities[::-1], weights),
        (utilities, weights[::-1]),
        (dict(zip(names[::-1], utilities[::-1])), weights.assign(name=names)),
    ):
        assert bigreedy.flid(*parts).value == pytest.approx(bigreedy.flid(utilities, weights).value)
    demand = pd.Series({"tea": 10.0, "jam": 30})
    effects = pd.DataFrame([[-1, -0.1], [-0.3, -2]], index=demand.index, columns=demand.index)
    clean = bigreedy.pricing([1, 2], demand.to_numpy(), effects.to_numpy(), upper=[3, 9]).value
    by_label = bigreedy.pricing({"tea": 1, "jam": 2}, demand, effects[::-1], upper={"tea": 3, "jam": 9})
    assert by_label.value == pytest.approx(clean)
    with pytest.raises(bigreedy.InvalidProblemError, match="different orders"):
        bigreedy.pricing([1, 2], demand, effects[::-1])
    with pytest.raises(bigreedy.InvalidProblemError, match="not those of"):
        bigreedy.pricing([1, 2], demand.rename(str.upper), effects)
    scores = pd.Series(SCORES, index=LETTERS)
    with pytest.raises(bigreedy.InvalidProblemError, match="another order"):
        bigreedy.dpp(features=FEATURES, relevance=scores, cost=scores[::-1], max_cost=5)
