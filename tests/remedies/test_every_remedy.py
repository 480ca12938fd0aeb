"""No message offers a setting as its remedy unless a test applies it."""

import ast
import re

import pytest
from support import LAYERS, ROOT, source_files

FLAG = re.compile(r"(?<![\w-])--[a-z]")


def is_call(node, *names):
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in names


def texts_in(node):
    return [each.value for each in ast.walk(node) if isinstance(each, ast.Constant) and isinstance(each.value, str)]


def codes_with_a_remedy(layer):
    """The code of each error that has a `setting`, and of each error or warning whose function names a flag."""
    for path in source_files(layer):
        for function in ast.parse(path.read_text("utf-8")).body:
            phrases = [node for node in ast.walk(function) if is_call(node, "Phrase")]
            names_a_flag = any(FLAG.search(text) for phrase in phrases for text in texts_in(phrase))
            for call in (node for node in ast.walk(function) if is_call(node, "InputError", "Notice")):
                keywords = {each.arg: each.value for each in call.keywords}
                code = keywords["code"] if "code" in keywords else call.args[0]
                is_a_note = texts_in(call.args[-1]) == ["note"] if call.args else False
                if isinstance(code, ast.Constant) and not is_a_note and (names_a_flag or "setting" in keywords):
                    yield code.value, f"{path.relative_to(ROOT)}:{call.lineno}"


@pytest.fixture(scope="module")
def texts_of_remedy_tests():
    """A table of cases may build its marks from its codes, so any text of a file that uses the mark counts."""
    sources = [path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py")]
    return {text for source in sources if "remedy_for" in source for text in texts_in(ast.parse(source))}


@pytest.mark.parametrize("layer", LAYERS)
def test_every_remedy_is_applied_by_a_test(layer, texts_of_remedy_tests):
    assert [f"{place} {code}" for code, place in codes_with_a_remedy(layer) if code not in texts_of_remedy_tests] == []
