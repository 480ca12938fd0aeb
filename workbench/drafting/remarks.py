"""The comments of a drafted study and of its basis, in English and in French."""

from collections.abc import Mapping, Sequence
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.phrases import Phrase, Text, joined

# The study as a whole.

HEAD_OF_STUDY = (
    Phrase(
        "A study drafted by `sojourn init`. Each key is a flag of the step's command, with underscores.",
        "Une étude rédigée par `sojourn init`. Chaque clé est une option de la commande de l'étape, avec des _.",
    ),
    Phrase(
        "Paths are relative to this file. Read the lines marked CHECK, then:",
        "Les chemins sont relatifs à ce fichier. Relisez les lignes marquées CHECK, puis :",
    ),
)
PARENT = Phrase("follow it up, and price the change", "en faire le suivi, et chiffrer le changement")
KEEP = Phrase("take these laws from the parent", "reprendre ces lois du parent")
FORMATS = Phrase('and "pdf", "docx", "xlsx"', 'et "pdf", "docx", "xlsx"')
LANGUAGES = Phrase('"en" or "fr"', '"en" ou "fr"')
FILL_IN = Phrase(
    "fill in what is missing, then remove the first # of each line.",
    "complétez ce qui manque, puis retirez le premier # de chaque ligne.",
)


NOTHING_TO_RUN = Phrase(
    "these files allow no step as they stand, so the study cannot run yet.",
    "ces fichiers ne permettent aucune étape en l'état : l'étude ne peut pas encore tourner.",
)


def table_unused(file: str, kind: Text, place: Text) -> Phrase:
    return Phrase(
        "{file} holds {kind}, and is not used. To use it, name it {place}.",
        "{file} contient {kind}, et n'est pas utilisé. Pour l'utiliser, indiquez-le {place}.",
        file=file,
        kind=kind,
        place=place,
    )


def sheets_unused(sheets: Sequence[str]) -> Phrase:
    return Phrase(
        "these sheets were not recognised, and are not used: {sheets}",
        "ces feuilles n'ont pas été reconnues, et sont ignorées : {sheets}",
        sheets=list(sheets),
    )


def taken_for(kind: Text) -> Phrase:
    return Phrase("taken for {kind}", "interprété comme {kind}", kind=kind)


def step_left_out(step: str, why: Text) -> Phrase:
    return Phrase("there is no [{step}]. {why}", "il n'y a pas de [{step}]. {why}", step=step, why=why)


def refused(error: InputError) -> Phrase:
    return Phrase("this step cannot run yet. {why}", "cette étape ne peut pas encore tourner. {why}", why=error.text)


# Any file.

NOT_READ = Phrase("not read, unless you remove the first #", "non lue, sauf si vous retirez le premier #")
NOT_SETTLED = {
    "date_order": Phrase('a guess: the day comes first; or "mdy"', 'supposé : le jour vient en premier ; ou "mdy"'),
    "century_start": Phrase(
        "a guess: years of two digits fall in the hundred years from this one",
        "supposé : les années à deux chiffres tombent dans les cent ans à partir de celle-ci",
    ),
    "date_origin": Phrase(
        'a guess: dates are day numbers of Excel; or "excel-1904", "sas"',
        'supposé : les dates sont des numéros de jour d\'Excel ; ou "excel-1904", "sas"',
    ),
    "time_zone": Phrase(
        "a guess: whose calendar gives the day of an instant",
        "supposé : le fuseau qui donne le jour d'un instant",
    ),
    "decimal": Phrase(
        'a guess: 1.234 has three decimals, and 1,234 has none; or "comma"',
        'supposé : 1.234 a trois décimales, et 1,234 n\'en a pas ; ou "comma"',
    ),
    "frequency": Phrase(
        'a guess: the length of a period; or "quarter", "month"',
        'supposé : la durée d\'une période ; ou "quarter", "month"',
    ),
}
_MEANING_OF_COLUMN = {
    "monthly_salary": Phrase(
        "pay is taken to be monthly, and is multiplied by the months paid",
        "le salaire est supposé mensuel, et multiplié par le nombre de mois payés",
    ),
    "salary_months": Phrase("the months paid in a year", "le nombre de mois payés dans l'année"),
}


