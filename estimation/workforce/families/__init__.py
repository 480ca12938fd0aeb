"""The families of models that compete for a law, and the corrections that apply to any of them."""
