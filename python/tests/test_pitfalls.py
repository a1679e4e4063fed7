"""Kinds of fault that other exact linear algebra software has shipped."""

import io
import math
import pickle

import numpy as np
import pytest
import scipy.sparse

import exalin as ex
from exalin import Matrix, Polynomial, SparseMatrix


@pytest.fixture(params=[list, Matrix, SparseMatrix, lambda a: np.array(a, dtype=object)])
def given(request):
    return request.param


def up_to_sign(rows):
    return sorted(max(list(row), [-x for x in row]) for row in rows)


def diagonal(*entries):
    return [[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)]


def test_empty_dimensions():
    for empty in ([], np.zeros((0, 0), int), ex.zeros(0, 0, sparse=True)):
        assert (ex.determinant(empty), ex.rank(empty)) == (1, 0)
        assert ex.characteristic_polynomial(empty) == Polynomial([1])
        assert ex.minimal_polynomial(empty) == Polynomial([1])
    assert ex.right_kernel(np.zeros((0, 3), int)) == ex.identity(3)


def test_zero_matrix(given):
    assert str(ex.minimal_polynomial(given(diagonal(0, 0, 0)))) == "x"
    assert str(ex.characteristic_polynomial(given(diagonal(0, 0, 0)))) == "x^3"


def test_diagonal_is_normalised(given):
    assert ex.smith_form(given(diagonal(-4, 0, 6, 10))) == diagonal(2, 2, 60, 0)


@pytest.mark.parametrize(
    ("a", "form"),
    [
        ([[3, 5], [2, 9]], [[1, 13], [0, 17]]),
        ([[3, 7, -4], [0, 0, -6], [0, 4, 5]], [[3, 3, 3], [0, 4, 5], [0, 0, 6]]),
        ([[0, 4, 6, 1], [0, 6, 9, 2], [0, 2, 3, 1]], [[0, 2, 3, 0], [0, 0, 0, 1], [0, 0, 0, 0]]),
    ],
)
def test_hermite_conventions(given, a, form):
    assert ex.hermite_form(given(a)) == form


@pytest.mark.parametrize(
    ("a", "value"),
    [
        ([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]], -1),
        ([[2**32, 1], [-1, 2**32]], 2**64 + 1),
        ([[2**53 + 1, 2**53], [2**53, 2**53 - 1]], -1),
        ([[1, -1, 1, -1], [1, 1, 1, 1], [1, 1, -1, -1], [1, -1, -1, 1]], -16),
    ],
)
def test_determinants(given, a, value):
    assert ex.determinant(given(a)) == ex.determinant(np.array(a)) == value


def test_coefficient_explosion(given):
    a = [
        [pow(3, i * i * j + j * j + i, 1009) % 21 - 10 for j in range(1, 29)] for i in range(1, 31)
    ]
    assert ex.elementary_divisors(given(a)) == [1] * 28


def test_kernels_are_small_and_saturated(given):
    kernel = ex.reduced_right_kernel(given([[10007, 10009, 10037]]))
    assert up_to_sign(kernel.T) == [[14, -15, 1], [377, 313, -688]]
    assert ex.right_kernel(given([[2, 1, 1]])).T == [[1, 0, -2], [0, 1, -1]]


def test_no_rational_or_partial_solution(given):
    assert ex.solve(given([[2, 0], [0, 3]]), [1, 3]) is None
    assert ex.solve(given([[1, 4]]), [2, 7]) is None


def test_the_least_word(given):
    for a in (given([[-(2**63)]]), np.array([[-(2**63)]])):
        assert ex.smith_diagonal(a) == [2**63]


def test_delayed_reduction():
    row = np.full((1, 70_000), 250, np.uint8)
    assert ex.multiply(row, row.T, "GF(251)") == [[222]]


def test_modulus_near_the_word_size(given):
    p = 2**64 - 59
    a = [[p - 1, p - 2], [p - 3, p - 4]]
    assert ex.determinant(given(a), f"GF({p})") == p - 2
    assert ex.determinant(np.array(a, np.uint64), f"GF({p})") == p - 2


@pytest.mark.parametrize("bound", [14, 2**16])
def test_unlucky_primes(given, bound):
    n = math.prod(p for p in range(max(2, bound - 3000), bound) if ex.is_probable_prime(p))
    assert ex.rank(given([[1, 1], [1, 1 + n]])) == 2
    assert ex.determinant(given([[1, 1], [1, 1 + n]])) == n
    assert str(ex.minimal_polynomial(given([[0, n], [0, 0]]))) == "x^2"
    assert ex.determinant(given(diagonal(1, 1 + n))) == 1 + n


def test_bound_beyond_doubles(given):
    k = 10**400
    assert ex.minimal_polynomial(given([[k, 1], [0, k]])) == Polynomial([-k, 1]) ** 2


def test_several_blocks_for_one_eigenvalue():
    a = SparseMatrix.from_entries((6, 6), {(0, 1): 1, (1, 2): 1, (3, 4): 1}, "GF(2)")
    for seed in range(20):
        assert str(ex.characteristic_polynomial(a, seed=seed)) == "x^6"
        assert str(ex.minimal_polynomial(a, seed=seed)) == "x^3"


def test_repeated_eigenvalues(given):
    a = given([[1, 0, 0, 0], [1, 1, 0, 0], [0, 0, 2, 0], [1, 0, 1, 1]])
    x = Polynomial([0, 1], "GF(3)")
    assert ex.characteristic_polynomial(a, "GF(3)") == (x - 1) ** 3 * (x - 2)
    assert ex.minimal_polynomial(a, "GF(3)") == (x - 1) ** 2 * (x - 2)


