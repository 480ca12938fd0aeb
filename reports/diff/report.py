"""The report of `sojourn bundle diff`."""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn import __version__
from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.comparing import changes_table
from sojourn.common.field_names import capitalised
from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.records.personal_columns import filters_for_a_report
from sojourn.reports.diff.worth import TOTAL_CHANGE, Currencies, Priced, priced_in, title_in, waterfall
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Number,
    Paragraph,
    Section,
    Table,
    Total,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, decision_blocks, warnings_section
from sojourn.settings.reading import Reading
from sojourn.simulation.diff.pricing import DiffRun

_MOST_LAWS_NAMED = 4
# An amount of ten digits or more is shown in millions.
_FEWEST_IN_MILLIONS = 1e9
_MILLION = 1e6
_OLD_LAWS = Phrase("Under the old laws", "Avec les anciennes lois")
_NEW_LAWS = Phrase("Under the new laws", "Avec les nouvelles lois")
_LAW_STATUSES = {
    "same": Phrase("Unchanged", "Inchangée"),
    "changed": Phrase("Changed", "Modifiée"),
    "added": Phrase("Added", "Ajoutée"),
    "removed": Phrase("Removed", "Retirée"),
}
# The kinds of changes.csv, in the order of their tables in the annex.
_KINDS = {
    "law": Phrase("Technical description of the laws", "Description technique des lois"),
    "data": Phrase("Files that differ", "Fichiers modifiés"),
    "setting": Phrase("Settings that differ", "Paramètres modifiés"),
    "software": Phrase("Software that differs", "Logiciels modifiés"),
}
_METHOD = Phrase(
    "The same records are valued under the old laws, and then with each law replaced in turn, in the order shown. All "
    "other assumptions stay as they are, so the amount under the old laws is not last year's closing amount. The steps "
    "add up to the total; another order would share it a little differently.",
    "Les mêmes données sont évaluées avec les anciennes lois, puis en substituant les nouvelles une à une, dans "
    "l'ordre présenté. Les autres hypothèses sont inchangées : le montant obtenu avec les anciennes lois n'est donc "
    "pas celui de la clôture précédente. La somme des effets est égale à la variation totale ; un autre ordre en "
    "modifierait légèrement la répartition.",
)
_OF_FLOWS = Phrase(
    "Pensions and contributions are summed to the horizon in constant prices, undiscounted and without reforms. Every "
    "step uses the same random draws.",
    "Les prestations et les cotisations sont cumulées jusqu'à l'horizon de projection, en monnaie constante, sans "
    "actualisation et hors réformes. Les tirages aléatoires sont les mêmes à chaque étape.",
)
_OF_GAPS = Phrase(
    "The largest gap is between the rates or the probabilities of the two laws, over a set of typical profiles.",
    "L'écart maximal est la plus grande différence entre les taux ou les probabilités des deux lois, sur un ensemble "
    "de profils types.",
)


def changes_report(run: DiffRun, synthetic: bool) -> Document:
    """What the change is worth, if it was priced, and which laws have changed."""
    priced = list(priced_in(run.result.worth, [run.new, run.old]).values())
    currencies = Currencies({each.measure: run.currencies[each.measure] for each in priced if each.is_money})
    laws = run.result.changes.query("kind == 'law'")
    laws = laws.assign(title=[title_in([run.new, run.old], use) for use in laws["name"]])
    law_blocks: list[Block] = [_laws_table(laws, run.old, run.new), Paragraph(_OF_GAPS, quiet=True)]
    summary: list[Block] = [Paragraph(_conclusion(laws, is_priced=bool(priced)))]
    sections = []
    if priced:
        summary.append(Figures([currencies.stated(each.measure, _figure(each)) for each in priced]))
        method = [_METHOD, _OF_FLOWS] if any(each.measure == "pensions" for each in priced) else [_METHOD]
        parts = [_measure_section(each, currencies) for each in priced]
        sections = [
            Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in method], name="method"),
            Section(Phrase("What the change is worth", "Incidence du changement de lois"), [], parts, name="results"),
        ]
    sections.append(Section(Phrase("The laws compared", "Lois comparées"), law_blocks, name="laws"))
    return Document(
        title=Phrase("Change of laws", "Changement de lois"),
        subtitle=_subtitle(run.old, run.new),
        banner=SYNTHETIC if synthetic else None,
        summary=[*summary, *decision_blocks(run.notices)],
        sections=[*sections, warnings_section(run.notices)],
        reproduction=_annex(run),
        currency=currencies.shared,
    )


