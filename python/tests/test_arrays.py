"""Entries on their way in and out."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import exalin as ex
from exalin import Matrix, SparseMatrix
from strategies import fractions, integers, matrices

MODULI = [2, 3, 5, 200, 251, 256, 257, 2**32, 2**63 - 25, 2**64 - 59, 2**64, 2**89 - 1]
TYPES = [f"{order}{kind}{size}" for order in "<>" for kind in "iu" for size in (1, 2, 4, 8)]
VIEWS = [
    lambda a: a,
    lambda a: a.T,
    lambda a: a[::-1, ::-2],
    np.asfortranarray,
    lambda a: np.broadcast_to(a[:1], (3, a.shape[1])),
    lambda a: np.frombuffer(b"." + a.tobytes(), a.dtype, offset=1).reshape(a.shape),
]
shapes = st.tuples(st.integers(1, 4), st.integers(1, 9))


@given(arrays.arrays(st.sampled_from([*TYPES, "?"]), shapes), st.sampled_from(VIEWS))
def test_any_type_and_strides(array, view):
    array = view(array)
    rows = [[int(x) for x in row] for row in array]
    assert Matrix(array).tolist() == rows
    assert (Matrix(array).to_numpy(array.dtype) == array).all()
    for n in MODULI:
        assert Matrix(array, f"Z/{n}").tolist() == [[x % n for x in row] for row in rows]


@pytest.mark.parametrize("dtype", ["u1", "i1", "i2", "u4", "i8", "f8", "O"])
@pytest.mark.parametrize("size", [2, 3, 4, 9, 127, 128, 2**9])
def test_wide_rows_of_elements(dtype, size):
    array = np.random.default_rng(size).integers(0, min(size, 128), (20, 200)).astype(dtype)
    for view in VIEWS[:5]:
        assert Matrix(view(array), f"GF({size})").tolist() == view(array).tolist()


def test_sparse_matrices_too_large_to_be_dense_have_profiles_and_smith_forms():
    size = 10**6
    entries = {(3, 5): 2, (4, 5): 4, (size - 1, 7): 3}
    a = SparseMatrix.from_entries((size, size), entries)
    assert tuple(ex.rank_profile(a)) == ([3, size - 1], [5, 7])
    assert ex.smith_diagonal(a, "Z/12")[:3] == [1, 6, 0]
    assert ex.smith_form(a, "Z/12")[1, 1] == 6


def test_entries_next_to_the_modulus_are_reduced():
    for n in (2, 3, 127, 251):
        for x in (n, -1, 255, 256):
            array = np.zeros((2, 100), "i2")
            array[1, 37] = x
            assert Matrix(array, f"GF({n})").tolist() == (array % n).tolist()
    assert Matrix(np.array([[-1, -128]], "i1"), "Z/256") == [[255, 128]]


@pytest.mark.parametrize("ring", ["ZZ", "GF(2)", "GF(4)", "GF(251)", "GF(65521)"])
def test_any_byte_but_zero_is_true(ring):
    random = np.random.default_rng(2)
    raw = random.integers(0, 256, (19, 130), "u1") * random.integers(0, 2, (19, 130), "u1")
    for view in VIEWS:
        assert Matrix(view(raw.view(bool)), ring).tolist() == view(raw.clip(0, 1)).tolist()


@given(matrices(integers | fractions), st.sampled_from([Matrix, SparseMatrix]))
def test_lists_come_back_unchanged(rows, stored):
    assert stored(rows).tolist() == stored(rows).to_numpy(object).tolist() == rows
    assert stored(np.array(rows, object)).tolist() == stored(tuple(map(tuple, rows))).tolist()
    assert {type(x) for row in stored(rows, "QQ").tolist() for x in row} == {Fraction}


def test_the_ring_follows_the_entries():
    assert Matrix([[1, Fraction(4, 2)]]).ring.name == "ZZ"
    assert Matrix([[1], [Fraction(1, 2)]]).ring.name == "QQ"
    assert Matrix([[Fraction(1, 2), -1]], "GF(7)") == [[4, 6]]
    assert Matrix([[True, np.int8(3), np.bool_(True), np.float32(2), np.array(5)]]) == [
        [1, 3, 1, 2, 5]
    ]
    assert Matrix([range(2), (2, 3), np.array([4, 5])]) == [[0, 1], [2, 3], [4, 5]]
    for ring in ("ZZ", "GF(2)"):
        with pytest.raises(ValueError, match="1/2"):
            Matrix([[Fraction(1, 2)]], ring)


def test_extension_fields_take_numbers_of_elements():
    assert Matrix([[8, -1]], "GF(9)") == Matrix(np.array([[8, -1]]), "GF(9)") == [[8, 2]]
    assert ex.change_ring([[8, 9]], "GF(9)") == [[2, 0]]
    for x in (9, -3, 2**70):
        with pytest.raises(ValueError, match="not the number of an element of GF"):
            Matrix([[x]], "GF(9)")


@pytest.mark.parametrize("make", [list, np.array, scipy.sparse.csr_array])
def test_floats_pass_only_as_integers(make):
    assert Matrix(make([[2.0, -0.0, 1e15]])) == [[2, 0, 10**15]]
    for x in (0.5, 1 + 2**-52, float("nan"), float("inf")):
        with pytest.raises(ValueError, match="is no integer"):
            Matrix(make([[1.0, x]]))


def test_other_widths_of_floats():
    assert Matrix(np.array([[2047, -3]], np.float16)) == [[2047, -3]]
    assert Matrix(np.array([[2**63, -3]], np.longdouble)) == [[2**63, -3]]


@pytest.mark.parametrize(
    ("entry", "dtype"),
    [
        (2**63, None),
        (-(2**63) - 1, None),
        (2**64, "u8"),
        (-1, "u8"),
        (256, "u1"),
        (128, "i1"),
        (2, bool),
        (2**53 + 1, float),
        (10**400, float),
        (10**40, "f4"),
        (Fraction(1, 3), float),
        (Fraction(1, 2), None),
    ],
)
def test_an_entry_that_does_not_fit_is_an_error(entry, dtype):
    a = Matrix([[0, entry]])
    for export in (a.to_numpy, a.to_scipy, a[0].to_numpy, lambda dtype: np.array(a, dtype)):
        with pytest.raises(ValueError, match="not fit"):
            export(dtype)


def test_elements_that_do_not_fit():
    with pytest.raises(ValueError, match=r"\(0, 1\).*int8"):
        Matrix([[1, 250]], "GF(251)").to_numpy("i1")
    top = Matrix([[-1]], "Z/2^64")
    assert top.to_numpy("u8").tolist() == [[2**64 - 1]]
    with pytest.raises(ValueError, match="int64"):
        top.to_numpy()


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "bsr", "dia", "dok", "lil"])
def test_scipy_formats(form):
    array = np.array([[0, 2, 0], [-3, 0, 2**62], [0, 0, 0], [0, 0, 0]])
    for kind in ("array", "matrix"):
        a = SparseMatrix(getattr(scipy.sparse, f"{form}_{kind}")(array))
        assert a == array.tolist()
        assert (a.to_scipy().toarray() == array).all()


def test_repeated_scipy_entries_add_up_without_wrapping():
    positions = ([0, 0], [0, 0])
    assert Matrix(scipy.sparse.coo_array((np.array([200, 200], "u1"), positions))) == [[400]]
    assert Matrix(scipy.sparse.coo_array(([True, True], positions))) == [[1]]
    assert Matrix(scipy.sparse.coo_array((2, 3), dtype=int)) == ex.zeros(2, 3)


def test_scipy_stays_sparse():
    a = scipy.sparse.coo_array(([2, 3], ([0, 10**9], [5, 10**9])), shape=(2 * 10**9, 2 * 10**9))
    assert ex.elementary_divisors(a) == [1, 6]
    assert SparseMatrix(a)[:, 5:6].entries() == [(0, 0, 2)]


@pytest.mark.parametrize(
    ("a", "error", "message"),
    [
        (None, TypeError, "NoneType"),
        ("12", TypeError, "str"),
        (np.int64(3), TypeError, "int64"),
        ([1, 2], TypeError, "row 0"),
        ([[1, "2"]], TypeError, "row 0, column 1"),
        ([[1], [None]], TypeError, "row 1, column 0"),
        ([[1j]], TypeError, "complex"),
        ([[[1]]], TypeError, "list"),
        (np.zeros(3, int), ValueError, "two dimensions"),
        (np.zeros((2, 2, 2), int), ValueError, "two dimensions"),
        (np.zeros((2, 2), complex), TypeError, "complex"),
        (np.zeros((2, 2), "m8[s]"), TypeError, "timedelta"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), ValueError, "masked"),
        ([np.ma.array([1, 2], mask=[0, 1])], ValueError, "masked"),
        (np.broadcast_to(np.int8(1), (10**7, 10**7)), MemoryError, "needs about"),
    ],
)
def test_bad_matrices(a, error, message):
    with pytest.raises(error, match=message):
        ex.rank(a)


def test_a_list_may_change_while_it_is_read():
    class Emptier:
        def __index__(self):
            rows[0].clear()
            rows[1].clear()
            rows.clear()
            return 1

    rows = [[Emptier(), 2], [3, 4]]
    with pytest.raises(ValueError, match="row 1 has 0 entries"):
        Matrix(rows)


def test_no_other_package_is_imported(run_python):
    code = """
        import sys
        exalin.lll(exalin.Matrix([[1, 2], [3, 4]]) @ [[1], [2]])
        print({"numpy", "scipy", "sympy", "galois", "flint"} & set(sys.modules))
    """
    assert run_python(code) == "set()"


@pytest.mark.parametrize("dtype", TYPES)
def test_wide_rows_of_any_integers_over_gf2(dtype):
    array = np.random.default_rng(1).integers(-(2**63), 2**63, (19, 130)).astype(dtype)
    for view in [*VIEWS, lambda a: a[::-2, 1:]]:
        assert Matrix(view(array), "GF(2)").tolist() == (view(array) % 2).tolist()
