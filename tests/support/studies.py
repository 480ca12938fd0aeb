"""A small study of claims and employees, and its files."""

from pathlib import Path

from sojourn.fixtures import synthetic_census

CLAIMS = "risk,entry,exit,event\nAT,0,40,1\nAT,0,70,1\n"


STUDY = """
[maintenance]
file = "claims.csv"
by = ["risk"]
[reserve]
file = "open.csv"
date = 2025-12-31
rate = 0
[workforce]
file = "census.csv"
models = ["classical"]
[value]
file = "census.csv"
basis = "basis.toml"
"""


BASIS = """valuation_date = 2025-12-31
discount_rate = 0.03
salary_growth = 0.02
turnover = "out/laws.bundle"
mortality = "life.csv"
retirement_age = 64
scale = "metallurgie"
"""


def write_study(write):
    write(CLAIMS)
    write("claim_id,start_date,daily_benefit,risk\n1,2025-12-22,10,AT\n", "open.csv")
    write(synthetic_census(150).query("year > 2020").to_csv(index=False), "census.csv")
    write("age,rate\n0,0.001\n100,1\n", "life.csv")
    write(BASIS, "basis.toml")
    write(STUDY, "study.toml")


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text("utf-8").replace(old, new), "utf-8")
