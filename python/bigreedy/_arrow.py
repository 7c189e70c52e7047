"""Reads tables and columns through Arrow's C data interface, which polars, pyarrow, DuckDB and others speak.

The interface is a few C structures, so it needs no package. Everything is copied before they are released.
"""
from __future__ import annotations

import ctypes
import datetime
import decimal
import itertools
from ctypes import POINTER, c_char_p, c_int64, c_void_p
from typing import Any, Iterator, NamedTuple

import numpy as np

from ._errors import InvalidProblemError

_NUMBERS = dict(zip("cCsSiIlLefg", "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split()))
_TIME_UNITS = {"s": "s", "m": "ms", "u": "us", "n": "ns"}

# A view of a string has 16 bytes: its length, and then the string if it fits, or else where that lies.
_VIEW = np.dtype([("length", "i4"), ("prefix", "S4"), ("buffer", "i4"), ("offset", "i4")])
_LONGEST_INLINE = 12

_Release = ctypes.CFUNCTYPE(None, c_void_p)
_Getter = ctypes.CFUNCTYPE(ctypes.c_int, c_void_p, c_void_p)
_pointer_in = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))


class _Schema(ctypes.Structure):
    pass


class _Array(ctypes.Structure):
    pass


class _Stream(ctypes.Structure):
    _fields_ = [
        ("get_schema", _Getter),
        ("get_next", _Getter),
        ("get_last_error", ctypes.CFUNCTYPE(c_char_p, c_void_p)),
        ("release", _Release),
        ("private_data", c_void_p),
    ]


_Schema._fields_ = [
    ("format", c_char_p),
    ("name", c_char_p),
    ("metadata", c_void_p),
    ("flags", c_int64),
    ("n_children", c_int64),
    ("children", POINTER(POINTER(_Schema))),
    ("dictionary", POINTER(_Schema)),
    ("release", _Release),
    ("private_data", c_void_p),
]
_Array._fields_ = [
    *((count, c_int64) for count in ("length", "null_count", "offset", "n_buffers", "n_children")),
    ("buffers", POINTER(c_void_p)),
    ("children", POINTER(POINTER(_Array))),
    ("dictionary", POINTER(_Array)),
    ("release", _Release),
    ("private_data", c_void_p),
]


class Table(NamedTuple):
    """Each column is an array of numbers, of vectors or of objects, or None if its type is of no use."""

    names: list[str]
    columns: list[Any]
    rows: int
    metadata: dict[bytes, bytes]


def is_spoken_by(value: object) -> bool:
    return hasattr(type(value), "__arrow_c_stream__") or hasattr(type(value), "__arrow_c_array__")


def read(name: str, value: Any) -> Any:
    """A `Table`, or one column."""
    parts, rows, table = [], 0, None
    for schema, array in _batches(name, value):
        rows += array.length
        if schema.format != b"+s":
            parts.append([_column(schema, array, 0, array.length)])
            continue
        children = [(schema.children[k][0], array.children[k][0]) for k in range(schema.n_children)]
        parts.append([_column(*child, array.offset, array.length) for child in children])
        table = Table([(child.name or b"").decode() for child, _ in children], [], rows, _metadata(schema.metadata))
    columns = [_joined(chunks) for chunks in zip(*parts)]
    if table is not None:
        return table._replace(columns=columns)
    if columns and columns[0] is None:
        raise InvalidProblemError(f"{name}: This Arrow type holds no numbers or labels. Convert it to those.")
    return columns[0] if columns else np.zeros(0)


def _batches(name: str, value: Any) -> Iterator[tuple[_Schema, _Array]]:
    """A capsule releases what it holds. What a stream hands out must be released here."""
    if not hasattr(value, "__arrow_c_stream__"):
        capsules = value.__arrow_c_array__()
        schema = _Schema.from_address(_pointer_in(capsules[0], b"arrow_schema"))
        yield schema, _Array.from_address(_pointer_in(capsules[1], b"arrow_array"))
        return
    capsule = value.__arrow_c_stream__()
    address = _pointer_in(capsule, b"arrow_array_stream")
    stream, schema, array = _Stream.from_address(address), _Schema(), _Array()

    def fetch(getter: Any, into: Any) -> bool:
        if getter(address, ctypes.addressof(into)):
            cause = (stream.get_last_error(address) or b"").decode(errors="replace")
            raise InvalidProblemError(f"{name}: Its stream failed ({cause}). Collect it into a table first.")
        return bool(into.release)

    try:
        fetch(stream.get_schema, schema)
        while fetch(stream.get_next, array):
            yield schema, array
            array.release(ctypes.addressof(array))
    finally:
        for held in (array, schema):
            if held.release:
                held.release(ctypes.addressof(held))


def _metadata(address: int | None) -> dict[bytes, bytes]:
    """A count of pairs, and then each key and value after its length."""
    texts: list[bytes] = []
    if address:
        count, address = ctypes.c_int32.from_address(address).value, address + 4
        for _ in range(2 * count):
            texts.append(ctypes.string_at(address + 4, ctypes.c_int32.from_address(address).value))
            address += 4 + len(texts[-1])
    return dict(zip(texts[::2], texts[1::2]))


