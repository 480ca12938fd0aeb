"""Warnings and errors are worded apart from the calculations, in both languages, and carry a code."""

import ast
import re
from string import Formatter

import pytest
from support import LAYERS, ROOT, source_files
from support.reports import INTERNAL

from sojourn.settings.base import Settings


def calls(layer, *names):
    """Each call of one of these names in a layer, with its file and its place."""
    for path in source_files(layer):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names:
                yield node, path, f"{path.relative_to(ROOT)}:{node.lineno}"


def keyword(call, name):
    return next((each.value for each in call.keywords if each.arg == name), None)


@pytest.mark.parametrize("layer", LAYERS)
def test_messages_are_built_in_a_messages_module(layer):
    strays = [
        place
        for _, path, place in calls(layer, "InputError", "Notice")
        if "messages" not in (path.stem, path.parent.name) and path != ROOT / "common/errors.py"
    ]
    assert strays == []


@pytest.mark.parametrize("layer", LAYERS)
def test_every_error_has_a_code_and_both_languages(layer):
    for call, _, place in calls(layer, "InputError"):
        code = keyword(call, "code")
        assert code is not None, place
        if isinstance(code, ast.Constant):
            assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", code.value), place
        assert not isinstance(call.args[0], ast.Constant | ast.JoinedStr), f"{place} is in English only"


@pytest.mark.parametrize("layer", LAYERS)
def test_both_languages_use_the_values_given(layer):
    for call, _, place in calls(layer, "Phrase"):
        if all(isinstance(template, ast.Constant) for template in call.args):
            english, french = (fields_of(template.value) for template in call.args)
            given = {each.arg for each in call.keywords}
            assert english == french, place
            # None stands for a ** whose keys cannot be seen here.
            assert None in given or english == given, place


@pytest.mark.parametrize("layer", LAYERS)
def test_a_finding_names_nothing_internal(layer):
    """Reports print a notice's text to the client. Flags, keys and Sojourn's files belong in its `remedy`."""
    faults = []
    for path in source_files(layer):
        if "messages" in (path.stem, path.parent.name):
            module = ast.parse(path.read_text("utf-8"))
            for function in (node for node in module.body if isinstance(node, ast.FunctionDef)):
                words = " ".join(re.sub(r"\{[^}]*\}", "", each) for each in findings_of(function, module))
                if INTERNAL.search(words):
                    faults.append(f"{path.relative_to(ROOT)}:{function.name}: {set(INTERNAL.findall(words))}")
    assert not faults, "\n".join(faults)


def findings_of(function, module):
    """The templates that go into the text of each notice that a function builds for the client."""
    for call in ast.walk(function):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "Notice" and len(call.args) > 1:
            for_client = keyword(call, "for_client")
            if not (isinstance(for_client, ast.Constant) and for_client.value is False):
                yield from templates_in(call.args[1], [*ast.walk(function), *module.body], seen=set())


def templates_in(expression, statements, seen):
    """The templates of the phrases in an expression, and in the variables and functions that it names."""
    for node in ast.walk(expression):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Phrase":
            yield from (template.value for template in node.args if isinstance(template, ast.Constant))
        if isinstance(node, ast.Name) and node.id not in seen:
            seen.add(node.id)
            for statement in statements:
                if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == node.id:
                    yield from templates_in(statement.value, statements, seen)
                if isinstance(statement, ast.FunctionDef) and statement.name == node.id:
                    yield from templates_in(statement, statements, seen)


def fields_of(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_the_setting_that_an_error_names_exists():
    models = [Settings]
    for model in models:
        models += model.__subclasses__()
    # These are flags, arguments and keys of a file that no model holds.
    known = {"out", "study", "census", "file", "bundle", "format"} | {
        key for model in models for key in model.model_fields
    }
    named = set()
    for layer in LAYERS:
        for call, _, _ in calls(layer, "InputError"):
            setting = keyword(call, "setting")
            parts = setting.elts if isinstance(setting, ast.Tuple) else [setting]
            named |= {part.value for part in parts if isinstance(part, ast.Constant)}
    assert len(named) > 50
    assert named <= known
