"""The sections of the index page that a commentary may name. This is known before any work is done."""

SECTION_NAMES = ("changes", "laws", "decisions", "reports")
