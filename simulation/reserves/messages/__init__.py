"""The errors, warnings and notes of a reserve, in English and in French."""
