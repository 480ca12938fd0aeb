"""What a reader calls each law of a bundle."""

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import command_of, settings_of
from sojourn.common.career_names import CareerNames
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Text


def career_names_of(bundle: Bundle, use: str) -> CareerNames | None:
    """The words of a law of careers, which differ in the civil service. None for any other law."""
    if command_of(use) != "transitions":
        return None
    return CareerNames(settings_of(bundle, use).get("model") == "civil-service")


def title_of(bundle: Bundle, use: str) -> Text:
    careers = career_names_of(bundle, use)
    if careers:
        return careers.law(use.removeprefix("careers."))
    return law_title(use)
