"""The sections of the report of a follow-up that a commentary may name. This is known before any work is done."""

SECTION_NAMES = ("method", "results", "drift", "warnings", "data")
