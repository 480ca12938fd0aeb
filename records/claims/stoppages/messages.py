"""What the user is told of stoppage rows: why some are rejected or merged, and what cannot be read."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Reason
from sojourn.settings.messages.parsing import flag

# Why a row is rejected.
NO_IDENTIFIER = Reason(
    Phrase("the row has neither claim_id nor person_id", "la ligne n'a ni claim_id ni person_id"),
    Phrase("neither a claim number nor a personal identifier", "ni numéro de sinistre ni identifiant de l'assuré"),
)
UNKNOWN_TYPE = Reason(
    Phrase(
        "stoppage_type is not initial, prolongation or relapse",
        "stoppage_type n'est ni initial, ni prolongation, ni rechute",
    ),
    Phrase("type of stoppage not recognised", "type d'arrêt non reconnu"),
)

# Why all the rows of a claim are rejected.
ANOTHER_ROW_INVALID = Phrase("another row of the same claim is invalid", "autre ligne du même sinistre en anomalie")
TWO_PERSONS = Phrase("one claim has two persons", "sinistre rattaché à deux assurés")
UNRELATED_RISKS = Phrase("one claim has two unrelated risks", "sinistre rattaché à deux risques sans lien")
NO_INITIAL_RISK = Phrase("a secondary risk has no initial risk before it", "risque secondaire sans risque initial")
NO_INITIAL_STOPPAGE = Phrase(
    "a relapse or prolongation has no initial stoppage", "rechute ou prolongation sans arrêt initial"
)
BEFORE_ITS_CLAIM = Phrase(
    "a relapse or prolongation begins before its claim", "rechute ou prolongation antérieure à l'arrêt initial"
)
BEFORE_ITS_OCCURRENCE = Reason(
    Phrase("a stoppage begins before its occurrence_date", "un arrêt précède son occurrence_date"),
    Phrase("a stoppage begins before its date of occurrence", "arrêt antérieur à la date de survenance"),
)
LONG_AFTER_OCCURRENCE = Phrase(
    "the first stoppage is over 30 days after the occurrence, and not marked initial",
    "premier arrêt postérieur de plus de 30 jours à la survenance, et non qualifié d'initial",
)
BACK_TO_LIGHTER_RISK = Phrase("a claim goes back to a lighter risk", "requalification vers un risque moins lourd")
NO_END_YET_FOLLOWED = Phrase(
    "a stoppage with no end date is followed by another", "arrêt sans date de fin suivi d'un autre arrêt"
)
NO_END_YET_ENDED = Phrase(
    "a stoppage has no end date, yet its claim has ended", "arrêt sans date de fin sur un sinistre clos"
)
TWO_OUTCOMES = Phrase("one claim has two final outcomes", "sinistre comportant deux motifs de sortie définitive")
AFTER_FINAL_OUTCOME = Phrase(
    "a claim goes on after death or invalidity", "arrêt postérieur au décès ou au passage en invalidité"
)

# Why a valid row is outside the scope.
CANCELLED = Phrase("cancelled", "arrêt annulé")
SECONDARY_LEFT_OUT = Reason(
    Phrase("secondary risk (--no-secondary)", "risque secondaire (--no-secondary)"),
    Phrase("secondary risk", "risque secondaire"),
)

# Why a row is merged into the first row of its claim.
SECONDARY_ATTACHED = Phrase("secondary risk attached to its claim", "risque secondaire rattaché à son sinistre")
REQUALIFICATION_JOINED = Phrase("requalified risk joined to its claim", "risque requalifié rattaché à son sinistre")
OVERLAP_UNDER_ANOTHER_ID = Reason(
    Phrase("duplicate or overlap under another claim_id", "doublon ou chevauchement sous un autre claim_id"),
    Phrase(
        "duplicate or overlap under another claim number", "doublon ou chevauchement sous un autre numéro de sinistre"
    ),
)
OVERLAP = Phrase("duplicate or overlap", "doublon ou chevauchement")
RELAPSE_JOINED = Phrase("relapse joined to its claim", "rechute rattachée à son sinistre")
PROLONGATION_JOINED = Phrase("prolongation joined to its claim", "prolongation rattachée à son sinistre")

# What is added to the refusal of a file that has no risk.
NEEDED_BY_NO_SECONDARY = Phrase("--no-secondary needs it.", "--no-secondary nécessite cette colonne.")


def no_identifier_column(file: str) -> InputError:
    text = Phrase(
        "{file}: --stoppages needs claim_id or person_id. Name yours with --column.",
        "{file} : --stoppages nécessite claim_id ou person_id. Désignez votre colonne avec --column.",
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
        "Secondary risks are left out, so a claim ends when it passes to one. An invalidity that follows is not "
        "counted as a passage, so pending invalidity is understated.",
        "Les risques secondaires étant exclus, un sinistre prend fin dès qu'il passe à l'un d'eux. Les passages "
        "ultérieurs en invalidité ne sont pas comptés, et l'invalidité en attente est sous-estimée.",
    )
    remedy = Phrase("To count them, fit without --no-secondary.", "Pour les compter, retirez --no-secondary.")
    return Notice("passages-after-secondary", text, "serious", remedy=remedy)
