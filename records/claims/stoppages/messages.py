"""What the user is told of stoppage rows: why some are rejected or merged, and what cannot be read."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.messages.parsing import flag

# Why a row is rejected.
NO_IDENTIFIER = Phrase("the row has neither claim_id nor person_id", "la ligne n'a ni claim_id ni person_id")
UNKNOWN_TYPE = Phrase(
    "stoppage_type is not initial, prolongation or relapse",
    "stoppage_type n'est ni initial, ni prolongation, ni rechute",
)

# Why all the rows of a claim are rejected.
ANOTHER_ROW_INVALID = Phrase(
    "another row of the same claim is invalid", "une autre ligne du même sinistre est invalide"
)
TWO_PERSONS = Phrase("one claim has two persons", "un même sinistre a deux personnes")
UNRELATED_RISKS = Phrase("one claim has two unrelated risks", "un même sinistre a deux risques sans lien")
NO_INITIAL_RISK = Phrase(
    "a secondary risk has no initial risk before it", "un risque secondaire n'a pas de risque initial avant lui"
)
NO_INITIAL_STOPPAGE = Phrase(
    "a relapse or prolongation has no initial stoppage", "une rechute ou prolongation n'a pas d'arrêt initial"
)
BEFORE_ITS_CLAIM = Phrase(
    "a relapse or prolongation begins before its claim", "une rechute ou prolongation précède son sinistre"
)
BEFORE_ITS_OCCURRENCE = Phrase("a stoppage begins before its occurrence_date", "un arrêt précède son occurrence_date")
LONG_AFTER_OCCURRENCE = Phrase(
    "the first stoppage is over 30 days after the occurrence, and not marked initial",
    "le premier arrêt suit la survenance de plus de 30 jours, sans être marqué initial",
)
BACK_TO_LIGHTER_RISK = Phrase("a claim goes back to a lighter risk", "un sinistre revient à un risque plus léger")
NO_END_YET_FOLLOWED = Phrase(
    "a stoppage with no end date is followed by another", "un arrêt sans date de fin est suivi d'un autre"
)
NO_END_YET_ENDED = Phrase(
    "a stoppage has no end date, yet its claim has ended",
    "un arrêt n'a pas de date de fin, alors que son sinistre est terminé",
)
TWO_OUTCOMES = Phrase("one claim has two final outcomes", "un même sinistre a deux issues finales")
AFTER_FINAL_OUTCOME = Phrase(
    "a claim goes on after death or invalidity", "un sinistre se poursuit après un décès ou une invalidité"
)

# Why a valid row is outside the scope.
CANCELLED = Phrase("cancelled", "annulée")
SECONDARY_LEFT_OUT = Phrase("secondary risk (--no-secondary)", "risque secondaire (--no-secondary)")

# Why a row is merged into the first row of its claim.
SECONDARY_ATTACHED = Phrase("secondary risk attached to its claim", "risque secondaire rattaché à son sinistre")
REQUALIFICATION_JOINED = Phrase("requalified risk joined to its claim", "risque requalifié rattaché à son sinistre")
OVERLAP_UNDER_ANOTHER_ID = Phrase(
    "duplicate or overlap under another claim_id", "doublon ou chevauchement sous un autre claim_id"
)
OVERLAP = Phrase("duplicate or overlap", "doublon ou chevauchement")
RELAPSE_JOINED = Phrase("relapse joined to its claim", "rechute rattachée à son sinistre")
PROLONGATION_JOINED = Phrase("prolongation joined to its claim", "prolongation rattachée à son sinistre")

# What is added to the refusal of a file that has no risk.
NEEDED_BY_NO_SECONDARY = Phrase("--no-secondary needs it.", "--no-secondary en a besoin.")


def no_identifier_column(file: str) -> InputError:
    text = Phrase(
        "{file}: --stoppages needs claim_id or person_id. Name yours with --column.",
        "{file} : --stoppages a besoin de claim_id ou de person_id. Désignez votre colonne avec --column.",
        file=file,
    )
    return InputError(text, code="stoppages-without-identifier", setting="column")


def unknown_risk(file: str, risk: str, setting: str, risks: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}: no risk is '{risk}' ({flag}). They are {risks}.",
        "{file} : aucun risque ne vaut '{risk}' ({flag}). Les risques sont {risks}.",
        file=file,
        risk=risk,
        flag=flag(setting),
        risks=quoted(risks),
    )
    return InputError(text, code="unknown-risk", setting=setting)


def passages_after_secondary() -> Notice:
    text = Phrase(
        "With --no-secondary, a claim ends when it passes to a secondary risk: an invalidity that follows is not "
        "a passage, so pending invalidity is understated.",
        "Avec --no-secondary, un sinistre finit à son passage en risque secondaire : une invalidité ultérieure "
        "n'est pas un passage, et l'invalidité en attente est sous-estimée.",
    )
    return Notice("passages-after-secondary", text, "serious")
