"""The headers and the words that many kinds of file have."""


def words(text: str) -> tuple[str, ...]:
    """A list is written as one text with commas, which is easier to read and to extend than as many texts."""
    return tuple(word.strip() for word in text.split(","))


HEADERS: dict[str, tuple[str, ...]] = {
    "risk": words("risque, type risque, code risque"),
    "employer": words("employeur, collectivité, type collectivité"),
    "sex": words("sexe, genre, gender"),
    "category": words("catégorie, csp, collège"),
    "synthetic": (),
}

YES = words("1, true, vrai, yes, oui, y, o, t, v, x")
NO = words("0, false, faux, no, non, n, f")
# 1 and 2 are the codes of the French national identity number.
SEXES = {
    "M": words("M, H, male, man, men, homme, hommes, masculin, monsieur, Mr, 1"),
    "F": words("F, W, female, woman, women, femme, femmes, féminin, madame, Mme, 2"),
}
