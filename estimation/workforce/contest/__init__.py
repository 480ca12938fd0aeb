"""The contest between models for one law."""
