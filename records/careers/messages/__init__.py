"""What the readers of careers say, in English and in French."""
