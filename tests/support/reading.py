"""The table that every format must give, and a short way to read one column."""

import pandas as pd

from sojourn.records import read_table

KINDS = {"claim_id": "text", "risk": "text", "start_date": "date", "daily_benefit": "number"}
EXPECTED = [["007", "NA", pd.Timestamp(2020, 3, 4), 1234.5], ["010", "Congé", pd.Timestamp(2005, 12, 31), 50.0]]


def column(write, kind, *cells, separator=";", **settings):
    """What is read of these cells, once the fixture `write` has saved them as the column x of claims.csv."""
    text = f"x{separator}y\n" + "".join(f'"{cell}"{separator}1\n' for cell in cells)
    return read_table(write(text), {"x": kind}, **settings).rows["x"].tolist()
