"""A document as a Word file. Nothing here is imported unless Word is asked for."""
