"""What a cell holds: dates, numbers, text and headers."""