def _joined(chunks: tuple[Any, ...]) -> Any:
    if any(chunk is None for chunk in chunks):
        return None
    filled = [chunk for chunk in chunks if len(chunk)] or [chunks[0]]
    if len({(chunk.shape[1:], chunk.dtype) for chunk in filled}) > 1:
        filled = [_objects(chunk if chunk.ndim > 1 or chunk.dtype.kind == "M" else chunk.tolist()) for chunk in filled]
    return filled[0] if len(filled) == 1 else np.concatenate(filled)


def _objects(values: Any) -> Any:
    cells = np.empty(len(values), object)
    for place, value in enumerate(values):
        cells[place] = value
    return cells


def _buffer(array: _Array, which: int, dtype: Any, start: int, count: int) -> Any:
    size = np.dtype(dtype).itemsize
    if count == 0:
        return np.zeros(0, dtype)
    memory: Any = (ctypes.c_char * (count * size)).from_address(array.buffers[which] + start * size)
    return np.frombuffer(memory, dtype)


def _bits(array: _Array, which: int, start: int, count: int) -> Any:
    packed = _buffer(array, which, "u1", start // 8, (start % 8 + count + 7) // 8)
    return np.unpackbits(packed, bitorder="little")[start % 8:][:count].astype(bool)


def _column(schema: _Schema, array: _Array, start: int, count: int) -> Any:
    """A null is NaN among fractions, and None among anything else."""
    form, start = schema.format.decode(), start + array.offset
    if form == "n":
        return np.full(count, None)
    cells = _values(form, schema, array, start, count)
    if cells is None:
        return None
    valid = _bits(array, 0, start, count) if array.null_count and array.buffers[0] else np.ones(count, bool)
    if schema.dictionary:
        words = _column(schema.dictionary[0], array.dictionary[0], 0, array.dictionary[0].length)
        if words is None or not valid.any():
            return None if words is None else np.full(count, None)
        cells = words[np.where(valid, cells, cells[valid][0])]
    if not valid.all():
        if cells.ndim > 1 or cells.dtype.kind != "f":
            cells = _objects(cells if cells.ndim > 1 or cells.dtype.kind == "M" else cells.tolist())
        cells[~valid] = None
    return cells


def _values(form: str, schema: _Schema, array: _Array, start: int, count: int) -> Any:
    if form in _NUMBERS:
        return _buffer(array, 1, _NUMBERS[form], start, count).copy()
    if form == "b":
        return _bits(array, 1, start, count)
    if form in ("u", "U", "vu"):
        texts = _viewed(array, start, count) if form == "vu" else _strings(form, array, start, count)
        return _objects([text.decode(errors="replace") for text in texts])
    if form == "tdD":
        return _buffer(array, 1, "i4", start, count).astype("M8[D]").astype(datetime.date)
    if form == "tdm" or form.startswith("ts"):
        return _buffer(array, 1, f"M8[{_TIME_UNITS[form[2]]}]", start, count).copy()
    if form.startswith("d:"):
        scale, bits = (*map(int, form.split(",")[1:]), 128)[:2]
        digits = _buffer(array, 1, f"V{bits // 8}", start, count).tolist()
        return _objects([decimal.Decimal(f"{int.from_bytes(own, 'little', signed=True)}e{-scale}") for own in digits])
    if form in ("+l", "+L") or form.startswith("+w:"):
        return _lists(form, schema, array, start, count)
    return None


def _offsets(form: str, array: _Array, start: int, count: int) -> Any:
    return _buffer(array, 1, "i4" if form[-1].islower() else "i8", start, count + 1) if count else np.zeros(1, int)


def _strings(form: str, array: _Array, start: int, count: int) -> list[bytes]:
    ends = _offsets(form, array, start, count).tolist()
    letters = _buffer(array, 2, "u1", ends[0], ends[-1] - ends[0]).tobytes()
    return [letters[first - ends[0]:last - ends[0]] for first, last in zip(ends, ends[1:])]


def _viewed(array: _Array, start: int, count: int) -> list[bytes]:
    """The view of a null may point anywhere."""
    views = _buffer(array, 1, _VIEW, start, count)
    valid = _bits(array, 0, start, count) if array.null_count and array.buffers[0] else itertools.repeat(True)
    inline = views.ctypes.data + _VIEW["length"].itemsize
    return [
        b"" if not is_valid
        else ctypes.string_at(inline + row * _VIEW.itemsize, length) if length <= _LONGEST_INLINE
        else ctypes.string_at(array.buffers[2 + buffer] + offset, length)
        for row, ((length, _, buffer, offset), is_valid) in enumerate(zip(views.tolist(), valid))
    ]


def _lists(form: str, schema: _Schema, array: _Array, start: int, count: int) -> Any:
    """Lists of numbers, as a matrix if all have one length."""
    inner = schema.children[0][0]
    if inner.dictionary or inner.format.decode() not in (*_NUMBERS, "b"):
        return None
    is_fixed = form.startswith("+w:")
    ends = int(form[3:]) * np.arange(start, start + count + 1) if is_fixed else _offsets(form, array, start, count)
    entries = _column(inner, array.children[0][0], int(ends[0]), int(ends[-1] - ends[0]))
    entries, lengths = entries.astype(float) if entries.dtype == object else entries, np.diff(ends)
    if count and (lengths == lengths[0]).all():
        return entries.reshape(count, lengths[0])
    return _objects(np.split(entries, ends[1:-1] - ends[0])[:count])