def test_zero_divisors(given):
    assert ex.determinant(given([[2, 3], [3, 2]]), "Z/6") == 1
    assert ex.inverse(given([[2, 3], [3, 2]]), "Z/6") == [[2, 3], [3, 2]]
    assert ex.echelon(given([[4, 1]]), "Z/8").matrix == [[4, 1], [0, 2]]
    assert ex.left_kernel(given([[6]]), "Z/9") == [[3]]
    assert ex.smith_form(given([[4, 2], [2, 3]]), "Z/16") == diagonal(1, 8)


def test_lll_on_dependent_rows(given):
    a = given([[6, 10], [9, 15], [0, 0], [15, 25]])
    result = ex.lll(a, transform=True)
    assert up_to_sign(result.matrix) == [[3, 5]]
    assert ex.rank(result.relations) == 3
    assert ex.is_zero(result.relations @ a)


def test_lll_beyond_floats():
    assert up_to_sign(ex.lll(Matrix([[1, 1], [1, 0]]) ** 2000)) == [[0, 1], [1, 0]]


def test_indefinite_gram_matrix(given):
    for call in (ex.lll_gram, ex.shortest_vector, lambda g: ex.short_vectors(g, 5)):
        with pytest.raises(ValueError, match="definite"):
            call(given([[1, 2], [2, 1]]))


def test_short_vectors_at_the_bound(given):
    k = 10**20
    gram = given([[2 * k, -k], [-k, 2 * k + 1]])
    assert ex.short_vectors(gram, 2 * k).vectors == [[1, 0]]
    assert ex.short_vectors(gram, 2 * k + 1).vectors == [[1, 0], [0, 1], [1, 1]]


def test_positive_roots_of_e8():
    cartan = 2 * np.eye(8, dtype=int)
    for i, j in [(0, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7)]:
        cartan[i, j] = cartan[j, i] = -1
    assert len(ex.short_vectors(cartan, 2, nonnegative=True).vectors) == 120


def test_unsorted_sparse_input_with_stored_zeros():
    a = scipy.sparse.coo_array(([1, 3, 2, 1, 5], ([0, 0, 1, 1, 2], [1, 0, 1, 0, 2])))
    assert (ex.rank(a, "GF(5)"), ex.rank(a, "QQ")) == (1, 3)


def test_padding_bits():
    assert [ex.rank(~np.eye(n, dtype=bool), "GF(2)") for n in (63, 64, 65)] == [62, 64, 64]


@pytest.mark.parametrize(("ring", "rank"), [("GF(9)", 2), ("GF(3^2, x^2+1)", 1)])
def test_the_field_polynomial_is_kept(ring, rank):
    a = Matrix([[3, 1], [2, 3]], ring)
    ex.write(file := io.BytesIO(), a, format="json")
    copies = [a, SparseMatrix(a), pickle.loads(pickle.dumps(a)), [a[0], a[1]]]
    assert {ex.rank(b) for b in [*copies, ex.read(io.BytesIO(file.getvalue()))]} == {rank}


def test_not_a_field():
    with pytest.raises(ValueError, match="reducible"):
        ex.Ring("GF(2^4, x^4+x^2+1)")


def test_output_aliases_input():
    a = Matrix([[1, 2], [3, 4]])
    a @= a
    assert a == [[7, 10], [15, 22]]
    a[::-1] = a
    assert a == [[15, 22], [7, 10]]


def test_ragged_input():
    for rows in ([[1, 0], [0, 1, 5]], [np.array([1, 0]), np.array([0, 1, 5])]):
        with pytest.raises(ValueError, match="row 1 has 3 entries"):
            ex.determinant(rows)


def test_long_integers_are_no_decimal_text(given):
    for x in (10**5000, -(10**5000)):
        a = Matrix(given([[x]]))
        assert a.tolist() == pickle.loads(pickle.dumps(a)).tolist() == [[x]]
        assert ex.determinant(a) == x
        assert "16610 bits" in repr(a)
        assert len(str(ex.characteristic_polynomial(a))) == len("x - ") + 5001


def test_older_processors_give_the_same_answers(run_python):
    code = """
        a = exalin.random_matrix(150, 150, seed=1)
        print(exalin.build_info().isa)
        print(exalin.determinant(a), exalin.rank(a, "GF(2)"), exalin.determinant(a, "GF(251)"))
    """
    portable = run_python(code, EXALIN_ISA="portable").split()
    assert portable[0] == "portable"
    assert portable[1:] == run_python(code).split()[1:]


def test_divisors_and_groups_keep_a_matrix_sparse():
    size = 6000
    entries = {(i, (i + k) % size): 2 if k == 0 else -1 for i in range(size) for k in (-1, 0, 1)}
    cycle = SparseMatrix.from_entries((size, size), entries, "ZZ")
    tight = {"memory_limit": 20_000_000}
    assert ex.abelian_group(cycle, **tight).orders == [size, 0]
    assert ex.abelian_invariants(cycle, **tight) == [0, 3, 16, 125]
    assert ex.largest_divisor(cycle, **tight) == size
    assert ex.local_divisors(cycle, 10, **tight)[-2:] == [1, 2000]
    assert ex.prime_part(cycle, 5, rank=size - 1, **tight).counts == [1, 1, 1]
    assert ex.rank_modulo(cycle, 14, **tight) == [(2, size - 2), (7, size - 1)]
    assert ex.elementary_divisors(cycle, rank=size - 1, **tight)[-1] == size
