"""Side tables: rates by age, curves and tables in the BCAC layout."""
