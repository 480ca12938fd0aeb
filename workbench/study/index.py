"""What the index page of a run is made from."""

from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.ias19_basis import Basis
from sojourn.simulation.ias19.basis.currency import currency_of_basis
from sojourn.workbench import diff, follow_up
from sojourn.workbench.steps import STEPS, ias19
from sojourn.workbench.study.last_year import last_years_summary, summary_of
from sojourn.workbench.study.plan import Plan
from sojourn.workbench.study.reuse import Results

if TYPE_CHECKING:
    from sojourn.reports.document.model import Document
    from sojourn.reports.index.contents import Entry

_TITLES = {**{step.name: step.title for step in STEPS}, follow_up.NAME: follow_up.TITLE, diff.NAME: diff.TITLE}
# The table of a step from which the page takes a figure.
_TABLES = {"project": "flows.csv", follow_up.NAME: "recommendations.csv", diff.NAME: "worth.csv"}


def index_of(plan: Plan, results: Results, bundle: Bundle | None, own_notices: tuple[Notice, ...]) -> "Document":
    """The index page, from the files and the record of each step."""
    from sojourn.reports.diff.worth import priced_in
    from sojourn.reports.index.contents import Advised, Contents
    from sojourn.reports.index.report import index_report

    entries = {name: _entry(name, plan, results) for name in results.done}
    advice = {}
    if follow_up.NAME in entries:
        reasons = results.done[follow_up.NAME].reasons
        for row in entries[follow_up.NAME].table.itertuples():
            advice[row.law] = Advised(row.recommendation, _phrase(reasons[row.law]))
    valuation = plan.settings_of(ias19.STEP)
    basis = _basis_at(valuation.basis) if valuation else None
    opening_basis = _basis_at(valuation.opening_basis) if valuation else None
    contents = Contents(
        study=plan.study.path.name,
        entries=list(entries.values()),
        notices=own_notices,
        bundle=bundle,
        parent=plan.parent,
        advice=advice,
        priced=priced_in(entries[diff.NAME].table, [bundle, plan.parent]) if diff.NAME in entries else {},
        valuation_currency=currency_of_basis(basis) if basis else None,
        opening_date=opening_basis.valuation_date if opening_basis else None,
    )
    return index_report(contents)


def _entry(name: str, plan: Plan, results: Results) -> "Entry":
    """One step, whether it was done or reused."""
    from sojourn.reports.index.contents import Entry

    done = results.done[name]
    table = pd.DataFrame()
    if name in _TABLES:
        table = pd.read_csv(BytesIO(results.content(f"{name}/{_TABLES[name]}")))
    return Entry(
        name=name,
        title=_TITLES[name],
        headline=[_phrase(line) for line in done.spoken],
        notices={stored.notice(): _phrase(text) for stored, text in zip(done.notices, done.findings, strict=True)},
        files=done.files,
        synthetic=done.synthetic,
        summary=summary_of(name, results.content) if f"{name}/summary.json" in done.files else {},
        last_year=last_years_summary(name, results, plan.run.parent) if plan.run.parent else None,
        table=table,
    )


def _phrase(in_both_languages: tuple[str, str]) -> Phrase:
    english, french = in_both_languages
    return Phrase(english, french)


def _basis_at(path: Path | None) -> Basis | None:
    return Basis.parse(read_toml(path, "basis")[0], path.name) if path else None
