"""The warnings and errors that the steps raise themselves, and the words that their headlines share."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

CLOSED_CLAIMS_LEFT_OUT = Phrase(
    "these claims have no end date, and are taken as closed by the valuation date",
    "ces sinistres n'ont pas de date de fin, et sont tenus pour clos à la date d'inventaire",
)
DISCOUNT_SOURCE_MISSING = Phrase(
    "The report says that the source of the discount rate is to be stated. Write discount_source in the basis.",
    "Le rapport indique que la source du taux d'actualisation est à préciser. Renseignez discount_source dans la base.",
)


def not_valued(count: int) -> Text:
    """The end of a headline, where some claims or employees are left out of its total."""
    if not count:
        return ""
    return Phrase("; {n:more is|more are} NOT valued", " ; {n:autre NON évalué|autres NON évalués}", n=count)


def basis_flag_missing() -> InputError:
    text = Phrase(
        "--basis is required: a TOML file of assumptions and plans. `sojourn demo` writes one.",
        "--basis est obligatoire : un fichier TOML d'hypothèses et de régimes. `sojourn demo` en écrit un.",
    )
    return InputError(text, code="basis-missing", setting="basis")


def basis_key_missing(study: Path) -> InputError:
    text = Phrase(
        "{study}, [value]: basis is required, a TOML file of assumptions and plans.",
        "{study}, [value] : basis est obligatoire, un fichier TOML d'hypothèses et de régimes.",
        study=study.name,
    )
    return InputError(text, code="basis-missing", setting="basis")


def covariates_absent(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} lacks {names}. The run will stop if a law that it uses reads them.",
        "Il manque {names} à {file}. Le calcul s'arrêtera si une loi utilisée les lit.",
        file=file,
        names=list(names),
    )
    return Notice("covariates-absent", text, "serious", for_client=False)
