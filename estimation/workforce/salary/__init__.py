"""What is particular to salaries: the general level of pay rises, and the checks over many years."""
