"""Messages about the census: its columns, its people, and how they are matched with tables and laws."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.records.census.messages.staff import PERIOD_IN_HEADER
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys
from sojourn.simulation.ias19.messages.pieces import Label, Named, first_at, place_of, profile_in_words, profile_of

# What a message names, in place of a table, when the sex is needed to tell the age of a spouse.
AGE_GAP = Label(
    name=Phrase("the age gap of spouses", "l'écart d'âge entre conjoints"),
    title=Phrase("Age gap of spouses", "Écart d'âge entre conjoints"),
)
_SEE_REJECTED = Phrase("See rejected.csv.", "Voir rejected.csv.")


def column_needed_by_table(file: str, column: str, table: Text) -> InputError:
    text = Phrase(
        "{file} has no column '{column}', which {table} depends on. Add it, or name yours with --column "
        "{column}=THEIRS.",
        "{file} n'a pas de colonne '{column}', dont dépend {table}. Ajoutez-la, ou désignez la vôtre par --column "
        "{column}=LA_VÔTRE.",
        file=file,
        column=column,
        table=table,
    )
    return InputError(text, code="column-needed-by-table", setting="column")


def promotions_need_category(file: str) -> InputError:
    text = Phrase(
        "{file} has no column 'category', which promotions need. Add it, or write promotion = \"none\".",
        "{file} n'a pas de colonne 'category', nécessaire aux promotions. Ajoutez-la, ou écrivez promotion = \"none\".",
        file=file,
    )
    return InputError(text, code="promotions-need-category", setting=("promotion", "column"))


def several_groups_fit(table: Text, groups: Iterable[str], person: Mapping[str, str]) -> InputError:
    text = Phrase(
        "{table}: {groups} each fit {who}. Keep one.",
        "{table} : {groups} conviennent tous à {who}. N'en gardez qu'un.",
        table=table,
        groups=quoted(groups),
        who=profile_of(person),
    )
    return InputError(text, code="several-groups-fit")


def group_absent(
    staff: Staff, row: int, person: Mapping[str, str], table: Text, keys: Keys, *, by_promotion: bool
) -> InputError:
    """`by_promotion` says that the category is not the person's own, but one that they could be promoted to."""
    fallback = ", ".join(f'{column} = "…"' for column in keys.columns_at_fault(person))
    how_reached = Phrase(", which a promotion leads to,", ", où mène une promotion,")
    text = Phrase(
        "{place}: {who}{how_reached} is absent from {table}, which has {groups}. Add it, correct the census, or write "
        "fallback = {{ {fallback} }} in the basis.",
        "{place} : {who}{how_reached} est absent de {table}, qui connaît {groups}. Ajoutez-le, corrigez le fichier, ou "
        "écrivez fallback = {{ {fallback} }} dans la base.",
        place=place_of(staff, row),
        who=profile_of(person),
        how_reached=how_reached if by_promotion else "",
        table=table,
        groups=quoted(keys.names()),
        fallback=fallback,
    )
    return InputError(text, code="group-absent", setting="fallback")


def fallback_used(table: Named, person: Mapping[str, str], read_as: Iterable[str]) -> Notice:
    """`person` holds the values that the table lacks, and `read_as` those that stand for them."""
    text = Phrase(
        "{name}: there is no assumption for {who}, so that of {other} is used.",
        "{name} : faute d'hypothèse propre ({who}), celle de {other} est appliquée.",
        name=table.title,
        who=profile_in_words(person),
        other=quoted(read_as),
    )
    remedy = Phrase(
        "The fallback of the basis applies, since {name} lacks that value.",
        "La clé fallback de la base s'applique, car {name} ne contient pas cette valeur.",
        name=table.name,
    )
    return Notice("fallback", text, remedy=remedy)


