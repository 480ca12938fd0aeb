"""Tiny files of claims, and what their readers make of them, with no fit and no valuation."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from sojourn.records.claims.open_claims import read_open_claims
from sojourn.records.claims.reading import read_claims
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reserves import ReserveSettings
from support.remedies import remedy_for

START = pd.Timestamp("2024-01-01")


def as_result(read):
    """What a reader returns, with its notices where `codes` and `cured` look for them."""
    return SimpleNamespace(**vars(read), _notices=read.notices)


def claims_read(claims, **settings):
    return as_result(read_claims(claims, MaintenanceSettings.parse(settings)))


def open_claims_read(claims, by=(), known=((),), **settings):
    settings = ReserveSettings.parse({"date": "2025-12-31", "rate": 0, **settings})
    return as_result(read_open_claims(claims, by, known, settings, needs={}))


def dated_claims(lengths, deductible=None):
    """Closed claims that begin on START and last so many days."""
    ends = START + pd.to_timedelta(np.array(lengths) - 1, "D")
    claims = pd.DataFrame({"claim_id": range(len(lengths)), "start_date": START, "end_date": ends})
    if deductible is not None:
        claims["paid_from"] = START + pd.to_timedelta(deductible, "D")
    return claims


def case(code, *values):
    """A row of a table of remedies, which begins with the code of its message."""
    return pytest.param(code, *values, marks=remedy_for(code), id=code)
