"""How a Matrix and a Vector meet the operators and functions of other packages."""

from __future__ import annotations

import sys
from types import FrameType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

    from exalin._matrix import Matrix
    from exalin._ring import Ring
    from exalin._vector import Vector

# Above those of SymPy and pandas, which then leave their operators to us.
OPERATOR_PRIORITY = 5000

_OPERATORS = {"__eq__", "__matmul__", "__mul__", "__ne__", "dot"}
_CONVERSIONS = {"__init__", "__new__", "__setitem__", "array", "asarray", "asmatrix", "require"}


def names_in(text: str) -> frozenset[str]:
    return frozenset(text.split())


# NumPy's functions whose result is no element: a position, a count, a truth value or a file.
INSPECTING = names_in("""
    all allclose any argmax argmin argsort argwhere array_equal count_nonzero flatnonzero isclose
    iscomplexobj isrealobj ndim nonzero save savetxt savez savez_compressed shape size where""")


def refusal(function: str, ring: Ring) -> TypeError:
    return TypeError(
        f"{function} does not compute over {ring}; use exalin's functions, "
        "or pass it the plain integers from to_numpy() or to_scipy()"
    )


def array(
    self: Matrix | Vector, dtype: DTypeLike | None = None, copy: bool | None = None
) -> NDArray[Any]:
    if copy is False:
        raise ValueError("the entries are packed, so an array of them is always a copy")
    # SciPy has no protocol: it calls numpy.asarray, so only the caller tells it from the user.
    if (entry := _entry_point(sys._getframe().f_back)) is not None:
        import numpy

        module, function = entry
        if module.startswith("scipy.sparse") and function in _OPERATORS:
            # Its sign for "this is no array", at which it leaves the operator to us.
            return numpy.empty((), object)
        if self.ring.is_finite and _computes(module, function):
            raise refusal(f"this function of {module.partition('.')[0]}", self.ring)
    return self.to_numpy(dtype)


def _entry_point(frame: FrameType | None) -> tuple[str, str] | None:
    """The module and function by which the program has entered NumPy, SciPy or pandas, if it is
    their Python code that runs in this frame."""
    found = None
    while frame is not None:
        module = frame.f_globals.get("__name__") or ""
        if module.partition(".")[0] not in ("numpy", "pandas", "scipy"):
            break
        found, frame = (module, frame.f_code.co_name), frame.f_back
    return found


def _computes(module: str, function: str) -> bool:
    if module.startswith("pandas"):
        return function in ("__matmul__", "dot")
    is_export = function in _CONVERSIONS or module.startswith(("numpy.testing", "scipy.io"))
    return not is_export and function not in INSPECTING
