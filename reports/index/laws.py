"""Keep or refit: for each law, what the follow-up advises and what the run has done."""

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import NOT_PREDICTIONS, uses_of
from sojourn.bundle.titles import title_of
from sojourn.common.field_names import capitalised
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.diff.report import model_of
from sojourn.reports.document.model import Block, Column, Facts, Paragraph, Section, Table, Verdict
from sojourn.reports.follow_up.advice import ADVICE, LAW, REASON, VERDICTS
from sojourn.reports.index.contents import Contents

_KEPT = Phrase("Kept", "Conservée")


def laws_section(contents: Contents) -> Section | None:
    """With no parent, it only lists the laws. With no laws, there is none."""
    if contents.parent:
        title = Phrase("Keep or refit", "Conserver ou recalibrer")
        return Section(title, [_advice_table(contents, contents.parent)], name="laws")
    if contents.bundle:
        return Section(Phrase("The laws", "Lois ajustées"), _first_fit_blocks(contents.bundle), name="laws")
    return None


def kept_against_advice(contents: Contents) -> list[Text]:
    """The laws that are taken from the parent, although the follow-up advises to refit them."""
    if contents.bundle is None:
        return []
    inherited = provenance_of(contents.bundle).inherited
    to_refit = [use for use, advised in contents.advice.items() if advised.recommendation == "refit"]
    return [title_of(contents.bundle, use) for use in to_refit if use in inherited]


def _advice_table(contents: Contents, parent: Bundle) -> Table:
    """Those to refit come first. Pay grids and the mix of entrants predict nothing, and have no advice."""
    bundle_of = dict.fromkeys(uses_of(parent), parent)
    if contents.bundle:
        bundle_of |= dict.fromkeys(uses_of(contents.bundle), contents.bundle)
    first_rows = []
    other_rows = []
    for use, bundle in bundle_of.items():
        if use in NOT_PREDICTIONS:
            continue
        verdict, reason = _advice_for(use, contents, parent)
        row = (title_of(bundle, use), verdict, capitalised(reason), _what_was_done(use, contents, parent))
        if verdict == VERDICTS["refit"]:
            first_rows.append(row)
        else:
            other_rows.append(row)
    columns = [LAW, ADVICE, REASON, Column(Phrase("In this study", "Traitement"))]
    title = Phrase("Last year's laws against new experience", "Back-test des lois de l'exercice précédent")
    return Table(title, columns, [*first_rows, *other_rows])


def _advice_for(use: str, contents: Contents, parent: Bundle) -> tuple[Verdict | None, Phrase]:
    if use in contents.advice:
        advised = contents.advice[use]
        return VERDICTS[advised.recommendation], advised.reason
    if use in uses_of(parent):
        return VERDICTS["untested"], Phrase(
            "the study has no records for it", "l'étude ne comporte pas de données récentes"
        )
    return None, Phrase("there was no such law last year", "loi absente de l'étude précédente")


def _what_was_done(use: str, contents: Contents, parent: Bundle) -> Text | Verdict:
    bundle = contents.bundle
    if bundle is None or use not in uses_of(bundle):
        return Phrase("Not carried over", "Non reconduite")
    if use not in uses_of(parent):
        return Phrase("First fit", "Premier ajustement")
    if use in provenance_of(bundle).inherited:
        is_against_advice = use in contents.advice and contents.advice[use].recommendation == "refit"
        return Verdict("bad", _KEPT) if is_against_advice else _KEPT
    if provenance_of(bundle).retained[use] != provenance_of(parent).retained[use]:
        return Phrase("Refitted, with another model", "Recalibrée, avec un autre modèle")
    return Phrase("Refitted", "Recalibrée")


def _first_fit_blocks(bundle: Bundle) -> list[Block]:
    """Why there is nothing to compare, and the model of each law."""
    uses = [use for use in uses_of(bundle) if use not in NOT_PREDICTIONS]
    text = Phrase(
        "This study fits {n:law|laws}. No earlier laws were given, so there is no back-test and no change to price.",
        "Cette étude ajuste {n:loi|lois}. En l'absence de lois antérieures, elle ne comporte ni back-test ni chiffrage "
        "d'un changement de lois.",
        n=len(uses),
    )
    models: list[tuple[Text, object]] = []
    for use in uses:
        # Career laws are the only ones that have no choice of models.
        model = model_of(bundle, use) or Phrase("Sequential logit", "Logit séquentiel")
        models.append((title_of(bundle, use), model))
    return [Paragraph(text), Facts(models)]
