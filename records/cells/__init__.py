"""What a cell holds: dates, numbers, yes or no, text and headers."""