def group_misspelt(table: Named, column: str, pairs: Sequence[tuple[str, str]]) -> Notice:
    """Each pair is a value as the table spells it, and as the census does."""
    text = Phrase(
        "{table}: the assumption names {in_table}, where the {column} in the census is {in_census}. Those people take "
        "the default values, and not their own.",
        "{table} : l'hypothèse vise {in_table}, alors que le fichier du personnel indique {in_census} ({column}). Les "
        "valeurs par défaut sont donc appliquées à ces personnes.",
        table=table.title,
        column=field_title(column),
        in_table=quoted(dict.fromkeys(in_table for in_table, _ in pairs)),
        in_census=quoted(dict.fromkeys(in_census for _, in_census in pairs)),
    )
    remedy = Phrase(
        "Spell it alike in {table} and in the census.",
        "Harmonisez le libellé entre {table} et le fichier du personnel.",
        table=table.name,
    )
    return Notice("table-scope", text, "serious", remedy=remedy)


def _names_nobody(table: Named, column: str, values: Iterable[str]) -> Phrase:
    return Phrase(
        "{table}: the assumption names {values}, which is the {column} of nobody in the census.",
        "{table} : l'hypothèse vise {values} ({column}), qui ne figure pas dans le fichier du personnel.",
        table=table.title,
        values=quoted(values),
        column=field_title(column),
    )


def group_unmatched(table: Named, column: str, unmatched: Iterable[str], without_rows: Iterable[str]) -> Notice:
    text = Phrase(
        "{fact} The default values serve for {others}.",
        "{fact} Les valeurs par défaut s'appliquent à {others}.",
        fact=_names_nobody(table, column, unmatched),
        others=quoted(without_rows),
    )
    remedy = Phrase(
        "If those rows of {table} are meant for one of these, spell it as the census does.",
        "Si ces lignes de {table} visent l'une de ces valeurs, reprenez le libellé du fichier du personnel.",
        table=table.name,
    )
    return Notice("table-scope", text, remedy=remedy)


def group_spelt_twice(table: Named, column: str, pairs: Sequence[tuple[str, str]]) -> Notice:
    """Each pair is a value as the table spells it, and as the census does."""
    text = Phrase(
        "{fact} Those values are not used.",
        "{fact} Ces valeurs ne sont pas utilisées.",
        fact=_names_nobody(table, column, dict.fromkeys(in_table for in_table, _ in pairs)),
    )
    remedy = Phrase(
        "If those rows of {table} are meant for {in_census}, spell it as the census does.",
        "Si ces lignes de {table} visent {in_census}, reprenez le libellé du fichier du personnel.",
        table=table.name,
        in_census=quoted(dict.fromkeys(in_census for _, in_census in pairs)),
    )
    return Notice("table-scope", text, remedy=remedy)


def group_unused(table: Named, column: str, unmatched: Iterable[str]) -> Notice:
    text = Phrase(
        "{fact} Everybody has values of their own.",
        "{fact} Chaque personne évaluée dispose de ses propres valeurs.",
        fact=_names_nobody(table, column, unmatched),
    )
    remedy = Phrase("Those rows of {table} are idle.", "Ces lignes de {table} sont sans effet.", table=table.name)
    return Notice("table-scope", text, "note", remedy=remedy)


def past_retirement(employees: int) -> Notice:
    text = Phrase(
        "{n:employee is|employees are} at or past retirement age, and valued as retiring at once.",
        "{n:salarié a|salariés ont} atteint ou dépassé l'âge de départ retenu : le départ est supposé immédiat.",
        n=employees,
    )
    return Notice("past-retirement", text)


def pensions_too_low(file: str, header: str, times_under: int) -> Notice:
    text = Phrase(
        "The pensions ('{header}') are read as yearly, but their median is over {times} times lower than what the plan "
        "gives for today's pay.",
        "Les rentes ('{header}') sont considérées comme annuelles, mais leur médiane est plus de {times} fois "
        "inférieure à la rente que le régime servirait sur les salaires actuels.",
        header=header,
        times=times_under,
    )
    return Notice("pension-unit", text, remedy=labelled(file, PERIOD_IN_HEADER))