def description(files: Sequence[str], kind: Text, columns: Sequence[str]) -> Phrase:
    return Phrase(
        "{files}: {kind}. Columns: {columns}.",
        "{files} : {kind}. Colonnes : {columns}.",
        files=list(files),
        kind=kind,
        columns=list(columns),
    )


def other_columns(headers: Sequence[str]) -> Phrase:
    return Phrase("Other columns: {headers}.", "Autres colonnes : {headers}.", headers=list(headers))


def guessed_column(name: str, rivals: Sequence[str]) -> Phrase:
    if rivals:
        return Phrase("a guess; or {rivals}", "supposé ; ou {rivals}", rivals=quoted(rivals))
    return _MEANING_OF_COLUMN.get(name, Phrase("a guess", "supposé"))


def choose_among(headers: Sequence[str]) -> Phrase:
    return Phrase(
        "choose among {headers}, and remove the first #",
        "choisissez parmi {headers}, et retirez le premier #",
        headers=quoted(headers),
    )


def every_sheet(sheets: Sequence[str]) -> Phrase:
    return Phrase(
        "these sheets are read as one table: {sheets}",
        "ces feuilles sont lues comme une seule table : {sheets}",
        sheets=quoted(sheets),
    )


def hidden_rows(count: int) -> Phrase:
    return Phrase(
        '{n:hidden row is|hidden rows are} read; "skip" leaves them out',
        '{n:ligne masquée est lue|lignes masquées sont lues} ; "skip" les écarte',
        n=count,
    )


def one_file_only(left_out: Sequence[str]) -> Phrase:
    return Phrase(
        "this step takes one file, so these are left out: {files}",
        "cette étape lit un seul fichier, et ceux-ci sont donc écartés : {files}",
        files=list(left_out),
    )


def as_above(step: str) -> Phrase:
    return Phrase(
        "The columns and the spellings that [{step}] gives hold here too.",
        "Les colonnes et les conventions d'écriture de [{step}] valent ici aussi.",
        step=step,
    )


# Censuses.

SALARY_MONTHS = Phrase(
    "the months paid in a year, which the file does not give; 13 with a thirteenth month",
    "le nombre de mois payés dans l'année, que le fichier ne donne pas ; 13 avec un treizième mois",
)
CLOSING_MONTH = Phrase("the month in which each census is dated", "le mois dont chaque effectif est daté")
ALL_LEAVERS = Phrase(
    "the file gives no reason, so every leaver counts as turnover, even one who retires",
    "le fichier ne donne pas de motif : tout départ compte dans le turnover, même à la retraite",
)
COVARIATES = Phrase("other columns that the laws may use", "d'autres colonnes que les lois peuvent utiliser")
MODELS = Phrase(
    "by default, trees, forests and boosting compete too", "par défaut, arbres, forêts et boosting concourent aussi"
)
NEEDS_OF_LAW = {
    "turnover": Phrase("The files show no resignation.", "Les fichiers ne montrent aucune démission."),
    "salary": Phrase(
        "The files show no change of pay from one year to the next.",
        "Les fichiers ne montrent aucune évolution de salaire d'une année à l'autre.",
    ),
    "promotion": Phrase(
        "The files show no move to a higher category, or need column.category to say where the category is.",
        "Les fichiers ne montrent aucun passage de catégorie, ou il faut column.category pour dire où elle se trouve.",
    ),
}


WITHOUT_LEAVERS = Phrase("without those who are marked as gone", "sans ceux qui sont notés comme partis")
UNDATED_IS_VALUED = Phrase(
    "this file states no year, and is taken to be later than the dated censuses; if it is not, name the last of those",
    "ce fichier n'est pas daté, et est supposé plus récent que les effectifs datés ; sinon, nommez le dernier",
)


