"""The stored form of our objects: a version, a tag, and parts that other versions can read.

Pickles name `restore`, so that has to stay where it is.
"""

from collections.abc import Callable
from typing import Any

VERSION = 1

# What makes an object from its parts, by the tag. The module of each class enters its own.
READERS: dict[str, Callable[..., object]] = {}


def reduce(tag: str, *parts: object) -> tuple[Any, ...]:
    return restore, (VERSION, tag, *parts)


def restore(version: int, tag: str, *parts: Any) -> Any:
    if version != VERSION or tag not in READERS:
        raise ValueError(
            f"this exalin reads pickles of version {VERSION}, not a {tag} of version {version}"
        )
    return READERS[tag](*parts)
