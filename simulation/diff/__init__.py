"""What changed from one bundle to another, and what it is worth."""
