"""The examples in the docstrings run, and every public function has one."""

import doctest
import importlib
import inspect

import pytest
from support import PUBLIC_PACKAGES, ROOT, source_files


def module_name(path):
    return ".".join(["sojourn", *path.relative_to(ROOT).with_suffix("").parts]).removesuffix(".__init__")


WITH_EXAMPLES = [module_name(path) for path in source_files() if ">>> " in path.read_text("utf-8")]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_examples_give_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(importlib.import_module(name), optionflags=doctest.NORMALIZE_WHITESPACE)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("package", PUBLIC_PACKAGES)
def test_every_public_function_has_an_example(package):
    module = importlib.import_module(package)
    functions = [getattr(module, name) for name in module.__all__ if inspect.isfunction(getattr(module, name))]
    assert functions
    assert [function.__name__ for function in functions if ">>> " not in function.__doc__] == []
