"""What the readers of pension records say: their errors, their warnings, and their reasons for setting a row aside."""