def _subtitle(old: Bundle, new: Bundle) -> Text:
    old_label = provenance_of(old).label
    new_label = provenance_of(new).label
    if old_label and new_label:
        return Phrase("From “{old}” to “{new}”", "De « {old} » à « {new} »", old=old_label, new=new_label)
    return Phrase("From the old laws to the new", "Des anciennes lois aux nouvelles")


def _conclusion(laws: pd.DataFrame, is_priced: bool) -> Phrase:
    """How many laws differ, and whether that is priced."""
    differing = [row.title for row in laws.itertuples() if row.status != "same"]
    if not differing:
        return Phrase("The new laws are the same as the old.", "Les nouvelles lois sont identiques aux anciennes.")
    effect = Phrase("The effect of the change is not priced.", "L'incidence de ce changement n'est pas chiffrée.")
    if is_priced:
        effect = Phrase(
            "The amounts below value the same records under the new laws and under the old.",
            "Les montants ci-dessous résultent des nouvelles lois, et sont comparés à ceux que donnent les anciennes "
            "sur les mêmes données.",
        )
    count = Phrase(
        "The change concerns {n:law|laws} out of {all}",
        "Le changement concerne {n:loi|lois} sur {all}",
        n=len(differing),
        all=len(laws),
    )
    if len(differing) <= _MOST_LAWS_NAMED:
        count = Phrase("{count}: {laws}", "{count} : {laws}", count=count, laws=differing)
    return joined(count, effect, between=". ")


def _figure(priced: Priced) -> Figure:
    if not priced.is_money:
        return Figure(priced.title, Number(priced.new, ",.0f"), priced.old, _OLD_LAWS)
    change = Phrase("Change: {x:+spoken}", "Variation : {x:+spoken}", x=priced.new - priced.old)
    return Figure(priced.title, priced.new, priced.old, _OLD_LAWS, change if priced.new != priced.old else None)


def _measure_section(priced: Priced, currencies: Currencies) -> Section:
    """The waterfall of a single law would add nothing to its table."""
    title = currencies.titled(priced.measure, priced.title)
    blocks: list[Block] = [_worth_table(priced, title)]
    if priced.is_money and len(priced.moving_laws()) > 1:
        caption = labelled(priced.title, Phrase("waterfall.", "cascade des effets."))
        blocks.append(Chart(caption, [waterfall(priced, currencies)]))
    return Section(title, blocks)


