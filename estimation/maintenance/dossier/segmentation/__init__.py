"""How the claims should be split: which factors matter, and which segments could merge."""
