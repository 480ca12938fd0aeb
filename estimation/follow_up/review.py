"""`follow_up`: from a bundle and later records to a recommendation for each law. See docs/refit.md."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import NOT_PREDICTIONS, command_of, commands_of, fit_of, settings_of, uses_of
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, gravest_first, warning_texts, without_repeats
from sojourn.estimation.follow_up import messages, rereading
from sojourn.estimation.follow_up.names import LawNames
from sojourn.estimation.follow_up.observing.observation import Observation, Observations
from sojourn.estimation.follow_up.results import FollowUp, FollowUpRun, follow_up_tables
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.settings.base import Settings
from sojourn.settings.follow_up import FollowUpSettings


def follow_up_with(
    bundle: Bundle,
    sources: Mapping[str, Sequence[Source]],
    current: Mapping[str, Settings],
    settings: FollowUpSettings,
    progress: Progress,
    lenient: bool = False,
) -> FollowUpRun:
    """Hold each law of a bundle against the new records of its kind, and advise on it.

    Args:
        bundle: Last year's laws.
        sources: The new records, under the command that fits them: "maintenance", "workforce" or "transitions".
        current: This year's settings of those commands, where a study gives them. They say how the files are spelt.
        settings: The thresholds.
        progress: Is told of each fit that is followed up.
        lenient: Whether records that cannot be read leave their laws untested, in place of raising an error.
    """
    # Imported here: it loads SciPy's distributions, which `import sojourn.estimation` must not wait for.
    from sojourn.estimation.follow_up.advice import assess

    commands = commands_of(bundle)
    if not any(command in sources for command in commands):
        raise messages.no_records(commands)

    observed = _observe_all(bundle, sources, current, settings, progress, lenient)
    provenance = provenance_of(bundle)
    laws_of_command = Counter(command_of(observation.use) for observation in observed.laws)
    assessments = {}
    for observation in observed.laws:
        use = observation.use
        fitted = provenance.experience.get(use)
        laws_tested = laws_of_command[command_of(use)]
        assessments[use] = assess(observation, fitted, LawNames.of(bundle, use), settings, laws_tested)

    tables = follow_up_tables(assessments)
    notices = [*observed.notices, *_undated_laws(bundle, observed.laws)]
    # Two fits of one command read the same files, and give the same warnings.
    distinct_notices = gravest_first(without_repeats(notices))
    result = FollowUp(tables["recommendations"], tables, warning_texts(distinct_notices))
    return FollowUpRun(
        result=result._labelled(provenance.synthetic or any(audit.synthetic for audit in observed.audits)),
        bundle=bundle,
        settings=settings,
        assessments=assessments,
        audits=list(observed.audits),
        notices=distinct_notices,
    )


def _observe_all(
    bundle: Bundle,
    sources: Mapping[str, Sequence[Source]],
    current: Mapping[str, Settings],
    settings: FollowUpSettings,
    progress: Progress,
    lenient: bool,
) -> Observations:
    """An observation for every law, one fit at a time. A law whose records are not given is left untested.

    An observation holds the exposure, the actual and expected outcomes and their variance, on the records that came
    after the law's fit. Those of all the fits are gathered here in one list, as are the accounts of the files that were
    read, and the notices. If `lenient`, records that are refused leave their laws untested, and raise no error.
    """
    laws: list[Observation] = []
    audits: list[Audit] = []
    notices: list[Notice] = []
    for uses in _uses_by_fit(bundle):
        command = command_of(uses[0])
        observed = _untested(uses, messages.NO_RECORDS_GIVEN)
        if command in sources:
            progress(messages.following_up(uses))
            notices += rereading.dated_scope_notices(settings_of(bundle, uses[0]), current.get(command))
            try:
                observed = _observe_fit(bundle, uses, sources[command], current.get(command), settings)
            except InputError as error:
                if not lenient:
                    raise
                observed = _untested(uses, messages.records_refused(error))
        laws += observed.laws
        audits += [audit for audit in observed.audits if audit not in audits]
        notices += observed.notices
    return Observations(laws, audits, notices)


def _uses_by_fit(bundle: Bundle) -> list[list[str]]:
    """The laws to follow up, grouped by the fit that made them. One kept from an earlier year has its own fit."""
    uses_by_fit: dict[str, list[str]] = {}
    for use in uses_of(bundle):
        if use not in NOT_PREDICTIONS:
            uses_by_fit.setdefault(fit_of(bundle, use), []).append(use)
    return list(uses_by_fit.values())


def _untested(uses: Sequence[str], obstacle: messages.Reason) -> Observations:
    return Observations([Observation(use, obstacle=obstacle) for use in uses])


def _observe_fit(
    bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], current: Settings | None, settings: FollowUpSettings
) -> Observations:
    """Read the new records as one fit read its own, and hold the laws of that fit against them."""
    # Imported here: these modules bring in those of the fits.
    from sojourn.estimation.follow_up.observing.censuses import observe_censuses
    from sojourn.estimation.follow_up.observing.claims import observe_claims
    from sojourn.estimation.follow_up.observing.panels import observe_panel

    command = command_of(uses[0])
    fitted = settings_of(bundle, uses[0])
    if command == "maintenance":
        return observe_claims(bundle, sources, rereading.claims_settings(fitted, current, settings))
    if command == "workforce":
        reading = rereading.census_settings(fitted, current, settings, with_salary="salary" in uses)
        return observe_censuses(bundle, uses, sources, reading)
    return observe_panel(bundle, uses, sources, rereading.panel_settings(fitted, current, settings))


def _undated_laws(bundle: Bundle, observations: Sequence[Observation]) -> Iterator[Notice]:
    """A warning for each law that was tested on records which might be those of its own fit."""
    for observation in observations:
        fitted = provenance_of(bundle).experience.get(observation.use)
        if observation.experience is not None and (fitted is None or fitted.until is None):
            yield messages.undated_law(observation.use)