def may_have_left(conditions: Sequence[str]) -> Phrase:
    return Phrase(
        "those who are marked as gone are valued. If they left before the valuation date, add {conditions} to where",
        "ceux qui sont notés comme partis sont évalués. S'ils sont partis avant la date d'évaluation, ajoutez "
        "{conditions} à where",
        conditions=[f'"{condition}"' for condition in conditions],
    )


def not_valued(files: Sequence[str]) -> Phrase:
    return Phrase(
        "taken for a register or a list of leavers, and not valued: {files}",
        "interprété comme un registre ou une liste de sortis, et non évalué : {files}",
        files=list(files),
    )


def full_time(header: str) -> Phrase:
    return Phrase(
        "'{header}' is taken for full-time pay, and not for what a part-timer is paid",
        "'{header}' est lu comme un salaire équivalent temps plein, et non comme le salaire versé",
        header=header,
    )


def permanent_only(temporary: Sequence[str]) -> Phrase:
    text = Phrase("permanent contracts only", "les seuls contrats à durée indéterminée")
    if temporary:
        text = joined(text, Phrase("without {kinds}", "sans {kinds}", kinds=quoted(temporary)), between=", ")
    return joined(text, Phrase("[] keeps everybody", "[] retient tous les salariés"), between=". ")


def no_contracts(header: str) -> Phrase:
    return Phrase(
        "'{header}' shows no permanent contract here, so everybody is kept",
        "'{header}' ne montre ici aucun contrat à durée indéterminée : tous les salariés sont retenus",
        header=header,
    )


def exit_reasons(reasons: Sequence[str]) -> Phrase:
    return Phrase(
        "the resignations, among {reasons}", "les démissions, parmi {reasons}", reasons=quoted(reasons, len(reasons))
    )


def _by_law(reasons: Mapping[str, Text]) -> Phrase:
    return joined(*(Phrase("{law}: {why}", "{law} : {why}", law=law, why=why) for law, why in reasons.items()))


def laws_left_out(reasons: Mapping[str, Text]) -> Phrase:
    return joined(Phrase("the others cannot be fitted.", "les autres ne peuvent pas être ajustées."), _by_law(reasons))


def no_law(reasons: Mapping[str, Text]) -> Phrase:
    return joined(Phrase("No law can be fitted.", "Aucune loi ne peut être ajustée."), _by_law(reasons))


# The basis.

HEAD_OF_BASIS = Phrase(
    "The basis of a valuation, drafted by `sojourn init`. Paths are relative to this file.",
    "Hypothèses d'une évaluation, rédigées par `sojourn init`. Les chemins sont relatifs à ce fichier.",
)
FIRST_BASIS = Phrase("its own lines marked CHECK are to be read too", "ses lignes marquées CHECK sont à relire aussi")
SYNTHETIC = Phrase(
    "labels the results as illustrative; remove it once every figure is yours",
    "signale les résultats comme fictifs ; à retirer quand tous les chiffres sont les vôtres",
)
DATE_OF_CENSUS = Phrase("the close of the last census", "la clôture du dernier effectif")
DATE_OF_LATEST_HIRE = Phrase(
    "a guess from the latest hires and exits, as the census has no date",
    "supposé d'après les dernières entrées et sorties, car l'effectif n'est pas daté",
)
LAST_YEAR_END = Phrase(
    "a guess: the close of last year, as the census has no date",
    "supposé : la clôture de l'an dernier, car l'effectif n'est pas daté",
)
PENSION_PLAN_NEEDED = Phrase(
    "the census has former employees, so the valuation cannot run until their plan is written here, as [[annuity]]",
    "l'effectif compte d'anciens salariés : l'évaluation ne tournera qu'une fois leur régime écrit ici, en [[annuity]]",
)
NO_PROMOTION = Phrase("the study fits no law of promotion", "l'étude n'ajuste pas de loi de promotion")
NO_SEX = Phrase(
    'illustrative: nobody dies, since "TH-TF-00-02" needs the sex, which the census lacks; or a file',
    "à titre d'exemple : aucun décès, car \"TH-TF-00-02\" demande le sexe, absent de l'effectif ; ou un fichier",
)
_RATE_OR_TABLE = Phrase("a yearly rate, or a file of age, rate", "un taux annuel, ou un fichier de age, rate")
# What each key of a basis may hold.
CHOICES = {
    "discount_rate": Phrase("a rate, or a file of maturity, rate", "un taux, ou un fichier de maturity, rate"),
    "discount_source": Phrase(
        "for the report: the index or the curve, its date and its maturity",
        "pour le rapport : l'indice ou la courbe, sa date et sa maturité",
    ),
    "salary_growth": _RATE_OR_TABLE,
    "turnover": _RATE_OR_TABLE,
    "mortality": Phrase('"TH-TF-00-02", "none", or a file', '"TH-TF-00-02", "none", ou un fichier'),
    "retirement_age": Phrase('an age, or "full-rate"', 'un âge, ou "full-rate"'),
    "scale": Phrase(
        '"legal", "syntec", "metallurgie", or a file of service, months',
        '"legal", "syntec", "metallurgie", ou un fichier de service, months',
    ),
    "employer_charges": Phrase("a share of the indemnity", "une part de l'indemnité"),
    "attribution": Phrase('"service", "accrual" or "ifric-2021"', '"service", "accrual" ou "ifric-2021"'),
}


