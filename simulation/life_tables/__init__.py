"""Life tables, and other yearly rates by age."""
