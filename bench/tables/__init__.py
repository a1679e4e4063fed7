"""The rows of the benchmark, and their targets."""

from tables import (
    dense,
    divisors,
    enumeration,
    files,
    forms,
    integer,
    jobs,
    lll,
    modules,
    presentations,
    rules,
    sparse,
)

TABLES = (
    dense.TABLE,
    dense.AVX2_TABLE,
    dense.SMALL_TABLE,
    rules.ELIMINATION_TABLE,
    rules.RESIDUE_TABLE,
    rules.SCALING_TABLE,
    modules.TABLE,
    integer.TABLE,
    divisors.TABLE,
    forms.TABLE,
    forms.FAMILY_TABLE,
    lll.TABLE,
    enumeration.TABLE,
    sparse.TABLE,
    files.TABLE,
    jobs.TABLE,
    presentations.TABLE,
)
