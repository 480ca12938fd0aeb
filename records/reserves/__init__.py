"""The files that a reserve reads beside its open claims: benefit levels, and past payments."""
