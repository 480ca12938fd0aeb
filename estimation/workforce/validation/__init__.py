"""How a model is judged on rows that it was not fitted on."""
