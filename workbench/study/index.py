"""What the index page of a run is made from."""

from typing import TYPE_CHECKING

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.workbench import diff, follow_up
from sojourn.workbench.steps import STEPS
from sojourn.workbench.study.plan import Plan
from sojourn.workbench.study.reuse import Results

if TYPE_CHECKING:
    from sojourn.reports.document.model import Document


def index_of(plan: Plan, results: Results, bundle: Bundle | None, own_notices: tuple[Notice, ...]) -> "Document":
    """The index page. The comparison with last year comes first, as it is what a yearly refit is read for."""
    from sojourn.reports.index import Entry, index_report

    titles = {follow_up.NAME: follow_up.TITLE, diff.NAME: diff.TITLE, **{step.name: step.title for step in STEPS}}
    entries = []
    for name, title in titles.items():
        done = results.done.get(name)
        if done:
            entry = Entry(
                name=name,
                title=title,
                headline=[Phrase(english, french) for english, french in done.headline],
                notices=[stored.notice() for stored in done.notices],
                files=done.files,
                synthetic=done.synthetic,
            )
            entries.append(entry)
    return index_report(plan.study.path.name, bundle, entries, own_notices)
