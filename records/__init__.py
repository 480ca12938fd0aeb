"""Reading and validating users' files."""

from sojourn.records.api import Table, read_table

__all__ = ["Table", "read_table"]
