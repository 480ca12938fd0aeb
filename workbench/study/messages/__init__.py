"""The warnings and errors of a study, and what its commands print."""
