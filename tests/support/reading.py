"""The table that every format must give, and a short way to read one column."""

import pandas as pd
import pyreadstat

from sojourn.records import read_table

KINDS = {"claim_id": "text", "risk": "text", "start_date": "date", "daily_benefit": "number"}
EXPECTED = [["007", "NA", pd.Timestamp(2020, 3, 4), 1234.5], ["010", "Congé", pd.Timestamp(2005, 12, 31), 50.0]]


def column(write, kind, *cells, separator=";", **settings):
    """What is read of these cells, once the fixture `write` has saved them as the column x of claims.csv."""
    text = f"x{separator}y\n" + "".join(f'"{cell}"{separator}1\n' for cell in cells)
    return read_table(write(text), {"x": kind}, **settings).rows["x"].tolist()


def saved(folder, kind, **columns):
    """These columns as a DataFrame, or in a file of this extension."""
    frame = pd.DataFrame(columns)
    if kind == "frame":
        return frame
    path = folder / f"dates.{kind}"
    if kind == "xpt":
        pyreadstat.write_xport(frame, str(path))
    elif kind == "xlsx":
        frame.to_excel(path, index=False)
    elif kind == "parquet":
        frame.to_parquet(path)
    else:
        frame.assign(row=1).to_csv(path, sep=";", index=False)
    return path


def dates_of(source, *names, **settings):
    """What `read_table` makes of these columns of dates, or of the column x."""
    return read_table(source, dict.fromkeys(names or ["x"], "date"), **settings)


def days(table, name="x"):
    """A column of dates in ISO form, with "" where there is none."""
    return ["" if pd.isna(day) else day.date().isoformat() for day in table.rows[name]]


def said(table):
    """The codes of all the notices of a result, notes included."""
    return {notice.code for notice in table._notices}
