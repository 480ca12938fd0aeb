"""The study file: its plan, run, check, reuse and reproduction."""