def illustrative(choices: Phrase) -> Phrase:
    return Phrase("illustrative; give {choices}", "à titre d'exemple ; donnez {choices}", choices=choices)


def own_law(choices: Phrase) -> Phrase:
    return Phrase(
        "the law that the study fits; or {choices}", "la loi ajustée par l'étude ; ou {choices}", choices=choices
    )


def new_levels(values: Sequence[str]) -> Phrase:
    return Phrase(
        "stands for {values}, on which no law is fitted",
        "remplace {values}, faute de loi ajustée",
        values=quoted(values),
    )


def basis_of_another_year(day: date, year: int) -> Phrase:
    return Phrase(
        "the date of the basis is {day}, and the census is of {year}",
        "la date d'arrêté est le {day}, et l'effectif est de {year}",
        day=day,
        year=str(year),
    )


# Claims, careers and flows.

BY = Phrase("one law for each value of these columns", "une loi pour chaque valeur de ces colonnes")
STOPPAGES = Phrase("rows are stoppages, to be joined into claims", "les lignes sont des arrêts, à réunir en sinistres")
OBSERVED_TO = Phrase(
    "the day of the extract; this is its latest date", "le jour de l'extraction ; c'est sa dernière date"
)
DOSSIER = Phrase(
    "graduate the laws, and write the certification dossier", "lisser les lois, et écrire le dossier de certification"
)
STILL_OPEN = Phrase("these exit reasons mean still open", "ces motifs de sortie désignent un sinistre en cours")
RESERVE_DATE = Phrase(
    "a guess: the end of the month of the latest claim", "supposé : la fin du mois du dernier sinistre"
)
NO_DISCOUNT = Phrase("illustrative: no discount", "à titre d'exemple : sans actualisation")
SHIPPED_GRIDS = Phrase(
    "the shipped pay grids are mostly illustrative", "les grilles fournies sont pour la plupart des exemples"
)
TERMS = Phrase("the covariates of each logit", "les covariables de chaque logit")
NO_RESERVE = Phrase("illustrative: no reserve at the start", "à titre d'exemple : aucune réserve au départ")
NO_INTEREST = Phrase("illustrative: no interest", "à titre d'exemple : aucun intérêt")


def unread_open_word(header: str, word: str) -> Phrase:
    return Phrase(
        "{header} holds '{word}', and is not read. Such claims count as closed if they have an end date",
        "{header} contient '{word}', et n'est pas lue. Ces sinistres comptent comme clos s'ils ont une date de fin",
        header=header,
        word=word,
    )
