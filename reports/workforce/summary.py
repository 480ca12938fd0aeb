"""The first page of the report: the mean rates, the models retained, their test, and the reservations."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.evidence.actual_expected import are_missed
from sojourn.estimation.workforce.evidence.weighting import is_balanced_table, weighted_growth_test
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Column, Figure, Figures, Number, Paragraph, Table, Verdict
from sojourn.reports.shared.reservations import closing_blocks
from sojourn.reports.shared.sections import LOWER, UPPER
from sojourn.reports.workforce.choice import reason_for_choice
from sojourn.reports.workforce.effects import ACTUAL, EXPECTED, RATIO
from sojourn.reports.workforce.names import name_of
from sojourn.reports.workforce.privacy import is_described

_LAW = Column(Phrase("Law", "Loi"))
_CONSISTENT = Verdict("good", Phrase("Consistent", "Conforme"))
_MISSED = Verdict("bad", Phrase("Significant gap", "Écart significatif"))
_ABOUT_THE_SALARY_TEST = Phrase(
    "For salaries, the year's general rise is taken as known: only the career effect is tested.",
    "Pour les salaires, la hausse générale de l'exercice est supposée connue : seul l'effet de carrière est testé.",
)
_WEIGHTED_SALARIES = Phrase("Salaries, weighted", "Salaires, test pondéré")
_ABOUT_THE_WEIGHTED_TEST = Phrase(
    "The flat rate is not meant to match the rises by head, overall or by group: it is to be judged on the test that "
    "is weighted as it is, by pay and service.",
    "Le taux uniforme ne vise pas à restituer les hausses par tête, globalement ou par groupe : il s'apprécie sur le "
    "test pondéré, comme lui, par le salaire et l'ancienneté.",
)


class _Tests(NamedTuple):
    """The table of the tests with its remarks, and a weak point for each law that fails its own."""

    blocks: list[Block]
    failures: list[Phrase]


def summary_blocks(run: WorkforceRun, about_pay: list[Block]) -> list[Block]:
    """`about_pay` sets the salary law against the mean rise, as the section of that law also does."""
    described = [contest for contest in run.contests.values() if is_described(contest.sample)]
    blocks: list[Block] = [Paragraph(_scope(run))]
    if described:
        blocks.append(Figures([_mean_rate(contest) for contest in described]))
    blocks += about_pay
    blocks.append(_retained_models(run))
    tests = _tests(run, described)
    return [*blocks, *tests.blocks, *closing_blocks(run.notices, tests.failures)]


def _scope(run: WorkforceRun) -> Phrase:
    rows = run.panel.rows
    return Phrase(
        "The laws are fitted on the experience of {n:employee|employees}, in the censuses of {first} to {last}.",
        "Les lois sont ajustées sur l'historique de {n:salarié|salariés}, aux arrêtés {first} à {last}.",
        n=rows["_person"].nunique(),
        first=str(rows["year"].min()),
        last=str(rows["year"].max()),
    )


def _mean_rate(contest: Contest) -> Figure:
    """The headline figure of a law, with what it is a rate of."""
    sample = contest.sample
    if sample.law == "turnover":
        remark = Phrase("a year, on average", "par an, en moyenne")
    elif sample.law == "promotion":
        remark = Phrase("a year, of those who can be promoted", "par an, parmi les salariés promouvables")
    elif sample.real:
        remark = Phrase(
            "observed in a usual year, without promotion or inflation",
            "observée en année normale, hors promotions et inflation",
        )
    else:
        remark = Phrase(
            "observed in a usual year, without promotion, inflation included",
            "observée en année normale, hors promotions, inflation comprise",
        )
    return Figure(law_title(sample.law), Number(sample.mean_rate, ".2%"), remark=remark)


def _retained_models(run: WorkforceRun) -> Table:
    columns = [_LAW, Column(Phrase("Model retained", "Modèle retenu")), Column(Phrase("Why", "Motif du choix"))]
    rows = [
        (law_title(law), name_of(contest.retained), reason_for_choice(contest)) for law, contest in run.contests.items()
    ]
    no_model = Phrase("None", "Aucun")
    no_data = Phrase("The data do not allow this law.", "Les données ne permettent pas d'ajuster cette loi.")
    rows += [(law_title(law), no_model, no_data) for law in run.targets.skipped]
    return Table(Phrase("Retained models", "Modèles retenus"), columns, rows)


def _tests(run: WorkforceRun, contests: Sequence[Contest]) -> _Tests:
    """Actual against expected for all employees together, for each law that was tested."""
    rows = []
    remarks = []
    failures = []
    for contest in contests:
        sample = contest.sample
        groups = run.table_of_law("actual_expected", sample.law)
        if groups.empty or contest.split is None:
            continue
        overall = groups[(groups["by"] == "all") & (groups["basis"] == "head")]
        tested = contest.split.held_out.test if contest.split.held_out else contest.split.validation_rows
        rows.append(_test_row(law_title(sample.law), tested, overall))
        deciding = overall
        if not sample.binary:
            remarks.append(_ABOUT_THE_SALARY_TEST)
            if is_balanced_table(contest):
                deciding = pd.DataFrame([weighted_growth_test(contest)])
                rows.append(_test_row(_WEIGHTED_SALARIES, tested, deciding))
                remarks.append(_ABOUT_THE_WEIGHTED_TEST)
        if are_missed(deciding, sample.binary).item():
            failures.append(_failure(sample.law))
    if not rows:
        return _Tests([], [])
    columns = [
        _LAW,
        Column(Phrase("Year", "Exercice"), ".0f"),
        Column(ACTUAL, ".2%"),
        Column(EXPECTED, ".2%"),
        Column(RATIO, ".2f"),
        Column(LOWER, ".2f"),
        Column(UPPER, ".2f"),
        Column(Phrase("Finding", "Constat")),
    ]
    title = Phrase("Test on data kept out of the fit", "Back-test hors échantillon d'apprentissage")
    blocks: list[Block] = [Table(title, columns, rows)]
    if remarks:
        blocks.append(Paragraph(joined(*remarks), quiet=True))
    return _Tests(blocks, failures)


def _failure(law: str) -> Phrase:
    return Phrase(
        "{law}: the test shows a significant gap between actual and expected.",
        "{law} : le back-test fait apparaître un écart significatif entre observé et attendu.",
        law=law_title(law),
    )


def _test_row(title: Text, tested: Sample, overall: pd.DataFrame) -> tuple[object, ...]:
    """`overall` has one row, with the figures of all the `tested` rows together."""
    # Events are counts, which the exposure turns into rates.
    exposure = tested.weight.sum() if tested.binary else 1
    figures = overall.iloc[0]
    return (
        title,
        int(tested.frame["year"].max()) + 1,
        figures["actual"] / exposure,
        figures["expected"] / exposure,
        *figures[["ratio", "lower", "upper"]],
        _MISSED if are_missed(overall, tested.binary).item() else _CONSISTENT,
    )
