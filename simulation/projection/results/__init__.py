"""From the departures of each shard to the tables of a projection.

A shard is first reduced to sums (ledger.py, yearly_sums.py, winners.py, credited.py), which are kept apart for each
year of entry. calibration.py weights each year's entrants and adds them up. flows.py and tables.py make the tables.
"""
