"""Turns the names of inputs into files, which are kept for the next run."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from harness.complexes import COMPLEXES, dense_rows, sms_lines
from harness.families import FAMILIES
from harness.model import ZZ, Ring, Task
from harness.places import INPUTS, SHARED, own_program, say

# What goes before the first row, between two rows, and after the last.
SYNTAX = {"gap": ("BenchInput := [[", "],\n[", "]];\n"), "gp": ("Mat([", ";", "])\n")}


@contextlib.contextmanager
def completed_file(path: Path) -> Iterator[TextIO]:
    """The file gets its name only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        with partial.open("w", encoding="utf-8") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def is_external(name: str) -> bool:
    return name.endswith(".txt")


def table_file(name: str) -> Path:
    """The matrix over Z or Q of that name, with a line for each row."""
    if is_external(name):
        return SHARED / "inputs" / name
    family, *parameters = name.split()
    path = INPUTS / f"{'-'.join(name.split())}.txt"
    if not path.exists():
        say(f"making the input {name}")
        sys.set_int_max_str_digits(0)
        rows = dense_rows(name) if family in COMPLEXES else FAMILIES[family](*parameters)
        with completed_file(path) as file:
            file.writelines(" ".join(map(str, row)) + "\n" for row in rows)
    return path


def integer_file(name: str, form: str) -> Path:
    """The form "any" leaves a sparse matrix sparse."""
    if form == "any" and name.split(maxsplit=1)[0] in COMPLEXES:
        return sparse_file(name)
    table = table_file(name)
    if form not in SYNTAX:
        return table
    path = INPUTS / f"{table.stem}.{form}"
    if not path.exists():
        before, between, after = SYNTAX[form]
        with completed_file(path) as file, table.open() as rows:
            for index, row in enumerate(rows):
                file.write((between if index else before) + row.strip().replace(" ", ","))
            file.write(after)
    return path


def finite_file(name: str, ring: Ring, form: str) -> Path:
    path = INPUTS / f"{name.replace(':', '-')}-{ring.modulus}-{ring.degree}.{form}"
    if not path.exists():
        options = [f"format={form}", f"modulus={ring.modulus}", f"degree={ring.degree}"]
        with completed_file(path) as file:
            subprocess.run(
                [own_program("export"), *options, f"input={name}"], stdout=file, check=True
            )
    return path


def sparse_file(name: str) -> Path:
    path = INPUTS / f"{'-'.join(name.split())}.sms"
    if not path.exists():
        say(f"making the input {name}")
        with completed_file(path) as file:
            file.writelines(sms_lines(name))
    return path


def input_arguments(task: Task, form: str | None = None) -> list[str]:
    """For a worker that reads files in this form; by default, for one written in C++."""
    if task.topic == "sparse":
        return [str(sparse_file(name)) for name in task.inputs]
    if task.topic == "file":
        return list(task.inputs)
    if task.ring == ZZ or task.topic == "whole":
        return [str(integer_file(name, form or "text")) for name in task.inputs]
    if form is None:
        return list(task.inputs)
    return [str(finite_file(name, task.ring, form)) for name in task.inputs]


def has_inputs(task: Task) -> bool:
    return all(table_file(name).exists() for name in task.inputs if is_external(name))
