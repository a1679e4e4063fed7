"""NumPy's functions on a Matrix or a Vector: they keep the ring, or are a TypeError."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy

from exalin._arithmetic import kronecker, multiply, power
from exalin._building import union_of_columns, union_of_rows
from exalin._convert import as_matrix, dimensions, in_one_ring, one_row, rows_of
from exalin._elimination import determinant, inverse, rank
from exalin._matrix import Matrix
from exalin._ring import Ring
from exalin._vector import Vector


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# NumPy's own code serves for these, and the result is read in the ring again.
_REARRANGING = _names("""
    amax amin append array_split atleast_1d atleast_2d block column_stack concatenate copy delete
    diag diagonal flip fliplr flipud hsplit max min ones_like ravel repeat reshape roll rot90 sort
    split squeeze stack swapaxes take tile tril triu vsplit zeros_like""")
# Likewise over ZZ and QQ, where it computes on Python's numbers.
_COMPUTING = _names("cumprod cumsum diff inner outer prod sum trace vdot")
_WITH_TWO_OPERANDS = _names("append inner outer vdot")

# The result of these is no element: a position, a count, a truth value or a file.
INSPECTING = _names("""
    all allclose any argmax argmin argsort argwhere array_equal count_nonzero flatnonzero isclose
    iscomplexobj isrealobj ndim nonzero save savetxt savez savez_compressed shape size where""")
# Likewise over ZZ and QQ: whoever calls these asks for floats.
_APPROXIMATING = _names("""
    linalg.cholesky linalg.cond linalg.eig linalg.eigh linalg.eigvals linalg.eigvalsh linalg.lstsq
    linalg.norm linalg.pinv linalg.qr linalg.slogdet linalg.svd linalg.svdvals
    mean median std var""")


def _dot(a: Any, b: Any) -> Any:
    if dimensions(a) == 0:
        return b * a
    return a * b if dimensions(b) == 0 else multiply(a, b)


def _kron(a: Any, b: Any) -> Matrix | Vector:
    product = kronecker(rows_of(a), rows_of(b))
    return Vector._of(product) if dimensions(a) == dimensions(b) == 1 else product


def _hstack(tup: Iterable[Any]) -> Matrix | Vector:
    parts = list(tup)
    if dimensions(parts[0]) == 1:
        return Vector._of(union_of_columns(map(one_row, parts)))
    return union_of_columns(parts)


def _inv(a: Any) -> Matrix:
    if (result := inverse(a)) is None:
        raise numpy.linalg.LinAlgError("Singular matrix")
    return result


def _solve(a: Any, b: Any) -> Any:
    return multiply(_inv(in_one_ring([a, rows_of(b)])[0]), b)


# exalin's own code, which leaves the entries packed or sparse.
_NATIVE: dict[str, Callable[..., Any]] = {
    "array_equal": lambda a1, a2: numpy.shape(a1) == numpy.shape(a2) and a1 == a2,
    "dot": _dot,
    "hstack": _hstack,
    "kron": _kron,
    "linalg.det": lambda a: determinant(a),
    "linalg.inv": _inv,
    "linalg.matrix_power": lambda a, n: power(a, n),
    "linalg.matrix_rank": lambda a: rank(rows_of(a)),
    "linalg.solve": _solve,
    "ndim": lambda a: a.ndim,
    "shape": lambda a: a.shape,
    "size": lambda a, axis=None: math.prod(a.shape) if axis is None else a.shape[axis],
    "transpose": lambda a: a.T if a.ndim == 2 else a,
    "vstack": lambda tup: union_of_rows(tup),
}


def refusal(function: str, ring: Ring) -> TypeError:
    return TypeError(
        f"{function} does not compute over {ring}; use exalin's functions, "
        "or pass it the plain integers from to_numpy() or to_scipy()"
    )


def _leaves(x: Any) -> Iterator[Any]:
    if isinstance(x, list | tuple):
        for item in x:
            yield from _leaves(item)
    else:
        yield x


def _with_leaves(convert: Callable[[Any], Any], x: Any) -> Any:
    if isinstance(x, list | tuple):
        items = [_with_leaves(convert, item) for item in x]
        return items if isinstance(x, list) else tuple(items)
    return convert(x)


def _is_ours(x: Any) -> bool:
    return isinstance(x, Matrix | Vector)


def _entries(x: Any) -> Any:
    if not _is_ours(x):
        return x
    try:
        return x.to_numpy()
    except ValueError:
        return x.to_numpy(object)


def _in_ring(function: Callable[..., Any], operands: tuple[Any, ...], computes: bool) -> Any:
    arrays = [x for x in _leaves(operands) if dimensions(x) > 0]
    matrices = in_one_ring(map(rows_of, arrays))
    ring = matrices[0].ring
    if computes and ring.is_finite:  # An array of galois has brought it.
        raise refusal("NumPy", ring)
    converted = {
        id(x): (a.to_numpy(object) if computes else _entries(a)).reshape(a.shape[-dimensions(x) :])
        for x, a in zip(arrays, matrices, strict=True)
    }

    def read_back(x: Any) -> Any:
        if dimensions(x) == 0:
            return as_matrix([[x]], ring)[0, 0]
        return Vector(x, ring) if x.ndim == 1 else as_matrix(x, ring)

    result = function(*_with_leaves(lambda x: converted.get(id(x), x), operands))
    return _with_leaves(read_back, result)


def call(
    caller: Matrix | Vector,
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
) -> Any:
    """What `caller.__array_function__` returns."""
    name = f"{function.__module__}.{function.__name__}".removeprefix("numpy.")
    if name in _NATIVE:
        return _NATIVE[name](*arguments, **keywords)
    ours = list(filter(_is_ours, _leaves([*arguments, *keywords.values()])))
    ring = next((x.ring for x in ours if x.ring.is_finite), caller.ring)
    selects_entries = name == "where" and len(arguments) > 1
    if ours and not selects_entries:
        if name in INSPECTING or (name in _APPROXIMATING and not ring.is_finite):
            plain_keywords = {key: _with_leaves(_entries, x) for key, x in keywords.items()}
            return function(*_with_leaves(_entries, arguments), **plain_keywords)
        count = 2 if name in _WITH_TWO_OPERANDS else 1
        operands, settings = arguments[:count], arguments[count:]
        are_settings_plain = not (
            keywords.keys() & {"dtype", "out"}
            or any(map(_is_ours, _leaves([*settings, *keywords.values()])))
        )
        computes = name in _COMPUTING and not ring.is_finite
        if are_settings_plain and (computes or name in _REARRANGING):
            return _in_ring(lambda *x: function(*x, *settings, **keywords), operands, computes)
    raise refusal(f"numpy.{name}", ring)
