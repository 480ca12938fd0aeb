"""Correcting one line that is not valid TOML. A correction is only ever shown to the user, and never applied."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field

from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import plain_form
from sojourn.records.files.messages import toml as messages
from sojourn.records.files.toml_spelling import (
    Spelling,
    date_spelling,
    looks_like_a_date,
    number_spelling,
    quoted_date_spelling,
    truth_spelling,
)
from sojourn.settings.base import setting_types

# A text in straight quotes, even one that ends in a backslash. An apostrophe within a word opens none.
_QUOTED = r""""(?:\\.|[^"\\])*"|"[^"]*"|(?<!\w)'[^']*'"""
# What a correction leaves alone. A # within a word is that of book.xlsx#Sheet.
_KEPT = rf"{_QUOTED}|(?<![^\s\"'\]}}\d])#.*"
_CURLY = r"[“”„«]\s*([^\"“”«»]*?)\s*[\"“”»]|(?<!\w)[‘’]([^‘’]*)’"
_HALF_CURLY = r'(?<![\w"])"([^"“”«»]*?)\s*[”»](?![^"]*"\s*(?:[,\]}=#]|$))'
_ODD_SPACE = "[\u00a0\u2002-\u200a\u202f]"
_INVISIBLE = "[\u200b-\u200f\u2060\ufeff\u00ad]"
# What stands between the signs of a list or of an inline table. A comma between two digits does not end it.
_WORDS = r"""[^\s"'\[\]{}=,;#](?:[^"\[\]{}=,;#]|(?<=\d),(?=\d))*(?<!\s)"""
_CLOSING = {"[": "]", "{": "}"}
# The tables whose French name has an accent, and is not the English one without it.
_TABLES_IN_ENGLISH = {"solvabilite": "solvency", "evaluation": "value", "economie": "economy", "reforme": "reform"}


@dataclass
class Correction:
    """A line as it is being corrected, and the rules that it broke."""

    line: str
    rules: list[Phrase] = field(default_factory=list)

    def note(self, rule: Phrase) -> None:
        if rule not in self.rules:
            self.rules.append(rule)

    def change(self, rule: Phrase, line: str) -> None:
        if line != self.line:
            self.line = line
            self.note(rule)

    def replace(self, rule: Phrase, pattern: str, new: str) -> None:
        """Replace a pattern wherever it is outside quotes and comments."""
        self.change(rule, _outside_quotes(self.line, pattern, lambda _: new))


def _outside_quotes(line: str, pattern: str, new: Callable[[str], str]) -> str:
    return re.sub(f"(?P<kept>{_KEPT})|{pattern}", lambda found: found["kept"] or new(found[0]), line)


def is_valid(text: str) -> bool:
    try:
        tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError):
        return False
    return True


def corrected(line: str, in_a_list: bool) -> Correction:
    """The line with each usual mistake put right. `in_a_list` says that it continues a list begun on another line.

    >>> corrected("charges : { Employé = 42,5 % ; Cadre = 0,45 }", in_a_list=False).line
    'charges = { "Employé" = 0.425, Cadre = 0.45 }'
    """
    correction = Correction(line)
    correction.change(messages.HASH_FOR_COMMENTS, re.sub(r"^\s*(;|//)", "#", line))
    _correct_characters(correction)
    code = re.sub(_KEPT, lambda found: "" if found[0].startswith("#") else found[0], correction.line).rstrip()
    comment = correction.line.removeprefix(code)
    correction.line = code

    if in_a_list:
        _correct_items(correction)
    elif code.lstrip().startswith("["):
        _correct_header(correction)
    else:
        _correct_pair(correction)
    correction.line += comment
    return correction


def _correct_characters(correction: Correction) -> None:
    """Undo what a word processor does to quotes and spaces."""
    straight = re.sub(_HALF_CURLY, r'"\1"', correction.line)
    straight = _outside_quotes(straight, _CURLY, lambda quoted: f'"{quoted[1:-1].strip()}"')
    correction.change(messages.STRAIGHT_QUOTES, straight)
    correction.replace(messages.PLAIN_SPACES, _ODD_SPACE, " ")
    correction.replace(messages.PLAIN_SPACES, _INVISIBLE, "")


def _correct_header(correction: Correction) -> None:
    found = re.fullmatch(r"\s*(\[\[?)([^\[\]=]+)(\]*)", correction.line)
    if found:
        opening, name, closing = found.groups()
        if len(closing) != len(opening):
            correction.note(messages.PAIRED_BRACKETS)
        correction.line = opening + _table(name.strip(), correction) + "]" * len(opening)


def _table(name: str, correction: Correction) -> str:
    """The name of a table. Its first part is never the user's own, so quotes would not cure an accent there."""
    first, point, rest = name.partition(".")
    if first.isalpha() and not first.isascii():
        correction.note(messages.ENGLISH_NAMES)
        plain = plain_form(first)
        name = _TABLES_IN_ENGLISH.get(plain, plain) + point + rest
    return _key(name, correction)


def _correct_pair(correction: Correction) -> None:
    """A line that gives a key its value."""
    found = re.fullmatch(rf"((?:{_QUOTED}|[^=:\"])+)([=:])\s*(.+)", correction.line)
    if not found:
        return
    written_key, sign, value = found.groups()
    if sign == ":":
        correction.note(messages.EQUALS_SIGN)
    key = written_key.strip()
    if key.islower() and not key.isascii() and setting_types(plain_form(key)):
        correction.note(messages.ENGLISH_NAMES)
        key = plain_form(key)
    key = _key(key, correction)

    correction.line = value
    correction.replace(messages.COMMAS_BETWEEN_ITEMS, r"\s*;$", "")
    if re.match(rf"(?:{_QUOTED})\s*[,;]\s*\S", correction.line):
        correction.change(messages.LISTS_IN_BRACKETS, f"[{correction.line}]")
    if correction.line.startswith(tuple(_CLOSING)):
        _correct_items(correction)
    else:
        correction.replace(messages.COMMAS_BETWEEN_ITEMS, r"\s*,$", "")
        correction.line = _value(correction.line, correction, key)
    correction.line = f"{key} = {correction.line}"