def _worth_table(priced: Priced, title: Text) -> Table:
    """One measure, from its old amount to its new one. A change is split only if a new model accounts for some."""
    is_split = any(np.nan_to_num(law.new_family) != 0 for law in priced.laws)
    changes: list[tuple[Text | Total, float, float]] = [(law.title, law.amount, law.new_family) for law in priced.laws]
    if len(changes) > 1:
        changes.append((Total(TOTAL_CHANGE), priced.new - priced.old, sum(law.new_family for law in priced.laws)))
    caption = labelled(title, Phrase("effect of each law", "effet de chaque loi"))
    unit = 1.0
    spec = MONEY
    if max(abs(priced.old), abs(priced.new)) >= _FEWEST_IN_MILLIONS:
        unit = _MILLION
        spec = ",.1f"
        caption = Phrase("{caption}, in millions", "{caption}, en millions", caption=caption)
    rows: list[Sequence[object]] = [(Total(_OLD_LAWS), priced.old / unit, None, None, None)]
    for name, amount, new_family in changes:
        share = amount / priced.old if priced.old else None
        rows.append((name, Number(amount / unit, f"+{spec}"), share, (amount - new_family) / unit, new_family / unit))
    rows.append((Total(_NEW_LAWS), priced.new / unit, None, None, None))
    columns = [
        Column(Phrase("Step", "Étape")),
        Column(Phrase("Amount", "Montant") if priced.is_money else Phrase("Number", "Nombre"), spec),
        Column(Phrase("Change", "Variation"), "+.2%"),
    ]
    if is_split:
        columns.append(Column(Phrase("Of which new data", "Dont effet des données"), f"+{spec}"))
        columns.append(Column(Phrase("Of which new model", "Dont effet du modèle"), f"+{spec}"))
    return Table(caption, columns, [row[: len(columns)] for row in rows])


def model_of(bundle: Bundle, use: str) -> Text | None:
    """The model that is retained for a use; None if the bundle lacks it, or has no choice of models for it."""
    model = provenance_of(bundle).retained.get(use, use).removeprefix(use).removeprefix(".")
    return capitalised(model_title(model)) if model else None


def _laws_table(laws: pd.DataFrame, old: Bundle, new: Bundle) -> Table:
    """Each law, with its old and its new model."""
    columns = [
        Column(Phrase("Law", "Loi")),
        Column(Phrase("Status", "Situation")),
        Column(Phrase("Old model", "Ancien modèle")),
        Column(Phrase("New model", "Nouveau modèle")),
        Column(Phrase("Largest gap", "Écart maximal"), ".2%"),
    ]
    rows = [
        (
            law.title,
            _LAW_STATUSES[law.status],
            model_of(old, law.name),
            model_of(new, law.name),
            law.largest_gap,
        )
        for law in laws.itertuples()
    ]
    return Table(Phrase("Old and new laws", "Anciennes et nouvelles lois"), columns, rows)


def _annex(run: DiffRun) -> list[Block]:
    """The digests of the two bundles, and changes.csv."""
    digests = [
        (Phrase("SHA-256, old bundle", "SHA-256, ancien fichier des lois"), run.old.digest),
        (Phrase("SHA-256, new bundle", "SHA-256, nouveau fichier des lois"), run.new.digest),
    ]
    blocks: list[Block] = [Facts([*digests, (Phrase("Software", "Logiciel"), f"Sojourn {__version__}")])]
    english = _without_personal_filters(run.result.changes, run)
    french = _without_personal_filters(changes_table(run.old, run.new, "fr"), run)
    columns = [Column(Phrase("Name", "Nom")), Column(Phrase("Old", "Avant")), Column(Phrase("New", "Après"))]
    for kind, title in _KINDS.items():
        rows = [
            (en.name, Phrase(en.old or "–", fr.old or "–"), Phrase(en.new or "–", fr.new or "–"))
            for en, fr in zip(english.itertuples(), french.itertuples(), strict=True)
            if en.kind == kind
        ]
        if rows:
            blocks.append(Table(title, columns, rows))
    return blocks


def _without_personal_filters(changes: pd.DataFrame, run: DiffRun) -> pd.DataFrame:
    """A bundle keeps each `--where` in full. A report leaves out the values that point at people."""
    shown = changes.copy()
    for side, bundle in (("old", run.old), ("new", run.new)):
        for fit, settings in provenance_of(bundle).settings.items():
            if settings.get("where"):
                reading = Reading(where=settings["where"], column=settings.get("column", {}))
                is_its_filters = (shown["name"] == f"{fit}: where") & (shown[side] != "")
                shown.loc[is_its_filters, side] = json.dumps(filters_for_a_report(reading, ()), ensure_ascii=False)
    return shown
