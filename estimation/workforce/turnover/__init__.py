"""What is particular to turnover: which exits count, the oldest ages, and the other exits."""
