"""The index page of a run, which is a dashboard. See docs/refit.md."""
