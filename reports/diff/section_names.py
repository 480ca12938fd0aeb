"""The sections of the report on two bundles that a commentary may name. This is known before any work is done."""

SECTION_NAMES = ("laws", "results", "method", "warnings")
