"""The headers and the words that many kinds of file have."""


def words(text: str) -> tuple[str, ...]:
    """A list is written as one text with commas, which is easier to read and to extend than as many texts."""
    return tuple(word.strip() for word in text.split(","))


LAST_RESORT: dict[str, tuple[str, ...]] = {
    "sex": words("civilité, H/F, F/H, M/F, code sexe, sexe salarié, sexe assuré"),
    "category": words(
        "catégorie professionnelle, catégorie socioprofessionnelle, statut professionnel, statut catégoriel, code csp,"
        "libellé csp, cat"
    ),
}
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
    "M": words("M, H, male, man, men, homme, hommes, masculin, monsieur, messieurs, Mr, Mister, males, masc, 1"),
    "F": words(
        "F, W, female, woman, women, femme, femmes, féminin, madame, mesdames, Mme,"
        "Mlle, Melle, mademoiselle, Mrs, Ms, Miss, females, fém, 2"
    ),
}
# A header with one of these words is that of a column which tells who somebody is, or what they earn.
ALWAYS_PERSONAL_WORDS = words("prénom, patronyme, surname, matricule, nir, sécu, ss, ssn, salaire, salary")
# So is one with any of the first words, unless it has one of the second.
PERSONAL_WORDS = words("nom, name, id, identifiant, identifier, insee, email, mail, courriel, badge, dossier")
IMPERSONAL_WORDS = words(
    "société, entreprise, entité, établissement, filiale, employeur, collectivité, site, service, contrat, régime, "
    "catégorie, grade, risque, type, statut, état, company, employer, plan, status, commune"
)
