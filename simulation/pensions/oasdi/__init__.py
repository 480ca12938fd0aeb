"""US Social Security: old-age and survivors insurance.

The rules are in formula.py (the worker's benefit), family.py (spouses, children and survivors) and withholding.py.
cases.py applies them to a file of earnings, and scheme.py to simulated careers.

The AIME is the average indexed monthly earnings. The PIA, or primary insurance amount, is the monthly benefit at the
full retirement age. The COLA is the yearly cost-of-living adjustment. Sections are those of title 42 of the US Code.
"""
