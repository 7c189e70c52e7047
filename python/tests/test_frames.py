"""Frames of polars and pyarrow, and the Parquet that they and pandas write, keep their names and types."""
from __future__ import annotations

import datetime
import decimal
import itertools
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pytest
from conftest import EXAMPLES, assert_same

import bigreedy

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

COUNT = 11
POINTS = np.random.default_rng(4).integers(0, 100, (COUNT, 3))
NAMES = [f"item {k}" + " with a name too long to be inline" * (k % 2) for k in range(COUNT)]


def least_cost(size: int, points: Any = POINTS) -> Any:
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    return pytest.approx(min(distances[:, sites].min(1).sum() for sites in itertools.combinations(range(COUNT), size)))


def parquet(write: Callable[[Any, Path], object]) -> Callable[[Any, Path], Any]:
    return lambda table, path: (write(table, path), path)[1]


FORMS: dict[str, Callable[[Any, Path], Any]] = {
    "arrow": lambda table, path: table,
    "sliced": lambda table, path: pa.concat_tables([table, table]).combine_chunks().slice(COUNT),
    "chunks": lambda table, path: pa.concat_tables([table.slice(0, 3), table.slice(3, 0), table.slice(3)]),
    "batch": lambda table, path: table.combine_chunks().to_batches()[0],
    "stream": lambda table, path: table.to_reader(4),
    "polars": lambda table, path: pl.from_arrow(table),
    "pandas": lambda table, path: table.to_pandas(),
    "pandas on arrow": lambda table, path: table.to_pandas(types_mapper=pd.ArrowDtype),
    "pandas parquet": parquet(lambda table, path: table.to_pandas().to_parquet(path)),
    "polars parquet": parquet(lambda table, path: pl.from_arrow(table).write_parquet(path, row_group_size=4)),
    **{
        f"{codec} parquet": parquet(lambda table, path, codec=codec: pq.write_table(table, path, compression=codec))
        for codec in ("none", "snappy", "gzip", "brotli", "lz4", "zstd")
    },
    "small pages": parquet(lambda table, path: pq.write_table(
        table, path, data_page_size=1, write_batch_size=2, dictionary_pagesize_limit=40, write_page_checksum=True
    )),
}
OTHERS = {
    "year": np.arange(1990, 1990 + COUNT),
    "seen": [datetime.datetime(2024, 1, 1 + k, k) for k in range(COUNT)],
    "day": [datetime.date(2024, 1, 1 + k) for k in range(COUNT)],
    "blob": [b"\xff"] * COUNT,
    "tags": [["a"] * k for k in range(COUNT)],
    "input_ids": [[7] * k for k in range(COUNT)],
    "meta": [{"page": k} for k in range(COUNT)],
    "nothing": [None] * COUNT,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("entry", ["float16", "float32", "float64", "int8", "int64"])
def test_a_column_of_lists_is_the_embedding(form: str, entry: str, tmp_path: Path) -> None:
    fixed = pa.FixedSizeListArray.from_arrays(POINTS.astype(entry).ravel(), 3)
    for lists in (fixed, fixed.cast(pa.list_(fixed.type.value_type)), fixed.cast(pa.large_list(fixed.type.value_type))):
        table = pa.table({**OTHERS, "embedding": lists, "name": NAMES})
        result = bigreedy.facility(features=FORMS[form](table, tmp_path / "items"), size=3)
        assert (result.value, result.names) == (least_cost(3), NAMES)
        assert "set aside 'year'" in repr(result)


@pytest.mark.parametrize("form", FORMS)
def test_columns_keep_their_roles(form: str, tmp_path: Path) -> None:
    groups = ["a", None, "a", "b", None, "a", "b", None, None, "a", "b"]
    columns = {
        "id": pa.array([2**63 + k for k in range(COUNT)], pa.uint64()),
        "GEOID": [f"0{2100 + 37 * k}" for k in range(COUNT)],
        "zip": [f"{10001 + k % 3}" for k in range(COUNT)],
        "p": pa.array(POINTS[:, 0], pa.int16()),
        "q": [decimal.Decimal(int(number)).scaleb(-2) * 100 for number in POINTS[:, 1]],
        "r": POINTS[:, 2].astype("f4"),
        "team": pa.array(groups).dictionary_encode(),
        "squad": [None if group is None else ord(group) for group in groups],
    }
    clean = bigreedy.facility(features=POINTS, size=5, group=groups, max_per_group=1)
    for group, other in (("team", "squad"), ("squad", "team")):
        given = FORMS[form](pa.table(columns), tmp_path / "items")
        result = bigreedy.facility(features=given, size=5, id="id", group=group, max_per_group=1, ignore=other)
        assert result.value == pytest.approx(clean.value) and result.value != least_cost(5)
        assert list(map(str, result.names)) == [str(2**63 + k) for k in range(COUNT)]


@pytest.mark.parametrize("form", FORMS)
def test_a_fault_in_a_frame_is_named(form: str, tmp_path: Path) -> None:
    rows = POINTS.tolist()
    for columns, cause in (
        ({"v": [*rows[:-2], [1, 2], [1, 2, 3, 4]]}, "list"),
        ({"v": [*rows[:-1], None], "x": POINTS[:, 0]}, "missing"),
        ({"v": [*rows[:-1], [1, None, 3]]}, "missing"),
        ({"v": rows, "w": rows}, "'v' and 'w'"),
        ({"x": [*POINTS[:-1, 0], None], "y": POINTS[:, 1]}, "missing"),
        ({"x": POINTS[:, 0], "shop": [str(5 * k) for k in range(COUNT)]}, "codes or data"),
    ):
        with pytest.raises(bigreedy.InvalidProblemError, match=cause):
            bigreedy.facility(features=FORMS[form](pa.table(columns), tmp_path / "items"), size=3)


@pytest.mark.parametrize("index", [
    pd.Index(NAMES),
    pd.RangeIndex(50, 61, name="shop"),
    pd.Index(POINTS[:, 0] + 100 * np.arange(COUNT), name="shop"),
])
def test_a_stored_index_names_the_rows(index: Any, tmp_path: Path) -> None:
    frame = pd.DataFrame(POINTS, index=index, columns=list("pqr"))
    frame.to_parquet(tmp_path / "items")
    for given in (tmp_path / "items", pa.Table.from_pandas(frame)):
        result = bigreedy.facility(features=given, size=3)
        assert (result.value, list(map(str, result.names))) == (least_cost(3), list(map(str, index)))


def test_columns_of_arrow_are_values_and_their_nulls_are_no_group() -> None:
    groups = [None] * (COUNT - 2) + ["a", "b"]
    for column in (pa.array, pl.Series, lambda values: pa.chunked_array([pa.array(values)])):
        features, names = column(POINTS.tolist()), column(NAMES)
        result = bigreedy.facility(features=features, size=4, id=names, group=column(groups), max_per_group=1)
        assert (result.value, result.names) == (least_cost(4), NAMES)
    with pytest.raises(bigreedy.InvalidProblemError, match="Collect it"):
        bigreedy.facility(features=pl.DataFrame(POINTS).lazy(), size=2)


def test_every_kind_reads_parquet_as_it_reads_csv(solved: Any, tmp_path: Path) -> None:
    files = {"dpp": "kernel", "facility": "depots", "cut": "towns", "logistic": "churn"}
    for kind, name in {**files, "pricing": "pricing", "flid": "flid"}.items():
        pd.read_csv(EXAMPLES / f"{name}.csv").to_parquet(tmp_path / name)
        expected = solved(kind, EXAMPLES / f"{name}.csv")
        assert_same(getattr(bigreedy, kind)(tmp_path / name), expected, but=("notes",))
        assert solved(kind, tmp_path / name)["value"] == pytest.approx(expected["value"])


def test_a_changed_byte_fails_its_checksum_and_lists_of_version_2_are_named(tmp_path: Path) -> None:
    table, path = pa.table({"v": POINTS.astype(float).tolist()}), tmp_path / "items"
    pq.write_table(table, path, compression="none", use_dictionary=False, write_page_checksum=True)
    whole = bytearray(path.read_bytes())
    whole[whole.index(POINTS[3].astype(float).tobytes())] ^= 1
    path.write_bytes(whole)
    with pytest.raises(bigreedy.InvalidProblemError, match="damaged"):
        bigreedy.facility(features=path, size=2)
    pq.write_table(table, path, data_page_version="2.0")
    with pytest.raises(bigreedy.InvalidProblemError, match="data_page_version"):
        bigreedy.facility(features=path, size=2)
    pq.write_table(pa.table(dict(zip("pqr", POINTS.T))), path, data_page_version="2.0")
    assert bigreedy.facility(features=path, size=2).value == least_cost(2)
