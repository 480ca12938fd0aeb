"""The currency that the amounts of a basis are taken to be in, unless whoever signs names another."""

from sojourn.settings.ias19_basis import Basis


def currency_of_basis(basis: Basis) -> str:
    """The plans that have a formula are those of the US federal government."""
    return "USD" if any(plan.formula for plan in basis.annuity) else "EUR"
