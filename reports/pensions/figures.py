"""What the pensions of a file come to. Only totals and means are given, and none of fewer than five people."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP, is_small, withheld
from sojourn.reports.document.model import Block, Column, Figure, Figures, Number, Paragraph, Table, Total
from sojourn.reports.shared.sections import MONEY

_PEOPLE = Column(Phrase("People", "Effectif"), ",.0f")
_ROUTES = {
    "sedentary": Phrase("Sedentary category", "Catégorie sédentaire"),
    "active": Phrase("Active category", "Catégorie active"),
    "long_career": Phrase("Long career", "Carrière longue"),
    "invalidity": Phrase("Invalidity", "Invalidité"),
}
_SMALL_GROUPS = Phrase(
    "Groups of fewer than {n} people are pooled or withheld, with any group from which they could be worked out.",
    "Les groupes de moins de {n} personnes sont regroupés ou masqués, de même que ceux qui permettraient de les "
    "reconstituer par différence.",
    n=SMALLEST_GROUP,
)


class Aggregates(NamedTuple):
    """The tiles of the summary, and the blocks of the section of results."""

    headline: Figures
    blocks: list[Block]


def cnracl_aggregates(pensions: pd.DataFrame) -> Aggregates | None:
    """None if there are too few pensions to describe."""
    if len(pensions) < SMALLEST_GROUP:
        return None
    annual = pensions["annual_pension"]
    at_liquidation = Phrase("At the date of each retirement", "À la date de chaque liquidation")
    figures = [
        Figure(Phrase("Pensions computed", "Pensions calculées"), Number(len(pensions), ",.0f")),
        Figure(Phrase("Yearly total", "Masse annuelle"), annual.sum(), remark=at_liquidation),
        Figure(Phrase("Mean monthly pension", "Pension mensuelle moyenne"), annual.mean() / MONTHS_A_YEAR),
    ]
    means = {
        "annual_pension": Column(Phrase("Mean yearly pension", "Pension annuelle moyenne"), MONEY),
        "liquidation_rate": Column(Phrase("Mean liquidation rate", "Taux de liquidation moyen"), ".2%"),
    }
    if "uprated_pension" in pensions:
        means["uprated_pension"] = Column(Phrase("Mean uprated pension", "Pension moyenne revalorisée"), MONEY)
    by_route = _groups_table(
        Phrase("Pensions by route", "Pensions par motif de départ"),
        Phrase("Route", "Motif de départ"),
        {title: pensions[pensions["route"] == route] for route, title in _ROUTES.items()},
        summed=("annual_pension", Phrase("Yearly total", "Masse annuelle")),
        means=means,
    )
    computed, minimum, floor = (pensions[name] for name in ("computed_pension", "minimum_garanti", "invalidity_floor"))
    at_minimum = (minimum > computed) & (minimum >= floor)
    at_floor = (floor > computed) & (floor > minimum)
    features: dict[Text, pd.Series] = {
        "Décote": pensions["decote_quarters"] > 0,
        "Surcote": pensions["surcote_quarters"] > 0,
        Phrase("Raised to the minimum garanti", "Pension portée au minimum garanti"): at_minimum,
        Phrase("Raised to the invalidity floor", "Pension d'invalidité portée au plancher"): at_floor,
        Phrase("Supplement for children", "Majoration pour enfants"): pensions["child_supplement"] > 0,
    }
    return Aggregates(Figures(figures), [by_route, _features_table(features), Paragraph(_SMALL_GROUPS, quiet=True)])


def oasdi_aggregates(people: pd.DataFrame) -> Aggregates | None:
    """The own benefits of the workers who are living and insured; None if they are too few to describe."""
    paid = people[people["benefit"] > 0]
    if len(paid) < SMALLEST_GROUP:
        return None
    at_claim = Phrase("At the date of each claim", "À la date de chaque liquidation")
    figures = [
        Figure(Phrase("Retired workers' benefits", "Pensions de droit direct"), Number(len(paid), ",.0f")),
        Figure(Phrase("Monthly total", "Masse mensuelle"), paid["benefit"].sum(), remark=at_claim),
        Figure(Phrase("Mean monthly benefit", "Pension mensuelle moyenne"), paid["benefit"].mean()),
    ]
    lateness = np.sign(paid["claim_age"] - paid["full_age"])
    groups = {
        Phrase("Before the full age", "Avant l'âge du taux plein"): paid[lateness < 0],
        Phrase("At the full age", "À l'âge du taux plein"): paid[lateness == 0],
        Phrase("After the full age", "Après l'âge du taux plein"): paid[lateness > 0],
    }
    means = {
        "aime": Column(Phrase("Mean indexed earnings (AIME)", "Salaire moyen de carrière (AIME)"), MONEY),
        "pia": Column(Phrase("Mean full benefit (PIA)", "Pension moyenne à taux plein (PIA)"), MONEY),
        "benefit": Column(Phrase("Mean benefit", "Pension moyenne"), MONEY),
    }
    by_age = _groups_table(
        Phrase("Monthly benefits by age of claim", "Pensions mensuelles selon l'âge de liquidation"),
        Phrase("Claim", "Liquidation"),
        groups,
        summed=("benefit", Phrase("Monthly total", "Masse mensuelle")),
        means=means,
    )
    scope = Phrase(
        "These figures are of the own benefits of workers who are living and insured. Those of spouses, children and "
        "survivors are in the results by person, which are kept apart from this report.",
        "Ces chiffres portent sur les droits directs des assurés en vie ayant un droit ouvert. Les pensions des "
        "conjoints et des enfants et les réversions figurent dans les résultats individuels, remis à part.",
    )
    return Aggregates(Figures(figures), [Paragraph(scope), by_age, Paragraph(_SMALL_GROUPS, quiet=True)])


def _groups_table(
    title: Text,
    heading: Text,
    groups: Mapping[Phrase, pd.DataFrame],
    summed: tuple[str, Text],
    means: Mapping[str, Column],
) -> Table:
    """A row for each group that is large enough, one for the others together, and the total."""
    summed_column, summed_title = summed

    def figures_of(parts: Sequence[pd.DataFrame]) -> list[float]:
        people = pd.concat(parts)
        return [len(people), people[summed_column].sum(), *people[list(means)].mean()]

    rows: list[list[object]] = []
    pooled = []
    is_pooled = withheld([len(people) for people in groups.values()])
    for (name, people), pool in zip(groups.items(), is_pooled, strict=True):
        if pool:
            pooled.append(people)
        elif len(people):
            rows.append([name, *figures_of([people])])
    if pooled and rows:
        rows.append([Phrase("Others, pooled", "Autres cas, regroupés"), *figures_of(pooled)])
    rows.append([Total(Phrase("Total", "Ensemble")), *figures_of(list(groups.values()))])
    return Table(title, [Column(heading), _PEOPLE, Column(summed_title, MONEY), *means.values()], rows)


def _features_table(features: Mapping[Text, pd.Series]) -> Table:
    """How many pensions each rule bears on, unless they, or the others, are too few."""
    rows: list[tuple[Text, object, object]] = []
    for title, is_concerned in features.items():
        concerned = int(is_concerned.sum())
        if is_small(concerned) or is_small(len(is_concerned) - concerned):
            rows.append((title, Phrase("withheld", "masqué"), None))
        else:
            rows.append((title, concerned, concerned / len(is_concerned)))
    columns = [Column(Phrase("Rule", "Dispositif")), _PEOPLE, Column(Phrase("Share", "Part"), ".1%")]
    return Table(Phrase("Reductions, increases and floors", "Minorations, majorations et planchers"), columns, rows)
