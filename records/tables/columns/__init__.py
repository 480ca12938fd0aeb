"""What the columns of a side table must hold, and in which units."""
