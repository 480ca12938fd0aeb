"""A maintenance law against the exits that came after its fit. See docs/refit.md."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.durations import DurationLaw
from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.common.groupings import in_bands
from sojourn.common.segments import segment_name
from sojourn.estimation.follow_up import messages
from sojourn.estimation.follow_up.observing.observation import (
    ALL,
    GroupKey,
    Observation,
    Observations,
    fitted_experience,
    withheld_groups,
)
from sojourn.estimation.groups import SUMS
from sojourn.estimation.maintenance.expected_exits import exits_by_band
from sojourn.estimation.maintenance.recorded_experience import claims_experience
from sojourn.records.claims.messages.extracts import NoClaimsError
from sojourn.records.claims.reading import Claims, read_claims
from sojourn.records.claims.spells import Spells
from sojourn.records.files.sources import Source, Sources
from sojourn.settings.maintenance import MaintenanceSettings

_USE = "maintenance"
# A complete extract of this many claims is sure to have some that are open, and some that began before the window.
_MANY_CLAIMS = 500


def observe_claims(bundle: Bundle, sources: Sequence[Source], settings: MaintenanceSettings) -> Observations:
    """Count the exits on the days after the fit's last, and those that the retained law expects.

    A claim that was open at the end of the fit enters at the seniority that it had then. A file of durations has no
    dates, so all of it is taken as new if the fit had none either. Otherwise it is refused.
    """
    law = bundle.laws[provenance_of(bundle).retained[_USE]]
    assert isinstance(law, DurationLaw)
    fitted = fitted_experience(bundle, _USE)
    fitted_until = None if fitted.until is None else to_date(fitted.until)
    first_new_day = None if fitted_until is None else fitted_until + timedelta(days=1)

    claims = _new_claims(sources, settings, first_new_day, with_causes=_has_passages(law))
    if claims is None:
        return Observations([Observation(_USE, obstacle=messages.nothing_after(fitted_until))])

    if fitted_until is None:
        obstacle = _same_file_as_the_fit(claims, bundle)
    else:
        obstacle = _incomplete_extract(claims, fitted_until)
    if obstacle is None:
        observation = _observation(law, claims, fitted.baseline, first_new_day)
    else:
        observation = Observation(_USE, obstacle=obstacle)
    return Observations([observation], [claims.audit], claims.notices)


def _has_passages(law: DurationLaw) -> bool:
    return any(curve.passage is not None for curve in law.curves.values())


def _new_claims(
    source: Sources, settings: MaintenanceSettings, first_new_day: date | None, with_causes: bool
) -> Claims | None:
    """The claims as they are observed from this day on; None if none is."""
    if first_new_day is not None and settings.observed_to is not None and settings.observed_to < first_new_day:
        return None
    window = settings.model_copy(update={"observed_from": first_new_day, "causes": with_causes})
    try:
        return read_claims(source, window, resumed=True)
    except NoClaimsError:
        return None
    except InputError as error:
        if error.code == "durations-have-no-dates":
            # The reader would tell the user to remove --observed-from, which the user never gave.
            raise messages.new_claims_are_durations() from None
        raise


def _same_file_as_the_fit(claims: Claims, bundle: Bundle) -> messages.Reason | None:
    """Without dates, only its digest can show that a file is not new."""
    fitted_digests = {source.sha256 for source in provenance_of(bundle).inputs}
    return messages.SAME_CLAIMS_AS_THE_FIT if claims.audit.sha256 in fitted_digests else None


def _incomplete_extract(claims: Claims, fitted_until: date) -> messages.Reason | None:
    """Why these claims would give a false gap, if they would. An extract without its long claims has too many exits."""
    spells = claims.spells
    if not spells.event.any():
        return messages.nothing_after(fitted_until)
    if len(spells) < _MANY_CLAIMS:
        return None
    if spells.event.all():
        return messages.NO_OPEN_CLAIM
    if not spells.traits["earlier"].any():
        return messages.no_claim_carried_over(fitted_until + timedelta(days=1))
    return None


def _observation(
    law: DurationLaw, claims: Claims, baseline: Mapping[str, float], first_new_day: date | None
) -> Observation:
    """Exits by segment and band of seniority, and the passages into invalidity apart if the law has them.

    With n claims at risk on a day of seniority, and q the law's chance of an exit on that day, a band has

        exposure = Σ n, in days        expected = b × Σ n q        variance = b × Σ n q (1 − q)

    Claims count for their weight. b is the band's `baseline`: (actual exits + 1) / (expected exits + 1) on the law's
    own data, if its method does not give those exits back, and else 1. Passages have the same sums over all the bands,
    with their own q and without b.

    `unscored_share` is the weighted share of the claims that are in a segment for which the law has no curve.
    """
    cells = exits_by_band(law, claims)
    method_bias = cells["seniority"].map(baseline).fillna(1)
    cells["expected"] = cells["expected"] * method_bias
    cells["variance"] = cells["variance"] * method_bias

    by_cause = None
    if _has_passages(law):
        passages = exits_by_band(law, claims, passages=True)[SUMS].sum()
        by_cause = pd.DataFrame([passages], index=["invalidity"])

    unknown_segments = [code for code, segment in enumerate(claims.segments) if segment not in law.curves]
    is_unscored = np.isin(claims.spells.traits["segment"], unknown_segments)
    return Observation(
        use=_USE,
        period="" if first_new_day is None else f"{first_new_day} – {claims.observed_to}",
        days=(first_new_day, claims.observed_to) if first_new_day and claims.observed_to else None,
        cells=cells,
        by_cause=by_cause,
        experience=claims_experience(claims),
        unscored_share=np.average(is_unscored, weights=claims.spells.weight),
        unknown_values=[("segment", str(segment_name(claims.segments[code]))) for code in unknown_segments],
        withheld=_withheld(law, claims),
    )


def _withheld(law: DurationLaw, claims: Claims) -> set[GroupKey]:
    """The segments of too few claims, with all their bands of seniority; and the bands that too few claims reach."""
    scored = {str(segment_name(name)): spells for name, spells in claims.by_segment().items() if name in law.curves}
    sizes = pd.Series({name: spells.weight.sum() for name, spells in scored.items()}, dtype=float)
    hidden = withheld_groups(ALL, pd.Series({ALL: sizes.sum()})) | withheld_groups("segment", sizes)
    for name, spells in scored.items():
        bands = _claims_by_band(spells).rename(lambda band, name=name: f"{name}, {band} d")
        if ("segment", name) in hidden:
            hidden |= {("seniority", band) for band in bands.index}
        else:
            hidden |= withheld_groups("seniority", bands)
    return hidden


def _claims_by_band(spells: Spells) -> pd.Series:
    """How many claims are at risk on some day of each band of seniority."""
    first = in_bands("seniority", np.minimum(np.floor(spells.entry) + 1.0, spells.exit))
    last = in_bands("seniority", spells.exit.astype(float))
    sizes = {}
    for code, band in enumerate(last.categories):
        sizes[band] = spells.weight[(first.codes <= code) & (code <= last.codes)].sum()
    return pd.Series(sizes)
