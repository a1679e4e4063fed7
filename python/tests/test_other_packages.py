"""Beside the objects of other packages, a result keeps its ring and its value, or is an error."""

import array
import io
import operator
from fractions import Fraction

import flint
import galois
import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
import sympy
from sympy.polys.matrices import DomainMatrix

import exalin as ex
from exalin import Cyclotomic, Matrix, Polynomial, SparseMatrix, Vector

ROWS = [[1, 2], [2, 2]]
SCIPY = [
    getattr(scipy.sparse, f"{form}_{kind}")
    for form in ("coo", "csr", "csc", "bsr", "dia", "dok", "lil")
    for kind in ("array", "matrix")
]
# Those that bring no finite ring.
CONTAINERS = [
    list,
    lambda rows: tuple(map(tuple, rows)),
    lambda rows: [np.array(row) for row in rows],
    lambda rows: [Vector(row) for row in rows],
    np.array,
    lambda rows: np.array(rows, float),
    lambda rows: np.array(rows, object),
    lambda rows: np.array(rows).view(np.matrix),
    *SCIPY,
    sympy.Matrix,
    sympy.ImmutableMatrix,
    sympy.SparseMatrix,
    lambda rows: DomainMatrix.from_Matrix(sympy.Matrix(rows)),
    flint.fmpz_mat,
    flint.fmpq_mat,
]
OUR_CONTAINERS = [Matrix, SparseMatrix, lambda a: Matrix(a, "QQ"), lambda a: SparseMatrix(a, "QQ")]


def comparisons(a, b):
    return [a == b, b == a, not (a != b), not (b != a)]  # noqa: SIM202


def contents(a):
    return type(a), a.ring.name, a.tolist()


@pytest.mark.parametrize("make", CONTAINERS)
@pytest.mark.parametrize("ring", ["ZZ", "QQ", "GF(3)", "GF(4)"])
def test_a_matrix_equals_what_can_be_added_to_it(make, ring):
    for a in (Matrix(ROWS, ring), SparseMatrix(ROWS, ring)):
        assert comparisons(a, make(ROWS)) == [True] * 4
        for other in ([[1, 2], [2, 1]], [[1, 2]], [[1, 2, 0], [2, 2, 0]]):
            assert comparisons(a, make(other)) == [False] * 4
        assert comparisons(a, make([[4, -1], [2, 2]])) == [ring == "GF(3)"] * 4


@pytest.mark.parametrize(
    "make", [list, tuple, np.array, scipy.sparse.coo_array, lambda x: array.array("b", x)]
)
def test_a_syndrome_equals_what_can_be_added_to_it(make):
    syndrome = Matrix([[1, 1, 0], [0, 1, 1]], "GF(2)") @ [1, 1, 0]
    for entries, is_equal in [([0, 1], True), ([2, 1], True), ([1, 1], False), ([0], False)]:
        assert comparisons(syndrome, make(entries)) == [is_equal] * 4


def test_comparing_with_matrices_that_bring_a_ring():
    for make in (lambda p: galois.GF(p)(ROWS), lambda p: flint.nmod_mat(ROWS, p)):
        assert comparisons(Matrix(ROWS, "GF(3)"), make(3)) == [True] * 4
        assert comparisons(Matrix(ROWS, "GF(3)"), make(5)) == [False] * 4


def test_comparing_with_what_cannot_be_added():
    a = Matrix([[Fraction(1, 2), 2**60]])
    for make in (list, np.array, scipy.sparse.csr_array):
        assert comparisons(a, make([[0.5, 2.0**60]])) == [True] * 4
        assert comparisons(a, make([[0.25, 2.0**60]])) == [False] * 4
    for other in (None, "a", 1, [[1], [2, 3]], [1, 2], np.zeros((1, 2, 1)), np.zeros(2), {}, a[0]):
        assert comparisons(a, other) == [False] * 4
    assert Vector([1, 2]) != np.array([[1, 2]])
    assert ex.zeros(0, 3) == []


@pytest.mark.parametrize("ring", ["ZZ", "QQ", "GF(2)", "GF(9)"])
def test_only_zero_is_false(ring):
    for entries in ([], [0, 0], [0, 1]):
        rows = [entries]
        for x in (Vector(entries, ring), Matrix(rows, ring), SparseMatrix(rows, ring)):
            assert bool(x) == (x != 0) == any(entries)


def test_polynomials_and_cyclotomics_equal_scalars():
    x = Polynomial([0, 1], "GF(5)")
    assert comparisons(x - x, 0) == comparisons(x**0 + 1, np.int8(7)) == [True] * 4
    assert comparisons(x, 0) == comparisons(x, Polynomial([0, 1])) == [False] * 4
    assert ex.characteristic_polynomial(Matrix([[2]], "QQ")) == Polynomial([-2, 1])
    assert len({Polynomial([3]), Polynomial([3], "QQ"), 3}) == 1
    with pytest.raises(TypeError, match="dict"):
        Polynomial({0: 5, 2: 1})
    for two in (2.0, np.float32(2), flint.fmpz(2), sympy.Integer(2)):
        assert Cyclotomic(2) == two != Cyclotomic(3)


