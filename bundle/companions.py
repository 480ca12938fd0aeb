"""What a fit stores beside its laws, so that a valuation can price other readings of the data.

A companion is stored like a law, and moves between bundles with the use that its name starts with. It is not among
`Bundle.laws`, which holds only what a user may choose to value with.
"""

PAY_LEVELS = "salary.levels"
OTHER_EXITS = "turnover.other-exits"
CLOSURE_DELAY = "maintenance.closures"
TREND = "maintenance.trend"
NAMES = (PAY_LEVELS, OTHER_EXITS, CLOSURE_DELAY, TREND)
# This one is a law like any other: the retained one, weighted to recent years.
RECENT_LAW = "maintenance.recent"
