"""What this copy of the library runs on."""

from exalin import _core
from exalin._results import BuildInfo

__all__ = ["build_info"]


def build_info() -> BuildInfo:
    """The kernels are the best that the processor has and the variable EXALIN_ISA allows.

    >>> build_info().threads >= 1
    True
    """
    version, isa, kernels, threads = _core.build_info(None)
    return BuildInfo(version, isa, dict(kernels), threads)
