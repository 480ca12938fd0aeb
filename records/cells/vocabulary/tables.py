"""The headers of tables of assumptions, and of the yearly flows of a scheme."""

from sojourn.records.cells.vocabulary.common import words

LAST_RESORT: dict[str, tuple[str, ...]] = {}
HEADERS: dict[str, tuple[str, ...]] = {
    # The yearly flows of a scheme.
    "payroll": words("masse salariale, assiette"),
    "contributions": words("cotisations"),
    "pensions": words("prestations, benefits"),
    "other_income": words("autres recettes, autres produits"),
    "expenses": words("frais, frais gestion"),
    "contributors": words("cotisants"),
    "retirees": words("retraités, pensionnés"),
    "interest": words("taux intérêt, rendement"),
    # Tables of assumptions.
    "rate": words("taux, qx, q"),
    "survivors": words("survivants, lx"),
    "maturity": words("maturité, échéance, terme"),
    "months": words("mois, nombre mois, nb mois, droits"),
    "per_year": words("par an, par année, mois par an, mois par année"),
}
