"""Claims out of the rows of a management system, where each row is one stoppage."""