def odd_salaries(file: str, count: int, times_the_median: int, first_line: int) -> Notice:
    text = Phrase(
        "{n:full-time salary is|full-time salaries are} under a fifth of the median or over {times} times it, and "
        "valued with no correction.",
        "{n:salaire à temps plein est inférieur|salaires à temps plein sont inférieurs} au cinquième de la médiane, ou "
        "au-delà de {times} fois celle-ci. Aucun retraitement n'a été effectué.",
        n=count,
        times=times_the_median,
    )
    return Notice("odd-pay", text, remedy=first_at(file, first_line))


def career_start_presumed(employees: int, age: float) -> Notice:
    """`age` is the one that is presumed."""
    text = Phrase(
        "The age at which work began is not known for {n:employee|employees}. It is taken as {age}, or as the age at "
        "hire if that is earlier.",
        "L'âge de début de carrière est inconnu pour {n:salarié|salariés}. Il est fixé à {age} ans, ou à l'âge "
        "d'embauche si celui-ci est inférieur.",
        n=employees,
        age=age,
    )
    remedy = Phrase(
        "Give career_start_age in the basis, or as a column of the census.",
        "Renseignez career_start_age dans la base, ou dans une colonne du fichier du personnel.",
    )
    return Notice("career-start", text, remedy=remedy)


def rows_not_valued(rows: int, amount: float, worth: float) -> Notice:
    text = Phrase(
        "{n:rejected row is|rejected rows are} not in the totals. At the mean DBO, that is about {amount:,.0f}.",
        "{n:ligne rejetée n'est pas évaluée|lignes rejetées ne sont pas évaluées}. Sur la base de l'engagement moyen, "
        "le montant omis est d'environ {amount:,.0f}.",
        n=rows,
        amount=amount,
    )
    return Notice("not-valued", text, "serious", remedy=_SEE_REJECTED, worth=worth)


def weighty_rows_not_valued(
    rows: int, amount: float, share_of_dbo: float, worth: float, share_of_people: float
) -> Notice:
    text = Phrase(
        "{n:rejected row is|rejected rows are} not in the totals. That is {people:.1%} of the people but, by their pay "
        "and service, roughly {dbo:.0%} of the DBO: about {amount:,.0f}.",
        "{n:ligne rejetée n'est pas évaluée|lignes rejetées ne sont pas évaluées}. Cela représente {people:.1%} de "
        "l'effectif mais, compte tenu des salaires et des anciennetés, de l'ordre de {dbo:.0%} de l'engagement, soit "
        "environ {amount:,.0f}.",
        n=rows,
        people=share_of_people,
        dbo=share_of_dbo,
        amount=amount,
    )
    return Notice("not-valued", text, "serious", remedy=_SEE_REJECTED, worth=worth)


def too_many_to_explain(most: int) -> InputError:
    text = Phrase("--explain takes at most {most} employees.", "--explain accepte au plus {most} salariés.", most=most)
    return InputError(text, code="too-many-to-explain", setting="explain")


def explained_row_rejected(employee_id: str, file: str) -> InputError:
    text = Phrase(
        "--explain {employee}: that employee_id of {file} is on a rejected row.",
        "--explain {employee} : cet employee_id de {file} figure sur une ligne rejetée.",
        employee=employee_id,
        file=file,
    )
    return InputError(text, code="explained-row-rejected", setting="explain")


def explained_employee_shared(employee_id: str, names: Iterable[str]) -> InputError:
    text = Phrase(
        "--explain {employee}: several companies have that employee_id. Give one of {names}.",
        "--explain {employee} : plusieurs sociétés ont cet employee_id. Indiquez l'un de {names}.",
        employee=employee_id,
        names=quoted(names),
    )
    return InputError(text, code="explained-employee-shared", setting="explain")


def explained_employee_unknown(employee_id: str, file: str) -> InputError:
    text = Phrase(
        "--explain {employee}: that employee_id of {file} is not among those valued. Leading zeros count.",
        "--explain {employee} : cet employee_id de {file} n'est pas parmi ceux qui sont évalués. Les zéros de tête "
        "comptent.",
        employee=employee_id,
        file=file,
    )
    return InputError(text, code="explained-employee-unknown", setting="explain")
