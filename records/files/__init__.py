"""File formats: delimited text, workbooks, Parquet, SAS and TOML."""
