"""The error that bad input raises, and the pieces that its messages share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

from sojourn.common.phrases import Phrase, Text, joined

_LONGEST_QUOTE = 60


class InputError(ValueError):
    """A file or a setting that cannot be used. The message gives the place, the cause and the remedy.

    A program should act on `code` and `setting`, and never on the wording, which may change.

    Attributes:
        code: What went wrong, such as "file-missing".
        setting: The setting that cures it, as a keyword argument or a study spells it; None if the file must change.
    """

    def __init__(
        self, text: Text = "", *more: object, code: str = "invalid-input", setting: str | Sequence[str] | None = None
    ) -> None:
        super().__init__(str(text), *more)
        # The message in both languages, for a report or a warning that quotes it.
        self.text = text
        self.code = code
        # Some errors can be cured by any of several settings. The likeliest comes first.
        self.settings: tuple[str, ...] = (setting,) if isinstance(setting, str) else tuple(setting or ())

    @property
    def setting(self) -> str | None:
        return self.settings[0] if self.settings else None

    def reworded(self, text: Text) -> "InputError":
        """The same error under a message that says more, such as which file or step it comes from."""
        return InputError(text, code=self.code, setting=self.settings)


@contextmanager
def noting_refusal(refusals: list[InputError]) -> Iterator[None]:
    """Add to `refusals` an error that ends the block, for work that lists every fault and not only the first."""
    try:
        yield
    except InputError as error:
        refusals.append(error)


def nearest(word: str, known: Iterable[str]) -> Text:
    """A sentence that suggests the closest known word, with its leading space; or nothing when none is close."""
    by_lower_case = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower(), by_lower_case, n=1)
    if not matches:
        return ""
    return Phrase(" Did you mean '{name}'?", " Vouliez-vous dire '{name}' ?", name=by_lower_case[matches[0]])


def quoted(values: Iterable[object], most: int = 20) -> Text:
    """The first values in quotes, and how many more there are."""
    texts = [str(value) for value in values]
    shown = ", ".join(f"'{text[:_LONGEST_QUOTE]}'" for text in texts[:most])
    if len(texts) <= most:
        return shown
    return Phrase("{shown} and {n} more", "{shown} et {n} de plus", shown=shown, n=str(len(texts) - most))


def cited(values: Iterable[Text], most: int = 20) -> Phrase:
    """`quoted`, for the sentences of a report: in the quotation marks of each language.

    >>> print(cited(["CDD", "Stage"]), "/", cited(["CDD", "Stage"]).say("fr"))
    'CDD', 'Stage' / « CDD », « Stage »
    >>> cited(["Démission", "Décès"], most=1).say("fr")
    '« Démission » et 1 autre'
    """
    shortened = [value if isinstance(value, Phrase) else str(value)[:_LONGEST_QUOTE] for value in values]
    quotes = [Phrase("'{value}'", "« {value} »", value=value) for value in shortened]
    shown = joined(*quotes[:most], between=", ")
    if len(quotes) <= most:
        return shown
    return Phrase("{shown} and {n} more", "{shown} et {n:autre|autres}", shown=shown, n=len(quotes) - most)
