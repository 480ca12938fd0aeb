"""The CNRACL, the scheme of territorial and hospital civil servants.

The rules are in routes.py (who may leave, and when), formula.py (the amount) and minimum.py (the minimum garanti).
cases.py applies them to a file of people, and scheme.py to simulated careers. Articles such as L13 are those of the
Code des pensions civiles et militaires de retraite, as cited in legislation/data.
"""
