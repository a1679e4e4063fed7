"""What the compiled module looks up by name: these helpers, and the public classes."""

from exalin import *
from exalin import _polynomial
from exalin._numbers import reduced_fraction, to_int, to_ratio
from exalin._options import to_progress_callback
from exalin._ring import RingFacts
from exalin._vector import product_operator

polynomial = _polynomial.Polynomial._of


def pack(*parts: object) -> tuple[object, ...]:
    return parts
