"""The yearly follow-up: last year's laws against this year's records. See docs/refit.md.

Each fit's `recorded_experience.py` records what a law was fitted on. A year later, `review.py` calls these in order:

    rereading.py        the settings with which the new records are read
    observing/          actual and expected outcomes, for each kind of record
    gaps.py, drift.py   the two tests
    advice.py           keep, refit or untested
    names.py            what a reader calls the variables and the groups
"""
