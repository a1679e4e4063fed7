"""Row spaces over finite fields, and matrices that are ready for many products."""

from __future__ import annotations

from typing import Any, Literal, Unpack, overload

from exalin import _core, _pickling
from exalin._convert import MatrixLike, VectorLike, as_matrix, as_pair, as_row, dimensions, rows_of
from exalin._matrix import Matrix
from exalin._options import Options
from exalin._results import CleanedRows, SemiEchelonWithTransform, SumAndIntersection
from exalin._ring import Ring, RingLike, as_ring
from exalin._vector import Vector

__all__ = ["PreparedMatrix", "SemiEchelonBasis", "semi_echelon", "sum_and_intersection"]


class SemiEchelonBasis(_core.Box):
    """A basis over a finite field that can grow without changing the vectors that it has.

    Vector j has its first nonzero entry, a 1, in column pivots[j], where all later ones are zero.

    >>> basis = SemiEchelonBasis(3, "GF(2)")
    >>> [basis.extend(v) for v in ([0, 1, 1], [1, 1, 0], [1, 0, 1])]
    [True, True, False]
    >>> len(basis), basis.pivots, [1, 1, 1] in basis
    (2, [1, 0], False)
    >>> basis.coefficients([1, 1, 0])
    Vector([1, 1], 'GF(2)')
    """

    __slots__ = ()

    def __init__(self, cols: int, ring: RingLike) -> None:
        """No vectors yet."""
        super().__init__(self.from_vectors(_core.zeros(None, as_ring(ring), 0, cols, False)))

    @staticmethod
    def from_vectors(vectors: MatrixLike, ring: RingLike | None = None) -> SemiEchelonBasis:
        """Adopts rows that are in semi-echelon form already."""
        return _core.basis_from_vectors(None, as_matrix(vectors, ring))

    @property
    def ring(self) -> Ring:
        return _core.basis_ring(None, self)

    @property
    def vectors(self) -> Matrix:
        return _core.basis_vectors(None, self)

    @property
    def pivots(self) -> list[int]:
        return _core.basis_pivots(None, self)

    def extend(self, v: VectorLike) -> bool:
        """Appends what is left of v after cleaning, and returns whether the basis grew."""
        return _core.extend_basis(self, as_row(v, self.ring))

    def extend_by_rows(self, a: MatrixLike, **options: Unpack[Options]) -> list[int]:
        """Grows to span the rows of A as well. Returns the positions of those that were new."""
        grown, new_rows = _core.extend_by_rows(options, self, as_matrix(a, self.ring))
        _core.replace_basis(self, grown)
        return new_rows

    def clean_rows(self, a: MatrixLike | VectorLike, **options: Unpack[Options]) -> CleanedRows:
        """Writes each row as a combination of the basis, plus a rest that is zero at the pivots."""
        return _core.clean_rows(options, self, as_matrix(rows_of(a), self.ring))

    def coefficients(self, v: VectorLike) -> Vector | None:
        """The x with x @ vectors = v, or None if v is outside the span."""
        rest, coefficients = self.clean_rows(as_row(v, self.ring))
        return None if _core.count_nonzeros(None, rest) else Vector._of(coefficients)

    def __contains__(self, v: VectorLike) -> bool:
        return self.coefficients(v) is not None

    def __len__(self) -> int:
        return _core.basis_size(None, self)

    def __repr__(self) -> str:
        return f"<SemiEchelonBasis of {len(self)} vectors over {self.ring}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce("basis", self.vectors)


@overload
def semi_echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: Literal[False] = False,
    **options: Unpack[Options],
) -> SemiEchelonBasis: ...
@overload
def semi_echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: Literal[True],
    **options: Unpack[Options],
) -> SemiEchelonWithTransform: ...
def semi_echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: bool = False,
    **options: Unpack[Options],
) -> SemiEchelonBasis | SemiEchelonWithTransform:
    """A basis of the row space, over a finite field.

    >>> semi_echelon([[1, 2], [2, 1]], "GF(3)").vectors
    Matrix([[1, 2]], 'GF(3)')
    >>> semi_echelon([[1, 2], [2, 1]], "GF(3)", transform=True).coordinates
    Matrix([[1], [2]], 'GF(3)')
    """
    if transform:
        return _core.semi_echelon_with_transform(options, as_matrix(a, ring))
    return _core.semi_echelon(options, as_matrix(a, ring))


def sum_and_intersection(
    a: MatrixLike, b: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> SumAndIntersection:
    """Of two row spaces over a finite field.

    >>> sum_and_intersection([[1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, 1]], "GF(2)").intersection
    Matrix([[0, 1, 0]], 'GF(2)')
    """
    return _core.sum_and_intersection(options, *as_pair(a, b, ring))


class PreparedMatrix(_core.Box):
    """A matrix over a finite ring, made ready for many products `v @ prepared`.

    For each group of `level` rows it stores all combinations. By default the level suits the ring
    and the size.

    >>> prepared = PreparedMatrix([[1, 1], [0, 1]], "GF(2)", level=2)
    >>> Vector([1, 1], "GF(2)") @ prepared
    Vector([1, 0], 'GF(2)')
    """

    __slots__ = ("_ring",)
    __array_ufunc__ = None

    def __init__(
        self,
        a: MatrixLike,
        ring: RingLike | None = None,
        *,
        level: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        matrix = as_matrix(a, ring)
        super().__init__(_core.prepare(options, matrix, level))
        self._ring = matrix.ring

    @property
    def matrix(self) -> Matrix:
        return _core.prepared_matrix(None, self)

    @property
    def level(self) -> int:
        return _core.prepared_level(None, self)

    def __rmatmul__(self, left: MatrixLike | VectorLike) -> Any:
        product = _core.prepared_product(None, as_matrix(rows_of(left), self._ring), self)
        return Vector._of(product) if dimensions(left) == 1 else product

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce("prepared", self.matrix, self.level)


_pickling.READERS["basis"] = SemiEchelonBasis.from_vectors
_pickling.READERS["prepared"] = lambda matrix, level: PreparedMatrix(matrix, level=level)
