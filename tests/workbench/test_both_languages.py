"""Nothing reaches the console in English alone, and a French message offers the same flags as its English."""

import ast
import re

import pytest
from support import ROOT, source_files

# The functions that print, and the position of the argument that they print.
PRINTERS = {"progress": 0, "stage": 1, "show": 0, "tell": 0, "show_result": 0}


@pytest.fixture(scope="module")
def calls():
    """The name, the node and the place of every call in the source."""
    found = []
    for path in source_files():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                found.append((name, node, f"{path.relative_to(ROOT)}:{node.lineno}"))
    return found


def plain_text(node):
    """The literal text of a string, of an f-string, or of either side of a choice or a sum."""
    match node:
        case ast.Constant(value=str()):
            return node.value
        case ast.JoinedStr():
            return " ".join(plain_text(part) for part in node.values)
        case ast.IfExp():
            return f"{plain_text(node.body)} {plain_text(node.orelse)}"
        case ast.BinOp():
            return f"{plain_text(node.left)} {plain_text(node.right)}"
    return ""


def test_no_plain_words_are_printed(calls):
    """Figures and names, such as f"{done:.0%}", are the same in both languages."""
    plain = []
    for name, call, place in calls:
        if name in PRINTERS and len(call.args) > PRINTERS[name]:
            text = call.args[PRINTERS[name]]
            drops_the_french = name != "progress" and ast.unparse(text).startswith("str(")
            if drops_the_french or re.search("[A-Za-z]{2}", plain_text(text)):
                plain.append(place)
    assert not plain, " ".join(plain)


def test_both_languages_name_the_same_flags(calls):
    different = []
    for name, call, place in calls:
        if name == "Phrase":
            english, french = (set(re.findall(r"--[a-z]+(?:-[a-z]+)*", plain_text(text))) for text in call.args)
            if english != french:
                different.append(f"{place}: {english ^ french}")
    assert different == []
