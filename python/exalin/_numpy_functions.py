"""NumPy's functions on a Matrix or a Vector: they keep the ring, or are a TypeError."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from exalin._arithmetic import kronecker, power
from exalin._array_protocols import INSPECTING, names_in, refusal
from exalin._building import union_of_columns, union_of_rows
from exalin._convert import as_matrix, dimensions, in_one_ring, one_row, rows_of
from exalin._elimination import determinant, inverse, rank
from exalin._matrix import Matrix
from exalin._vector import Vector, multiply

# NumPy's own code serves for these, and the result is read in the ring again.
_REARRANGING = names_in("""
    amax amin append array_split atleast_1d atleast_2d block column_stack concatenate copy delete
    diag diagonal flip fliplr flipud hsplit max min ones_like ravel repeat reshape roll rot90 sort
    split squeeze stack swapaxes take tile tril triu vsplit zeros_like""")
# Likewise over ZZ and QQ, where it computes on Python's numbers.
_COMPUTING = names_in("cumprod cumsum diff inner outer prod sum trace vdot")
_WITH_TWO_OPERANDS = names_in("append inner outer vdot")

# Like INSPECTING, over ZZ and QQ: whoever calls these asks for floats.
_APPROXIMATING = names_in("""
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


def _array_equal(a1: Any, a2: Any) -> Any:
    import numpy

    return numpy.shape(a1) == numpy.shape(a2) and a1 == a2


def _inv(a: Any) -> Matrix:
    import numpy

    if (result := inverse(a)) is None:
        raise numpy.linalg.LinAlgError("Singular matrix")
    return result


def _solve(a: Any, b: Any) -> Any:
    return multiply(_inv(in_one_ring([a, rows_of(b)])[0]), b)


# exalin's own code, which leaves the entries packed or sparse.
_NATIVE: dict[str, Callable[..., Any]] = {
    "array_equal": _array_equal,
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


def _array_function(
    caller: Matrix | Vector,
    function: Callable[..., Any],
    types: object,
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
) -> Any:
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


# Set from here, as it rests on functions that in turn rest on these classes.
Matrix.__array_function__ = Vector.__array_function__ = _array_function  # type: ignore[attr-defined]
