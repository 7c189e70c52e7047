"""Arrays, lists and sparse matrices, as the solver takes them."""
from __future__ import annotations

import ctypes
import sys
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InvalidProblemError

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FLOAT: np.dtype[Any] = np.dtype(np.float32)
_DOUBLE: np.dtype[Any] = np.dtype(np.float64)
_PLACE = np.dtype(np.int32)

# A float holds every number of up to this many bytes exactly, in half the memory of a double.
_BYTES_THAT_FIT_A_FLOAT = 2


def is_a(value: object, module: str, name: str) -> bool:
    """Tests for another package's type without importing it. Whoever holds such a value has done that."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def real_array(name: str, value: Any) -> NDArray[Any]:
    """An array of real numbers, in whatever type and layout they have."""
    if type(value) is np.ndarray and value.dtype.kind == "f":
        return value
    if is_a(value, "numpy.ma", "MaskedArray") and value.mask.any():
        raise InvalidProblemError(f"{name}: Some entries are masked. Fill them in, or remove their rows.")
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
        if array.dtype.kind == "O" and array.ndim > 0:
            # Its entries may be rows, fractions or decimals.
            array = np.array(array.tolist(), dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidProblemError(
            f"{name}: This is no array of numbers ({error}). Give numbers, in rows of one length."
        ) from None
    if array.dtype.kind == "c":
        raise InvalidProblemError(f"{name}: The numbers are complex. Give their real parts, if the others are all 0.")
    if array.dtype.kind not in "fiub":
        held = f"a {type(value).__name__}" if array.ndim == 0 else f"an array of {array.dtype}"
        raise InvalidProblemError(f"{name}: This is {held}. Give real numbers.")
    return array


def real_vector(name: str, value: Any) -> NDArray[Any]:
    """One number, one row or one column, as a vector."""
    array = real_array(name, value)
    if array.ndim == 1:
        return array
    if sum(length > 1 for length in array.shape) > 1:
        raise InvalidProblemError(f"{name}: Its shape is {array.shape}. Give one row or one column.")
    return array.reshape(-1)


class Loan:
    """The arrays that the solver reads where they lie. They must outlive its job."""

    def __init__(self) -> None:
        self._held: list[object] = []

    def address(self, array: NDArray[Any], dtype: np.dtype[Any]) -> int:
        """Copies the array only if its type or its layout is not the solver's."""
        flags = array.flags
        if array.dtype != dtype or not (flags.c_contiguous and flags.aligned):
            array = np.array(array, dtype=dtype, order="C")
        self._held.append(array)
        try:
            return ctypes.addressof(ctypes.c_char.from_buffer(array.data))
        except (TypeError, ValueError):
            # The quick way needs an array that is not empty and could be written.
            return int(array.ctypes.data)

    def vector(self, array: NDArray[Any], dtype: np.dtype[Any] = _DOUBLE) -> list[int]:
        return [self.address(array, dtype), array.size]

    def dense(self, name: str, array: NDArray[Any]) -> dict[str, Any]:
        if array.ndim != 2:
            raise InvalidProblemError(f"{name}: Its shape is {array.shape}. Give a matrix, with rows and columns.")
        floats = array.dtype.type is np.float32 or array.itemsize <= _BYTES_THAT_FIT_A_FLOAT
        address = self.address(array, _FLOAT if floats else _DOUBLE)
        return {"name": name, "form": "matrix", "shape": array.shape, "address": address, "floats": floats}

    def entries(
        self, name: str, shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]
    ) -> dict[str, Any]:
        return {
            "name": name,
            "form": "matrix",
            "shape": shape,
            "rows": self.vector(rows, _PLACE),
            "columns": self.vector(columns, _PLACE),
            "values": self.vector(values),
        }

    def matrix(self, name: str, value: Any) -> dict[str, Any]:
        """A sparse matrix stays sparse."""
        if type(value) is np.ndarray or not is_sparse(value) or len(value.shape) != 2:
            return self.dense(name, real_array(name, value))
        stored = value.tocoo()
        shape = (int(stored.shape[0]), int(stored.shape[1]))
        return self.entries(name, shape, stored.row, stored.col, real_array(name, stored.data))
