"""What `--help` says of the settings that several commands have."""

TABLE_MONTH = "Days in a month of a supplied table; 36 months end on day 1,095."
PILED_ENDS = "How to read end dates that pile up just before the extract; by default, as open where that is clear."
MATERIALITY = "Warn where another reading of the data changes the total by more than this share."
