"""Rings and tasks that several tables use."""

from fractions import Fraction

from harness.model import Ring, Task, Work, gf

GF2, GF3, GF251, GF65521 = gf(2), gf(3), gf(251), gf(65521)
GF31BIT = gf(2**31 - 1, name="2^31-1")
GF63BIT = gf(2**63 - 25, name="2^63-25")
GF60BIT = gf(2**60 - 93, name="2^60-93")

# How many products over GF(p) the library takes for one over GF(p^d), by (p, d).
PLANE_PRODUCTS = {(2, 2): 3, (2, 8): 27, (2, 16): 81, (3, 2): 3, (3, 11): 59, (5, 3): 5}


def matrix(n: int, kind: str = "random", seed: int = 1) -> str:
    return f"{kind}:{n}:{n}:{seed}"


def product(ring: Ring, n: int) -> Task:
    probe = f"random:{min(n, 32)}:{n}:3"
    return Task("dense", "product", ring, (matrix(n), matrix(n, seed=2), probe))


def elimination(job: str, ring: Ring, n: int, kind: str = "random") -> Task:
    right_sides = (matrix(n, seed=2),) if job == "solve" else ()
    return Task("dense", job, ring, (matrix(n, kind), *right_sides))


def work(ring: Ring, n: int, products: int | Fraction = 1) -> Work:
    planes = 1 if ring.degree == 1 else PLANE_PRODUCTS[ring.modulus, ring.degree]
    return Work(ring.modulus, products * planes * n**3)
