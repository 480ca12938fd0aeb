"""Actual and expected outcomes of each kind of law, on the records that came after its fit."""
