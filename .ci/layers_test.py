"""Shows that the layer check accepts a sound tree, and rejects each kind of breach."""

import tempfile
import unittest
from pathlib import Path

import layers

SOUND = {
    "include/exalin/ring.hpp": "",
    "include/exalin/matrix.hpp": "#include <exalin/ring.hpp>",
    "include/exalin/any_operations.hpp": "#include <exalin/matrix.hpp>",
    "src/ring/modulus.hpp": "#include <flint/fmpz.h>",
    "src/kernel/avx2/sum.cpp": "#include <immintrin.h>",
    "src/dense/storage/block.hpp": '#include "ring/modulus.hpp"',
    "cli/main.cpp": "#include <exalin/matrix.hpp>",
    "python/exalin/_matrix.py": "from exalin import _core\nfrom exalin._ring import Ring",
    "python/exalin/_ring.py": "if TYPE_CHECKING:\n    from exalin._matrix import Matrix",
}

BREACHES = [
    ("src/ring/a.cpp", '#include "dense/storage/block.hpp"', "ring may not use"),
    ("src/ring/a.cpp", '#include "../dense/storage/block.hpp"', "ring may not use"),
    ("src/core/a.cpp", "#include <exalin/matrix.hpp>", "core may not use"),
    ("include/exalin/error.hpp", "#include <exalin/ring.hpp>", "core may not use"),
    ("include/exalin/io.hpp", "#include <flint/fmpz.h>", "for src/ only"),
    ("include/exalin/io.hpp", '#include "dense/storage/block.hpp"', "not a public header"),
    ("cli/a.cpp", '#include "../src/dense/storage/block.hpp"', "not a public header"),
    ("src/dense/a.cpp", "#include <immintrin.h>", "intrinsics"),
    ("src/io/a.cpp", "auto x = _mm256_setzero_si256();", "intrinsics"),
    ("src/dense/a.cpp", "#include <flint/nmod_mat.h>", "another library's matrix code"),
    ("src/misc/a.cpp", "", "has no layer"),
    ("include/exalin/misc.hpp", "", "has no layer"),
    ("src/io/a.cpp", "#include <exalin/any_operations.hpp>", "io may not use"),
    ("python/exalin/_ring.py", "from exalin._matrix import Matrix, SparseMatrix", "may not import"),
    ("python/exalin/_ring.py", "def f():\n    from exalin import _core, _matrix", "may not import"),
    ("python/exalin/_ring.py", "if TYPE_CHECKING: pass\nelse: import exalin._lll", "import _lll"),
    ("python/exalin/_ring.py", "from . import _matrix", "may not import _matrix"),
    ("python/exalin/_lll.py", "from exalin import rank", "may not import __init__"),
    ("python/exalin/_lll.py", "from ._sparse import homology", "may not import _sparse"),
    ("python/exalin/_misc.py", "", "has no layer"),
]


def faults_of(files: dict[str, str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return list(layers.faults(Path(folder)))


class LayerCheck(unittest.TestCase):
    def test_accepts_a_sound_tree(self) -> None:
        self.assertEqual(faults_of(SOUND), [])

    def test_rejects_each_breach(self) -> None:
        for name, text, cause in BREACHES:
            with self.subTest(text or name):
                [fault] = faults_of(SOUND | {name: text})
                self.assertIn(name, fault)
                self.assertIn(cause, fault)


if __name__ == "__main__":
    unittest.main()
