"""The sections that several reports have."""
