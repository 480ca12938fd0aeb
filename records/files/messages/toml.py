"""What is said of a TOML file that cannot be read."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text, joined

_TOML_KINDS_IN_FRENCH = {"study": "d'étude", "basis": "d'hypothèses", "scenario": "de scénario"}
_LONGEST_LINE = 300

# The rules that a line may break. Each is read after "basis.toml, line 3:".
STRAIGHT_QUOTES = Phrase(
    'quotes are straight ones ("), and not the curly quotes or guillemets of a word processor',
    "les guillemets sont droits (\"), et non ceux d'un traitement de texte",
)
PLAIN_SPACES = Phrase(
    "it has a no-break space or an invisible character, where only a plain space is allowed",
    "elle contient une espace insécable ou un caractère invisible, là où seule une espace simple est admise",
)
HASH_FOR_COMMENTS = Phrase("a comment begins with #", "un commentaire commence par #")
EQUALS_SIGN = Phrase("a key is followed by =, and not by a colon", "une clé est suivie de =, et non d'un deux-points")
PAIRED_QUOTES = Phrase("a quote is left unclosed", "un guillemet n'est pas refermé")
FORWARD_SLASHES = Phrase(
    "a backslash (\\) in a path must be written /",
    "une barre oblique inverse (\\) dans un chemin doit s'écrire /",
)
QUOTED_KEYS = Phrase(
    "a key with an accent, a space or a sign needs quotes",
    "une clé qui contient un accent, une espace ou un signe s'écrit entre guillemets",
)
ENGLISH_NAMES = Phrase(
    "tables and settings have English names, with no accent",
    "les tables et les paramètres ont des noms anglais, sans accent",
)
KEYS_WITH_UNDERSCORES = Phrase(
    "the name of a setting has _ between its words", "le nom d'un paramètre a des _ entre ses mots"
)
COMMAS_BETWEEN_ITEMS = Phrase(
    "a comma goes between the items of a list, and no semicolon or comma goes after a value",
    "une virgule sépare les éléments d'une liste, et ni point-virgule ni virgule ne suit une valeur",
)
LISTS_IN_BRACKETS = Phrase("a list goes in square brackets", "une liste s'écrit entre crochets")
PAIRED_BRACKETS = Phrase("a bracket is left unclosed", "un crochet ou une accolade n'est pas refermé")
ISO_DATES = Phrase(
    "a date is written YYYY-MM-DD, in the order year, month, day",
    "une date s'écrit AAAA-MM-JJ, dans l'ordre année, mois, jour",
)
DECIMAL_POINT = Phrase(
    "a number has a decimal point, and not a comma", "un nombre s'écrit avec un point décimal, et non une virgule"
)
POINT_OR_THOUSANDS = Phrase(
    "a number has a decimal point, and not a comma (if the comma marks thousands, only remove it)",
    "un nombre s'écrit avec un point décimal, et non une virgule (si elle sépare des milliers, ôtez-la seulement)",
)
RATES_AS_FRACTIONS = Phrase(
    "a rate is written as a fraction, with a decimal point and no % sign",
    "un taux s'écrit sous forme de fraction, avec un point décimal et sans signe %",
)
PLAIN_NUMBERS = Phrase(
    "a number is written in plain digits, with no unit and no space between thousands",
    "un nombre s'écrit en simples chiffres, sans unité ni espace entre les milliers",
)
TRUE_OR_FALSE = Phrase(
    "yes and no are written true and false, in lower case", "oui et non s'écrivent true et false, en minuscules"
)
QUOTED_TEXT = Phrase("text goes in quotes", "un texte s'écrit entre guillemets")


def _at_line(file: str, number: int, what: Text) -> Phrase:
    return Phrase(
        "{file}, line {line}: {what}", "{file}, ligne {line} : {what}", file=file, line=str(number), what=what
    )


def _shown(line: str) -> str:
    """A line of the file, set apart on a line of its own."""
    return "\n    " + line.strip().replace("\t", " ")[:_LONGEST_LINE]


def line_to_correct(file: str, number: int, rules: Sequence[Phrase], line: str, corrected: str) -> Phrase:
    what = Phrase(
        "{rules}. Replace{line}\nby{corrected}",
        "{rules}. Remplacez{line}\npar{corrected}",
        rules=joined(*rules, between="; "),
        line=_shown(line),
        corrected="\n    " + corrected.strip().replace("\t", " "),
    )
    return _at_line(file, number, what)


def key_given_twice(file: str, number: int, line: str) -> Phrase:
    what = Phrase(
        "a key is given twice in the same table. Keep only one of them.{line}",
        "une clé est donnée deux fois dans la même table. N'en gardez qu'une.{line}",
        line=_shown(line),
    )
    return _at_line(file, number, what)


def table_given_twice(file: str, number: int, line: str, is_a_list: bool) -> Phrase:
    """Some tables, such as the plans of a basis, make a list."""
    remedy = Phrase(
        "Move its keys under the first one, and delete this line.",
        "Déplacez ses clés sous la première, et supprimez cette ligne.",
    )
    if is_a_list:
        remedy = Phrase(
            "To give several, head each of them with double brackets: [[ ]].",
            "Pour en donner plusieurs, mettez le titre de chacune entre doubles crochets : [[ ]].",
        )
    what = Phrase(
        "a table is given twice. {remedy}{line}",
        "une table est donnée deux fois. {remedy}{line}",
        remedy=remedy,
        line=_shown(line),
    )
    return _at_line(file, number, what)


def value_missing(file: str, number: int, line: str) -> Phrase:
    what = Phrase(
        "a key has no value. Write one after =, or delete the line.{line}",
        "une clé n'a pas de valeur. Écrivez-en une après =, ou supprimez la ligne.{line}",
        line=_shown(line),
    )
    return _at_line(file, number, what)


def no_such_day(file: str, number: int, line: str) -> Phrase:
    what = Phrase(
        "there is no such date. Write a day of the calendar as YYYY-MM-DD.{line}",
        "cette date n'existe pas. Écrivez un jour du calendrier sous la forme AAAA-MM-JJ.{line}",
        line=_shown(line),
    )
    return _at_line(file, number, what)


def line_not_understood(file: str, number: int, line: str, cause: str) -> Phrase:
    """The `cause` is the parser's, which has only English."""
    what = Phrase(
        "this is not valid TOML{cause}. A line is key = value, a [table], or a comment after #. Text goes in straight "
        "quotes, and a list in square brackets with commas between its items.{line}",
        "ce n'est pas du TOML valide{cause}. Une ligne est de la forme clé = valeur, ou [table], ou un commentaire "
        "après #. Un texte s'écrit entre guillemets droits, et une liste entre crochets, avec des virgules.{line}",
        cause=Phrase(f" ({cause})", ""),
        line=_shown(line),
    )
    return _at_line(file, number, what)


