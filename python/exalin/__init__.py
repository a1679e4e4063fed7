"""Exact linear algebra over ZZ, QQ, GF(q) and Z/n. Every answer is proved.

Functions take nested lists, arrays of NumPy and SciPy, matrices of SymPy, galois and python-flint,
and a `Matrix`, which keeps its entries packed between calls. Vectors are rows, and positions count
from 0. `Options` describes the keywords for threads, limits and progress.

>>> rank([[1, 1], [1, -1]], ring="GF(2)")
1
>>> elementary_divisors([[2, 4], [6, 8]])
[2, 4]
"""

import typing as _typing

from exalin import _core, _numpy_functions
from exalin._arithmetic import *
from exalin._bases import *
from exalin._building import *
from exalin._cyclotomic import *
from exalin._decomposition import *
from exalin._divisors import *
from exalin._elimination import *
from exalin._enumeration import *
from exalin._errors import *
from exalin._files import *
from exalin._information import *
from exalin._lll import *
from exalin._matrix import *
from exalin._modules import *
from exalin._normal_forms import *
from exalin._numbers import *
from exalin._options import *
from exalin._polynomial import *
from exalin._properties import *
from exalin._results import *
from exalin._ring import *
from exalin._sparse import *
from exalin._sublattices import *
from exalin._vector import *

__version__: str = _core.version

# Type checkers follow the imports above, but could not evaluate this list.
if not _typing.TYPE_CHECKING:
    __all__ = sorted(name for name in globals() if not name.startswith("_"))

    # Pickles and tracebacks then use the names that are promised.
    for _name in __all__:
        if isinstance(globals()[_name], type):
            globals()[_name].__module__ = __name__
