"""The headers of tables of assumptions, and of the yearly flows of a scheme."""

from sojourn.records.cells.vocabulary.common import words

# The two labels serve only to find the header row of a side table. They are not fields, since a census has no bands.
LAST_RESORT: dict[str, tuple[str, ...]] = {
    "level": words("niveau, taux, niveau d'indemnisation, taux d'indemnisation, taux de prise en charge, quotité"),
    "until_day": words("jusqu'au jour, jusqu'au, jusqu'à, dernier jour, jour de fin"),
    "maturity": words("maturité (années), maturité (ans), maturité (mois), maturity (years), tenor, term, durée"),
    "age label": words(
        "tranche d'âge, tranches d'âge, tranche d'âges, classe d'âge, groupe d'âges, age band, age group, âge x, x, "
        "âge (x), âge (années), âge (ans), âge révolu, âge exact, âge atteint, âge atteint dans l'année, âge min"
    ),
    "service label": words(
        "ancienneté (années), ancienneté (ans), ancienneté (mois), années d'ancienneté, tranche d'ancienneté, "
        "ancienneté min, years of service"
    ),
}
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

# The lists below serve to read a header word by word, as "Taux de turnover cadres" must be. See
# records/tables/headings.py. Each entry is one word, and stands for its plural too.

# What a table runs along.
AGE = words("âge, x")
SERVICE = words("ancienneté, anc, service, présence, tenure")
MATURITY = words("maturité, maturity, maturities, échéance, terme, term, tenor, durée, duration, horizon")
YEAR = words("année, year, exercice, millésime")
# What may stand beside those, as in "Tranche d'âge" or "Âge atteint dans l'année".
AROUND_AN_AXIS = words(
    "tranche, classe, groupe, group, band, atteint, attained, révolu, révolue, exact, an, année, year, mois, month, "
    "entry, entrée, arrêt, survenance, invalidité, incapacité, "
    "salarié, entreprise, départ, retraite, acquise, requise, résiduelle, length, "
    "nombre, nb, borne, civile, calendar, trimestres, quarters, semestres, jours, days"
)
# The units of an axis other than years, by how many of them make a year. "Au jour du départ" names no unit.
PERIODS = {12: words("mois, month"), 4: words("trimestres, quarters"), 2: words("semestres"), 365: words("jours, days")}
LOWER_BOUND = words("min, mini, minimum, minimal, minimale, début, inf, inférieure, from, lower, partir")
UPPER_BOUND = words("max, maxi, maximum, maximal, maximale, fin, sup, supérieure, to, upper, jusqu")

# What a column measures, and what may stand beside that without changing it.
RATE = words("taux, tx, rate")
TURNOVER = words("turnover, turn, rotation, attrition, withdrawal, probabilité, probability, proba, qx, q")
AROUND_TURNOVER = words("over, sortie, démission, départ, personnel, exit, resignation")
PAY_GROWTH = words("augmentation, évolution, progression, revalorisation, croissance, hausse, growth, increase")
AROUND_PAY_GROWTH = words("salaire, salarial, salariale, rémunération, salary, pay, wage")
SPOT_RATE = words("zc, spot, yield, rendement")
AROUND_SPOT_RATE = words("actualisation, zéro, coupon, discount, intérêt, interest, actuariel, courbe, aa, iboxx")
DEATH_RATE = words("taux, qx, q, quotient, probabilité, probability, proba")
AROUND_DEATH_RATE = words("mortalité, mortality, décès, décéder, death, dying, quinquennal, quinquennaux, âge")
SURVIVORS = words("lx, survivant, survivor, survie, vivant")
AROUND_SURVIVORS = words("nombre, nb, number, âge, exact, naissance")
MONTHS_OF_PAY = words("mois, month, indemnité, droit, ifc, idr")
AROUND_MONTHS_OF_PAY = words(
    "nombre, nb, number, salaire, salary, pay, référence, départ, retraite, barème, carrière, fin"
)
# The headers of the paths of a scenario's [economy], beside its keys.
PATHS = {
    "prices": words("prix, inflation, ipc, cpi"),
    "index_point": words("point"),
    "wages": words("salaire, smpt"),
    "employment": words("emploi"),
    "contributors": words("cotisant"),
    "entrants": words("entrée, recrutement"),
    "interest": words("intérêt, rendement"),
}
AROUND_A_PATH = (*RATE, *PAY_GROWTH, *words("nombre, nb"))

# Words that say nothing of whom a column is for.
SMALL_WORDS = words("de, du, des, la, le, en, au, par, pour, dans, of, at, in, by, per, the")
EMPTY_WORDS = words(
    "annuel, annuelle, annual, yearly, retenu, hypothèse, table, sexe, sex, catégorie, category, csp, x"
)
EVERYBODY = words(
    "ensemble, total, totaux, tous, toutes, global, moyen, moyenne, mixte, unisexe, deux, all, both, average"
)
EVERYBODY_ELSE = words("autre, other")
GENERATION = words("g, gén, génération, cohorte, cohort")
REMARKS = words("note, remarque, remark, commentaire, comment, source, référence")
# A column whose header has one of these is neither a category nor a sex.
OTHER_QUANTITIES = (
    *words(
        "effectif, exposition, expo, exposure, exposé, headcount, population, nombre, nb, n, count, poids, weight, "
        "sortie, démission, départ, exit, décès, death, observé, observed, brut, raw, crude, lissé, ajusté, fitted, "
        "écart, erreur, error, std, ic, borne, min, max, lower, upper, facteur, factor, coefficient, forward, "
        "année, year, date, âge, ancienneté, service, salaire, salary, code, id, ligne, rang, version, scénario, "
        "observation, turnover, mortalité, cumulé"
    ),
    *REMARKS,
    *PAY_GROWTH,
)
# The other columns of a published life table, which follow from its rates.
LIFE_FUNCTIONS = words("ex, espérance, expectancy, dx, mx, ax, tx, px, openinterval")
# What a scale says where it gives nothing.
NOTHING = words("néant, aucun, aucune, rien, pas d'indemnité, aucune indemnité, nil")
