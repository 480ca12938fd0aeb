"""The report of `sojourn transitions`."""

import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.common.career_names import CareerNames
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import are_hidden
from sojourn.estimation.careers.fit import TransitionFitDetails
from sojourn.reports.careers.fit_summary import summary_blocks
from sojourn.reports.careers.law import SHORT_TABLE, LawSection
from sojourn.reports.careers.names import last_day, period_span
from sojourn.reports.careers.section_names import CIVIL_SECTIONS, PANEL_SECTION
from sojourn.reports.document.model import Block, Chart, Column, Document, Panel, Paragraph, Section, Series, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, NO, YES, audit_blocks, reproduction_blocks, warnings_section

_CHAINS = Phrase(
    "A transition is one person seen in two periods in a row, whether or not their state changes. Out of each origin, "
    "destinations are tried in turn: each equation is a logit of one destination against all those that follow it, on "
    "the people who took none before it. Odds ratios are conditional on that. Covariates are read in the period of "
    "origin.",
    "Une transition est l'observation d'un individu sur deux périodes consécutives, qu'il change d'état ou non. Les "
    "probabilités sont estimées par des logits séquentiels : pour chaque origine, une équation oppose une destination "
    "à toutes les suivantes, parmi les individus qui n'ont rejoint aucune des précédentes. Les odds ratios "
    "s'interprètent sous cette condition. Les variables explicatives sont mesurées à la période d'origine.",
)
_FALLBACKS = Phrase(
    "The equations are fitted by maximum likelihood. A segment with too few moves takes the effects of all segments "
    "together, and only its level is adjusted. An equation that is still too thin, or in which a covariate predicts "
    "the outcome without fail, is penalised.",
    "Les équations sont estimées par maximum de vraisemblance. Un segment d'effectif insuffisant reprend les effets "
    "estimés tous segments confondus, et seul son niveau est recalé. La vraisemblance est pénalisée lorsque l'effectif "
    "reste insuffisant, ou qu'une variable prédit parfaitement l'issue (séparation).",
)
_INDEPENDENT = Phrase(
    "Intervals take the transitions as independent.",
    "Les intervalles de confiance supposent les transitions indépendantes.",
)
_CLUSTERED = Phrase(
    "The intervals of the odds ratios allow for a person's transitions being alike.",
    "Les intervalles de confiance des odds ratios tiennent compte de la corrélation entre les transitions d'un même "
    "individu.",
)
_TEST = Phrase(
    "To test them, the laws are fitted again without the last periods, and set against these. The laws that are "
    "delivered use every period.",
    "Pour le back-test, les lois sont recalibrées sans les dernières périodes, puis confrontées à celles-ci. Les lois "
    "retenues reposent sur l'ensemble de l'historique.",
)
_PRIVACY = Phrase(
    "Groups of fewer than five people are left out of the tables and charts, and so are those from which they could be "
    "worked out. They do count in the fit.",
    "Par souci de confidentialité, les tableaux et graphiques omettent les groupes de moins de cinq personnes, ainsi "
    "que ceux qui permettraient de les reconstituer. Ces groupes sont bien pris en compte dans l'ajustement.",
)


