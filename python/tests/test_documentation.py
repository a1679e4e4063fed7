import doctest
import inspect
import re
from fractions import Fraction
from pathlib import Path

import pytest

import exalin
from exalin import _core

ROOT = Path(__file__).parents[2]


def run_examples(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0
    return attempted


@pytest.mark.parametrize("name", ["exalin", *exalin.__all__])
def test_docstring_examples(name):
    names = {key: getattr(exalin, key) for key in exalin.__all__} | {"Fraction": Fraction}
    thing = names.get(name, exalin)
    assert thing.__doc__
    count = run_examples(thing.__doc__, name, dict(names))
    assert count > 0 or inspect.isclass(thing)
    for member in vars(thing).values() if inspect.isclass(thing) else ():
        run_examples(getattr(member, "__doc__", None) or "", name, dict(names))


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_manual_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert run_examples("\n".join(blocks), page, {}) > 0


def test_every_function_with_an_example_is_public():
    modules = [module for module in vars(exalin).values() if inspect.ismodule(module)]
    with_examples = {
        name
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__.startswith("exalin.") and ">>>" in (function.__doc__ or "")
    }
    assert with_examples == {name for name in exalin.__all__ if name.islower()}


def test_each_command_names_a_function_of_python_and_cpp():
    commands = "".join(path.read_text() for path in (ROOT / "cli/commands").glob("*.cpp"))
    named = re.findall(r'\.function = "(\w+)"', commands)
    headers = "".join(path.read_text() for path in (ROOT / "include/exalin").glob("*.hpp"))
    assert len(named) > 20
    assert set(named) <= set(exalin.__all__) & set(re.findall(r" (\w+)\(", headers))


def test_the_package_uses_exactly_what_is_compiled():
    sources = "".join(path.read_text() for path in (ROOT / "python/exalin").glob("*.py"))
    used = set(re.findall(r"\b_core\.(\w+)", sources))
    assert used == {name for name in dir(_core) if not name.startswith("_")}


def test_the_version_is_the_librarys():
    assert exalin.__version__ == exalin.build_info().version