@pytest.mark.parametrize("make", [*CONTAINERS[2:], np.ma.array])
def test_their_operators_keep_the_ring(make):
    a, other = Matrix(ROWS, "GF(3)"), make(ROWS)
    for operation, result in [
        (operator.matmul, [[2, 0], [0, 2]]),
        (operator.add, [[2, 1], [1, 1]]),
        (operator.sub, [[0, 0], [0, 0]]),
    ]:
        assert contents(operation(other, a)) == (Matrix, "GF(3)", result)
    with pytest.raises(TypeError):
        other * a


@pytest.mark.parametrize("make", SCIPY)
def test_scipy_leaves_products_to_us(make):
    checks = make([[1, 1, 0], [0, 1, 1]])
    kernel = ex.right_kernel(checks, "GF(2)")
    assert contents(checks @ kernel) == (SparseMatrix, "GF(2)", [[0], [0]])
    assert contents(checks @ kernel[:, 0]) == (Vector, "GF(2)", [0, 0])
    assert contents(checks @ Vector([2**62] * 3)) == (Vector, "ZZ", [2**63] * 2)
    assert (make(kernel).toarray() == 1).all()


def test_scipys_dot_is_its_operator():
    assert scipy.sparse.csr_array([[1, 1]]).dot(Vector([1, 1], "GF(2)")) == Vector([0], "GF(2)")


@pytest.mark.parametrize("ring", ["ZZ", "QQ", "GF(4)", "Z/2^100"])
@pytest.mark.parametrize(
    "rearrange",
    [
        lambda a: np.vstack([a, a[0], [3, 3]]),
        lambda a: np.hstack([a, np.eye(2)]),
        lambda a: np.hstack([a[0], a[1]]),
        lambda a: np.concatenate([np.eye(2, dtype=bool), a], axis=1),
        lambda a: np.block([[a, a], [np.zeros((2, 2)), a]]),
        lambda a: np.column_stack([a, a[0]]),
        lambda a: np.stack([a[0], a[1]]),
        lambda a: np.append(a[0], 3),
        lambda a: np.delete(np.tile(a, 3), np.array([5]), axis=1),
        lambda a: np.hsplit(a, 2)[1],
        lambda a: np.reshape(a, (1, 4)),
        lambda a: np.roll(a, 1, axis=0),
        lambda a: np.diag(a[0]),
        np.diag,
        np.ravel,
        np.transpose,
        np.triu,
        np.zeros_like,
    ],
)
def test_numpy_rearranges_within_the_ring(rearrange, ring):
    rows = [[1, 2], [3, 1 if ring == "GF(4)" else 2**70 + 1]]
    result = rearrange(Matrix(rows, ring))
    assert result.ring == ex.Ring(ring)
    assert result.tolist() == rearrange(np.array(rows, object)).tolist()


def test_numpy_computes_within_the_ring():
    a = Matrix(ROWS, "GF(3)")
    for result, kind, entries in [
        (np.dot(a, a), Matrix, [[2, 0], [0, 2]]),
        (np.dot(np.array(ROWS), a[0]), Vector, [2, 0]),
        (np.dot(2, a), Matrix, [[2, 1], [1, 1]]),
        (np.kron(np.array([[2]]), SparseMatrix(a)), SparseMatrix, [[2, 1], [1, 1]]),
        (np.kron(a[0], a[1]), Vector, [2, 2, 1, 1]),
        (np.linalg.inv(a), Matrix, [[2, 1], [1, 1]]),
        (np.linalg.matrix_power(a, 2), Matrix, [[2, 0], [0, 2]]),
        (np.linalg.solve(np.array(ROWS), a[0]), Vector, [1, 0]),
    ]:
        assert contents(result) == (kind, "GF(3)", entries)
    singular = Matrix([[1, 2], [2, 1]], "GF(3)")
    assert (np.linalg.det(a), np.linalg.matrix_rank(singular)) == (1, 1)
    with pytest.raises(np.linalg.LinAlgError):
        np.linalg.inv(singular)
    with pytest.raises(ValueError, match="different rings"):
        np.concatenate([a, Matrix(ROWS, "GF(5)")])


def test_numpy_is_exact_over_the_integers():
    a = Matrix([[2**62, 0], [2**62, 2**62]])
    assert (np.sum(a), np.trace(a), np.dot(a[0], a[0])) == (3 * 2**62, 2**63, 2**124)
    assert contents(np.sum(a, axis=0)) == (Vector, "ZZ", [2**63, 2**62])
    assert contents(np.outer(a[0], [4])) == (Matrix, "ZZ", [[2**64], [0]])
    assert np.linalg.inv(Matrix([[3]])).tolist() == [[Fraction(1, 3)]]
    assert np.linalg.norm(Vector([3, 4])) == 5
    assert scipy.linalg.det(Matrix(ROWS)) == pytest.approx(-2)


