"""What is said of any file that is read, in English and French."""