def _correct_items(correction: Correction) -> None:
    """A list or an inline table, or one line of a long list."""
    if re.sub(_QUOTED, "", correction.line).count('"') == 1:
        correction.change(messages.PAIRED_QUOTES, _with_last_quote_closed(correction.line))
    if "{" in correction.line:
        correction.replace(messages.EQUALS_SIGN, r"\s*:\s+", " = ")
    # In [10,20,30] the commas part the items. They are decimal where something else does that, or after a lone zero.
    has_decimal_commas = re.search(r"[;={%]|, |(?<![\d.])0,\d", re.sub(_QUOTED, "", correction.line))
    if not has_decimal_commas:
        correction.line = _outside_quotes(correction.line, r",(?=\d)", lambda _: ", ")
    correction.replace(messages.COMMAS_BETWEEN_ITEMS, r"\s*;\s*", ", ")
    correction.replace(messages.COMMAS_BETWEEN_ITEMS, r",\s*\}", " }")

    def correct(found: re.Match[str]) -> str:
        if found["equals"]:
            return _key(found["item"], correction) + found["equals"]
        return _value(found["item"], correction)

    correction.line = re.sub(rf"(?P<item>{_QUOTED}|{_WORDS})(?P<equals>\s*=)?", correct, correction.line)
    _close_brackets(correction)


def _with_last_quote_closed(items: str) -> str:
    """Close the first text that runs into a comma or a bracket."""
    closed_or_open = r'(?P<closed>"[^"]*"(?=\s*(?:[,;=\]}]|$)))|"[^",\]}]*(?<!\s)'
    return re.sub(closed_or_open, lambda found: found["closed"] or f'{found[0]}"', items)


def _close_brackets(correction: Correction) -> None:
    """A line that ends in a comma or an opening bracket is meant to go on."""
    if correction.line.rstrip().endswith((",", *_CLOSING)):
        return
    awaited = []
    for sign in re.sub(_QUOTED, "", correction.line):
        if sign in _CLOSING:
            awaited.append(_CLOSING[sign])
        elif awaited and sign == awaited[-1]:
            awaited.pop()
    correction.change(messages.PAIRED_BRACKETS, correction.line + "".join(reversed(awaited)))


def _key(key: str, correction: Correction) -> str:
    """A key, or the name of a table, in quotes if it needs them."""
    if is_valid(f"{key} = 0"):
        return key
    with_underscores = "_".join(key.lower().split())
    if setting_types(with_underscores):
        correction.note(messages.KEYS_WITH_UNDERSCORES)
        return with_underscores
    correction.note(messages.QUOTED_KEYS)
    # A point parts the keys of employer_charges.Employé, but not those of Empl. qualifié.
    outer = re.match(r"([a-z0-9_]+\.(?=\S))*", key)
    assert outer
    return f'{outer[0]}"{key[outer.end() :]}"'


def _value(value: str, correction: Correction, key: str = "") -> str:
    """One date, number, truth value or text. Its `key`, if it is a known setting, tells "oui" from true."""
    if is_valid(f"key = {value}") and not is_broken_path(value):
        spelling = quoted_date_spelling(key, value)
        if not spelling:
            return value
    else:
        spelling = _unquoted_spelling(value, key)
    if not spelling:
        return _text(value, correction)
    correction.note(spelling.rule)
    return spelling.text


def _unquoted_spelling(value: str, key: str) -> Spelling | None:
    """None for a value that can only be text."""
    types = setting_types(key)
    if types == {str}:
        return None
    if looks_like_a_date(value):
        # A day that does not exist is left as it is.
        return date_spelling(value) or Spelling(value, messages.ISO_DATES)
    if types and bool not in types:
        return number_spelling(value)
    return number_spelling(value) or truth_spelling(value)


def _text(value: str, correction: Correction) -> str:
    if re.fullmatch(_QUOTED, value):
        text = value[1:-1]
    elif value.startswith(("'", '"')) or value.endswith('"'):
        correction.note(messages.PAIRED_QUOTES)
        text = value.strip("\"'")
    else:
        correction.note(messages.QUOTED_TEXT)
        text = value
    if "\\" in text:
        correction.note(messages.FORWARD_SLASHES)
    return f'"{with_forward_slashes(text)}"'


def with_forward_slashes(path: str) -> str:
    r"""A doubled backslash is one, except where it begins the path of a network drive.

    >>> print(with_forward_slashes(r"\\server\hr\\2025.csv"))
    //server/hr/2025.csv
    """
    return re.sub(r"\\+", "/", re.sub(r"^\\{2,}", "//", path))


def looks_like_a_path(text: str) -> bool:
    """Whether a text begins with a drive, or ends in the extension of a file, with or without the name of a sheet."""
    return bool(re.search(r"^[A-Za-z]:|\.[A-Za-z]\w{1,7}(#.*)?$", text))


def is_broken_path(quoted: str) -> bool:
    r"""Whether this is a path in double quotes, in which TOML would read \t as a tab, or \n as a new line."""
    escapes = set(re.findall(r"\\(.)", quoted))
    return quoted.startswith('"') and bool(escapes & set("bfnrt")) and looks_like_a_path(quoted[1:-1])