def invalid_toml(mistakes: Sequence[Phrase]) -> InputError:
    return InputError(joined(*mistakes, between="\n"), code="invalid-toml")


def dates_in_quotes(mistakes: Sequence[Phrase], keys: Sequence[str]) -> InputError:
    return InputError(joined(*mistakes, between="\n"), code="invalid-date", setting=keys)


def not_plain_text(file: str) -> InputError:
    text = Phrase(
        "{file} is not a TOML file of settings. If a word processor saved it, save it again as plain text.",
        "{file} n'est pas un fichier de paramètres TOML. S'il vient d'un traitement de texte, enregistrez-le en texte "
        "brut.",
        file=file,
    )
    return InputError(text, code="invalid-toml")


def unreadable_characters(file: str, error: InputError) -> InputError:
    text = Phrase(
        "{file} has characters that cannot be read. Type its accents again, and save it as UTF-8.",
        "{file} contient des caractères illisibles. Ressaisissez ses accents, et enregistrez-le en UTF-8.",
        file=file,
    )
    return InputError(text, code=error.code)


def format_not_a_number(file: str, known_format: int) -> InputError:
    text = Phrase(
        "{file}: write format = {format}, a number with no quotes.",
        "{file} : écrivez format = {format}, un nombre sans guillemets.",
        file=file,
        format=str(known_format),
    )
    return InputError(text, code="invalid-format", setting="format")


def unknown_format(file: str, kind: str, found_format: int, known_format: int) -> InputError:
    text = Phrase(
        "{file} is in {kind} format {found}; this Sojourn reads format {known}. Upgrade it.",
        "{file} est au format {kind} {found} ; cette version de Sojourn lit le format {known}. Mettez-la à jour.",
        file=file,
        kind=Phrase(kind, _TOML_KINDS_IN_FRENCH.get(kind, "de paramètres")),
        found=str(found_format),
        known=str(known_format),
    )
    return InputError(text, code="unknown-format")
