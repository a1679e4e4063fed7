"""Files and pictures. A file is given by its path, or as an open file."""

import io
import os
import warnings
from collections.abc import Iterable
from typing import IO, Any, TypeAlias, Unpack

from exalin import _core
from exalin._convert import MatrixLike, as_matrix
from exalin._cyclotomic import Cyclotomic
from exalin._decomposition import has_cyclotomics
from exalin._errors import ReadError
from exalin._matrix import Matrix
from exalin._options import Options
from exalin._results import MatrixFile
from exalin._ring import RingLike, as_ring

__all__ = [
    "all_formats",
    "read",
    "read_cyclotomics",
    "read_matrices",
    "spy_text",
    "write",
    "write_profile_png",
    "write_spy_png",
]

File: TypeAlias = str | bytes | os.PathLike[str] | IO[Any]


def _path(file: Any) -> bytes:
    path = os.fsencode(file)
    if b"\0" in path:
        raise ValueError("the path holds a null character")
    return path


def _name(file: Any) -> str:
    name = getattr(file, "name", "the stream") if hasattr(file, "read") else file
    text = os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else "the stream"
    return text.encode(errors="backslashreplace").decode()


def _read(file: Any, settings: tuple[object, ...], options: Options) -> MatrixFile:
    if not hasattr(file, "read"):
        return MatrixFile(*_core.read_path(options, _path(file), settings))
    data = file.read()
    data = data.encode() if isinstance(data, str) else bytes(data)
    return MatrixFile(*_core.read_bytes(options, data, _name(file), settings))


def _only_matrix(contents: MatrixFile, file: File) -> Any:
    if (count := len(contents.matrices)) != 1:
        causes = "".join(f" ({note})" for note in contents.notes)
        raise ReadError(
            f"{_name(file)}: there are {count} matrices{causes}; read_matrices gives them all"
        )
    for note in contents.notes:
        warnings.warn(note, stacklevel=3)
    return contents.matrices[0]


def _save(file: Any, data: bytes) -> None:
    if not hasattr(file, "write"):
        _core.save_bytes(None, _path(file), data)
    else:
        file.write(data.decode() if isinstance(file, io.TextIOBase) else data)


def all_formats() -> list[str]:
    """The names that `format` can be.

    >>> {"csv", "gap", "meataxe", "npy", "sms"} <= set(all_formats())
    True
    """
    return _core.all_formats(None)


def read_matrices(
    file: File,
    ring: RingLike | None = None,
    *,
    format: str | None = None,
    sparse: bool | None = None,
    element_numbers: bool = False,
    decimal_mark: str | None = None,
    **options: Unpack[Options],
) -> MatrixFile:
    """All matrices of a file, with its format and any notes. The arguments are those of `read`.

    >>> import io
    >>> read_matrices(io.StringIO("[[1 2] [3 4]]"))
    MatrixFile(format='fplll', matrices=[Matrix([[1, 2], [3, 4]])], notes=[])
    """
    target = None if ring is None else as_ring(ring)
    contents = _read(file, (format, target, element_numbers, decimal_mark, sparse), options)
    if not all(isinstance(a, Matrix) for a in contents.matrices):
        raise ReadError(f"{_name(file)}: there are roots of unity; read_cyclotomics reads those")
    return contents


def read(
    file: File,
    ring: RingLike | None = None,
    *,
    format: str | None = None,
    sparse: bool | None = None,
    element_numbers: bool = False,
    decimal_mark: str | None = None,
    **options: Unpack[Options],
) -> Matrix:
    """The only matrix of a file, which may be packed by gzip. Notes on it become warnings.

    The format, the ring and whether to store it sparsely are detected, unless they are given. Over
    GF(p^d), bare integers are residues, or with `element_numbers` the numbers of elements. The
    `decimal_mark`, "." or ",", says what a cell like 1.000 means.

    >>> import io
    >>> read(io.StringIO("1, 2\\n3, 4"), "GF(3)")
    Matrix([[1, 2], [0, 1]], 'GF(3)')
    """
    contents = read_matrices(
        file,
        ring,
        format=format,
        sparse=sparse,
        element_numbers=element_numbers,
        decimal_mark=decimal_mark,
        **options,
    )
    matrix: Matrix = _only_matrix(contents, file)
    return matrix


def read_cyclotomics(
    file: File, *, format: str | None = None, **options: Unpack[Options]
) -> list[list[Cyclotomic]]:
    """The rows of a matrix that may hold roots of unity, such as a character table from GAP.

    >>> import io
    >>> read_cyclotomics(io.StringIO("[[1, E(3)], [1, E(3)^2]]"))
    [[1, E(3)], [1, E(3)^2]]
    """
    rows = _only_matrix(_read(file, (format, None, False, None, False), options), file)
    if isinstance(rows, Matrix):
        rows = as_matrix(rows, "QQ").tolist()
    return [list(map(Cyclotomic, row)) for row in rows]


def write(
    file: File,
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    format: str | None = None,
    **options: Unpack[Options],
) -> None:
    """Writes a matrix, or rows of cyclotomics. By default the extension chooses the format.

    An older file at the path is replaced only once the new one is complete.

    >>> import sys
    >>> write(sys.stdout, [[1, 2], [3, 4]], format="csv")
    1,2
    3,4
    """
    contents = a if ring is None and has_cyclotomics(a) else as_matrix(a, ring)
    if hasattr(file, "write"):
        _save(file, _core.write_bytes(options, contents, format))
    else:
        _core.write_path(options, _path(file), contents, format)


def spy_text(a: MatrixLike, width: int = 80, height: int = 40, **options: Unpack[Options]) -> str:
    """Where the nonzero entries are, in a frame of at most so many characters and lines.

    >>> spy_text(identity(3)).count("#") >= 3
    True
    """
    return _core.spy_text(options, as_matrix(a), width, height)


def write_spy_png(file: File, a: MatrixLike, **options: Unpack[Options]) -> None:
    """The same as a picture of at most about 1000 x 1000 pixels.

    >>> import io
    >>> write_spy_png(picture := io.BytesIO(), identity(3))
    >>> picture.getvalue()[1:4]
    b'PNG'
    """
    _save(file, _core.spy_png(options, as_matrix(a)))


def write_profile_png(file: File, before: Iterable[float], after: Iterable[float]) -> None:
    """A picture of two results of `gram_schmidt_profile`.

    >>> import io
    >>> write_profile_png(picture := io.BytesIO(), [9.0, 1.0], [5.0, 5.0])
    >>> picture.getvalue()[1:4]
    b'PNG'
    """
    _save(file, _core.profile_png(None, list(before), list(after)))
