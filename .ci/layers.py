"""Checks who includes what. Usage: layers.py ROOT

A folder of src/ uses only those before it in LAYERS. Intrinsics stay in src/kernel. Public headers
and the front ends use no private header, and the product uses no other library's matrix code.
A module of the Python package imports only those in earlier rows of PYTHON_LAYERS.
"""

import ast
import posixpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# The folders of src/, each with the public headers that it implements.
LAYERS = {
    "core": "checkpoint context error memory_budget detail/buffer",
    "ring": "cyclotomic integer polynomial rational ring detail/block",
    "kernel": "build_info",
    "backend": "",
    "dense": "arithmetic echelon elimination matrix matrix_tools prepared_matrix packed_rows "
    "semi_echelon vector",
    "module": "matrix_polynomial spin",
    "integer": "decomposition integer_matrix integer_polynomial rational_elimination "
    "rational_matrix",
    "lattice": "embeddings lll short_vectors",
    "normal_form": "divisors normal_form sublattice",
    "sparse": "homology sparse_divisors sparse_elimination sparse_matrix",
    "cluster": "cluster",
    "io": "any_matrix cluster_io io picture",
    "dispatch": "any_operations",
}
PYTHON_LAYERS = [
    "_core _array_protocols _errors _options _pickling _results",
    "_ring",
    "_foreign",
    "_convert _numbers",
    "_arithmetic _comparison _cyclotomic _display _export _matrix_pickles",
    "_polynomial _vector",
    "_indexing",
    "_matrix",
    "_bases _building _decomposition _divisors _elimination _enumeration _information _lll "
    "_modules _normal_forms _properties _sparse _sublattices",
    "_files _numpy_functions",
    "__init__",
    "_bridge",
]
FRONT_ENDS = ("cli", "examples", "gap", "python")
PUBLIC = "include/exalin/"
UMBRELLA = PUBLIC + "exalin.hpp"

INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)[>"]')
INTRINSIC = re.compile(
    r"\b(\w*intrin\.h|arm_(neon|sve)\.h|_mm\d*_\w+|__m(64|128|256|512)\w*|__builtin_ia32_\w+)\b"
)
HIDDEN_LIBRARY = re.compile(r"(flint|tbb|oneapi)/|gmp(xx)?\.h")
PEER = re.compile(r"flint/\w+_(mat|lll)\.h|m4rie?/|fflas-ffpack/|fplll|NTL/|pari/|iml\.h")


def layer_of(path: str) -> str | None:
    if path.startswith("src/"):
        folder = path.split("/")[1]
        return folder if folder in LAYERS else None
    name = path.removeprefix(PUBLIC).removesuffix(".hpp")
    return next((layer for layer, headers in LAYERS.items() if name in headers.split()), None)


def resolve(root: Path, source: str, name: str) -> str | None:
    """The project's file that an #include in `source` means, if it is one."""
    for folder in (posixpath.dirname(source), "src", "include"):
        path = posixpath.normpath(posixpath.join(folder, name))
        if (root / path).is_file():
            return path
    return None


def include_fault(root: Path, source: str, name: str) -> str | None:
    is_private = source.startswith("src/")
    if PEER.match(name):
        return f"{name} is another library's matrix code"
    if not is_private and HIDDEN_LIBRARY.match(name):
        return f"{name} is for src/ only"
    target = resolve(root, source, name)
    if target is None:
        return None
    if not is_private and target.startswith("src/"):
        return f"{name} is not a public header"
    if source.startswith(FRONT_ENDS):
        return f"{name} is not a public header" if target.startswith(PUBLIC + "detail/") else None
    if source == UMBRELLA:
        return None
    if target.startswith(FRONT_ENDS) or target == UMBRELLA:
        return f"the library may not use {name}"
    order = list(LAYERS)
    user, used = layer_of(source), layer_of(target)
    if user and used and order.index(used) > order.index(user):
        return f"{user} may not use {name}, which belongs to {used}"
    return None


def imports_of(node: ast.AST) -> Iterator[tuple[int, str]]:
    """Line and module of each import from the package that can run, also within a function."""
    if isinstance(node, ast.Import):
        paths = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        module = f"exalin.{node.module or ''}".rstrip(".") if node.level else node.module
        paths = [f"{module}.{alias.name}" for alias in node.names]
    else:
        is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
        children = getattr(node, "orelse", []) if is_for_types else ast.iter_child_nodes(node)
        for child in children:
            yield from imports_of(child)
        return
    for package, _, rest in (path.partition(".") for path in paths):
        if package == "exalin":
            yield node.lineno, rest.partition(".")[0] if rest.startswith("_") else "__init__"


def python_faults(root: Path) -> Iterator[str]:
    row_of = {name: row for row, names in enumerate(PYTHON_LAYERS) for name in names.split()}
    for file in sorted((root / "python/exalin").glob("*.py")):
        source = file.relative_to(root).as_posix()
        if file.stem not in row_of:
            yield f"{source}: has no layer; add it to PYTHON_LAYERS in .ci/layers.py"
            continue
        for number, used in sorted(set(imports_of(ast.parse(file.read_text(encoding="utf-8"))))):
            if row_of.get(used, len(PYTHON_LAYERS)) >= row_of[file.stem]:
                yield f"{source}:{number}: {file.stem} may not import {used}"


def faults(root: Path) -> Iterator[str]:
    yield from python_faults(root)
    for folder in ("include", "src", *FRONT_ENDS):
        for file in sorted((root / folder).rglob("*.[ch]pp")):
            source = file.relative_to(root).as_posix()
            if folder not in FRONT_ENDS and source != UMBRELLA and layer_of(source) is None:
                yield f"{source}: has no layer; add it to LAYERS in .ci/layers.py"
            for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
                if not source.startswith("src/kernel/") and INTRINSIC.search(line.split("//")[0]):
                    yield f"{source}:{number}: intrinsics belong in src/kernel"
                include = INCLUDE.match(line)
                if include and (fault := include_fault(root, source, include[1])):
                    yield f"{source}:{number}: {fault}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
