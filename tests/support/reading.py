"""The table that every format must give."""

import pandas as pd

KINDS = {"claim_id": "text", "risk": "text", "start_date": "date", "daily_benefit": "number"}


EXPECTED = [["007", "NA", pd.Timestamp(2020, 3, 4), 1234.5], ["010", "Congé", pd.Timestamp(2005, 12, 31), 50.0]]
