"""Claims: extracts to fit laws on, and the open claims to reserve for."""
