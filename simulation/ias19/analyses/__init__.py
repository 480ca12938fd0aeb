"""Further calculations on a census that has been valued."""