def transitions_report(details: TransitionFitDetails) -> Document:
    """The data and the method, a section for each law, the grids and entrants of the civil service, the warnings."""
    bundle = details.result.bundle
    panel = details.panel
    settings = details.settings
    laws = [LawSection(details, name) for name in details.parts]

    note: list[Block] = [Paragraph(settings.note)] if settings.note else []
    sections = [Section(Phrase("Data", "Données"), [*note, *audit_blocks(panel.audit)], name="data"), _method(details)]
    grids = bundle.laws.get("careers.grids")
    if isinstance(grids, PayGrids):
        title = Phrase("Career laws of the civil service", "Lois de carrière de la fonction publique")
        sections += [Section(law.names.law(law.name), law.blocks(), name=CIVIL_SECTIONS[law.name]) for law in laws]
        sections.append(Section(law_title("careers.grids"), [_latest_grids(grids)], name="grids"))
        if details.entrants is not None:
            sections.append(_entrants(details.entrants))
    else:
        title = Phrase("Transition laws", "Lois de transition")
        sections.append(Section(Phrase("Results", "Résultats"), laws[0].blocks(), name=PANEL_SECTION))
    sections.append(warnings_section(details.notices))

    periods = panel.rows["_period"]
    span = period_span(panel.calendar, periods.min(), periods.max())
    subtitle = Phrase("Experience {span}", "Observations {span}", span=span)
    return Document(
        title=title,
        subtitle=joined(settings.label, subtitle, between=" · ") if settings.label else subtitle,
        banner=SYNTHETIC if panel.audit.synthetic else None,
        sections=sections,
        summary=summary_blocks(details, laws),
        reproduction=reproduction_blocks([panel.audit], settings, bundle),
        as_of=last_day(panel.calendar, periods.max()),
        currency=None,
    )


def _method(details: TransitionFitDetails) -> Section:
    texts = [_CHAINS, joined(_FALLBACKS, _CLUSTERED if details.settings.cluster else _INDEPENDENT)]
    if details.held_out:
        texts.append(_TEST)
    texts.append(_PRIVACY)
    return Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in texts], name="method")


def _latest_grids(grids: PayGrids) -> Table:
    """A row for each grade: the first and last index of its latest grid, and the years from one to the other."""
    is_latest = grids.steps["from_date"] == grids.steps.groupby("grade")["from_date"].transform("max")
    by_grade = grids.steps[is_latest].groupby("grade")
    spans = by_grade.agg(first=("index", "min"), last=("index", "max"), years=("duration", "sum"))
    grades = grids.grades.join(spans, on="grade")
    grades["service"] = grades["service"].map(
        lambda service: CareerNames(is_civil_service=True).level("service", service)
    )
    grades["illustrative"] = grades["illustrative"].map({True: YES, False: NO})
    columns = {
        "grade": Column("Grade"),
        "service": Column(Phrase("Service", "Versant")),
        "category": Column(Phrase("Category", "Catégorie")),
        "first": Column(Phrase("First index", "Indice de début"), MONEY),
        "last": Column(Phrase("Last index", "Indice terminal"), MONEY),
        "years": Column(Phrase("Years to the top", "Durée, en années"), ""),
        "bonus_rate": Column(Phrase("Bonuses", "Taux de primes"), ".1%"),
        "illustrative": Column(Phrase("Illustrative", "Illustrative")),
    }
    return Table.of(
        Phrase("Latest pay grids", "Grilles indiciaires les plus récentes"),
        grades,
        columns,
        detail=len(grades) > SHORT_TABLE,
    )


def _entrants(entrants: pd.DataFrame) -> Section:
    text = Phrase(
        "The profile of new entrants is drawn from the {n} people who are seen in the quarter that they join.",
        "Le profil des nouveaux entrants est tiré parmi les {n} agents observés dès leur trimestre d'affiliation.",
        n=len(entrants),
    )
    panels = [
        _distribution(entrants["age"], Phrase("Age on joining", "Âge à l'affiliation")),
        _distribution(entrants["step"], Phrase("Step on joining", "Échelon à l'affiliation")),
    ]
    caption = Phrase("The entrants, by age and by step", "Répartition des entrants par âge et par échelon")
    return Section(law_title("careers.entrants"), [Paragraph(text), Chart(caption, panels)], name="entrants")


def _distribution(values: pd.Series, title: Text) -> Panel:
    """The share of the entrants at each whole value. One that too few of them have gets no bar."""
    counts = values.astype(int).value_counts()
    shares = counts.mask(are_hidden(counts), 0) / counts.sum()
    shown = shares.index[shares > 0]
    if len(shown):
        shares = shares.reindex(range(shown.min(), shown.max() + 1), fill_value=0)
    bars = Series(None, x=shares.index.to_numpy(), y=shares.to_numpy(), style="bars")
    return Panel(title, x_label="", series=[bars], y_scale="percent")
