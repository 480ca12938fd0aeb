"""The long-term projection of a scheme: careers, retirements, deaths and yearly flows, under a scenario and reforms.

projection.py follows the whole path. inputs.py reads the scenario, variants.py makes a variant of it for each reform,
and shards.py cuts the people into blocks. For each block, simulating.py draws careers and deaths (people/), finds each
departure (departures.py) and adds up the flows (results/). The rules of each scheme are in simulation/pensions.
"""
