"""Reading and validating users' files.

`files` opens each format as a grid of text, and `cells` reads that text as dates, numbers and labels. `reader` joins
the two, and accounts for every row. Each of the other folders reads one kind of record with it.
"""

from sojourn.records.api import Table, read_table

__all__ = ["Table", "read_table"]