@pytest.mark.parametrize(
    "compute",
    [
        np.sum,
        np.trace,
        np.mean,
        np.linalg.eigvals,
        np.linalg.pinv,
        lambda a: np.einsum("ij,jk", a, a),
        lambda a: np.convolve(a[0], a[1]),
        lambda a: np.where(np.eye(2), a, a),
        lambda a: np.concatenate([a, a], out=np.zeros((4, 2))),
        lambda a: np.delete(np.arange(3), a[0]),
        lambda a: np.sum(list(a), axis=0),
        lambda a: np.linalg.matrix_rank(list(a)),
        scipy.linalg.inv,
        lambda a: scipy.linalg.block_diag(a, a),
        lambda a: scipy.sparse.kron(a, a),
        lambda a: scipy.sparse.csr_array(ROWS).multiply(a),
    ],
)
def test_what_would_drop_a_finite_ring_is_refused(compute):
    with pytest.raises(TypeError, match=r"does not compute over GF\(3\)"):
        compute(Matrix(ROWS, "GF(3)"))


def test_entries_can_be_exported_and_inspected():
    a = Matrix([[0, 2], [1, 0]], "GF(3)")
    for convert in (np.array, np.asarray, np.ma.array, np.require, lambda a: np.array(list(a))):
        assert convert(a).tolist() == a.tolist()
    np.testing.assert_array_equal(a, [[0, 2], [1, 0]])
    assert np.array_equal(a, [[0, 2], [1, 0]])
    assert (np.count_nonzero(a), np.any(a), np.all(a), np.size(a)) == (2, True, False, 4)
    assert np.flatnonzero(a).tolist() == [1, 2]
    assert np.shape(ex.zeros(10**9, 10**9, sparse=True)) == (10**9, 10**9)
    np.savetxt(text := io.StringIO(), a, fmt="%d")
    assert text.getvalue() == "0 2\n1 0\n"


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64, np.longdouble])
def test_floats_that_may_be_rounded_are_refused(dtype):
    bound = 2 ** (np.finfo(dtype).nmant + 1)
    ways = [
        lambda x: Matrix([[x]]),
        lambda x: Matrix([[np.array(x)]]),
        lambda x: Matrix(np.array([[x]])),
        lambda x: Matrix([np.array([x])]),
        lambda x: Matrix([[1]]) * x,
        lambda x: ex.lift(np.array([[x]]), "Z/2^200", centred=True),
    ]
    if dtype != np.float16:
        ways.append(lambda x: Matrix(scipy.sparse.csr_array(np.array([[x]]))))
    if dtype in (np.float32, np.float64):
        ways.append(lambda x: Matrix([array.array(np.dtype(dtype).char, [x])]))
    if dtype == np.float64:
        ways.append(lambda x: Matrix([[float(x)]]))
        ways.append(lambda x: Matrix([[mpmath.mpf(float(x))]]))
        ways.append(lambda x: Matrix(sympy.Matrix([[float(x)]])))
    for way in ways:
        for sign in (1, -1):
            assert way(sign * (dtype(bound) - dtype(1))).tolist() == [[sign * (bound - 1)]]
            for x in (dtype(bound), dtype(bound) + dtype(2), np.finfo(dtype).max):
                with pytest.raises(ValueError, match="too large to be exact"):
                    way(sign * x)


def test_a_float_of_high_precision_is_exact_further():
    assert Matrix([[sympy.Float(2**70 + 1, 40)]]).tolist() == [[2**70 + 1]]
    with pytest.raises(ValueError, match="no integer"):
        Matrix([[sympy.Float(2**70, 40) + 0.5]])


@pytest.mark.parametrize("make", [*CONTAINERS, *OUR_CONTAINERS])
def test_integers_are_numbers_of_elements_in_every_container(make):
    one = ex.identity(2, "GF(4)")
    for a in (Matrix(make([[2, 3], [-1, 0]]), "GF(4)"), one @ make([[2, 3], [-1, 0]])):
        assert a.tolist() == [[2, 3], [1, 0]]
    assert ex.rank(make([[2]]), "GF(4)") == 1
    assert ex.rank(ex.change_ring(make([[2]]), "GF(4)")) == 0
    with pytest.raises(ValueError, match=r"not the number.*change_ring"):
        ex.rank(make([[4]]), "GF(4)")


def test_extension_fields_read_long_and_fractional_and_repeated_entries():
    for make in OUR_CONTAINERS:
        assert Matrix(make([[2**70, 1]]), "GF(2^80)").tolist() == [[2**70, 1]]
    for make in (list, *OUR_CONTAINERS):
        assert Matrix(make([[Fraction(1, 2), 5]]), "GF(9)").tolist() == [[2, 5]]
    repeated = scipy.sparse.coo_array(([1, 1], ([0, 0], [0, 0])))
    assert Matrix(repeated, "GF(4)").tolist() == [[2]]
    assert Polynomial([2, 1])(Matrix([[3]], "GF(4)")).tolist() == [[3]]
