"""Messages about the census: its columns, its people, and how they are matched with tables and laws."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.census.messages.staff import PERIOD_IN_HEADER
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys
from sojourn.simulation.ias19.messages.pieces import place_of, profile_of

# What a message names, in place of a table, when the sex is needed to tell the age of a spouse.
AGE_GAP = Phrase("the age gap of spouses", "l'écart d'âge entre conjoints")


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
        "{place} : {who}{how_reached} est absent de {table}, qui connaît {groups}. Ajoutez-le, corrigez l'effectif, ou "
        "écrivez fallback = {{ {fallback} }} dans la base.",
        place=place_of(staff, row),
        who=profile_of(person),
        how_reached=how_reached if by_promotion else "",
        table=table,
        groups=quoted(keys.names()),
        fallback=fallback,
    )
    return InputError(text, code="group-absent", setting="fallback")


def fallback_used(table: Text, person: Mapping[str, str], read_as: Iterable[str]) -> Notice:
    text = Phrase(
        "{name} does not have {who}: read as {other}.",
        "{name} ne connaît pas {who} : lu comme {other}.",
        name=table,
        who=profile_of(person),
        other=quoted(read_as),
    )
    return Notice("fallback", text)


def group_misspelt(table: Text, column: str, pairs: Sequence[tuple[str, str]]) -> Notice:
    """Each pair is a value as the table spells it, and as the census does."""
    text = Phrase(
        "{table} names {in_table}, where the {column} of the census is {in_census}. Those people have no rows of their "
        "own, and take the default ones. Spell it alike in both.",
        "{table} cite {in_table}, alors que la colonne {column} de l'effectif porte {in_census}. Ces personnes n'ont "
        "pas de lignes propres, et prennent celles par défaut. Écrivez-le pareil des deux côtés.",
        table=table,
        column=column,
        in_table=quoted(dict.fromkeys(in_table for in_table, _ in pairs)),
        in_census=quoted(dict.fromkeys(in_census for _, in_census in pairs)),
    )
    return Notice("table-scope", text, "serious")


def _names_nobody(table: Text, column: str, values: Iterable[str]) -> Phrase:
    return Phrase(
        "{table} names {values}, which no {column} of the census is.",
        "{table} cite {values}, absent de la colonne {column} de l'effectif.",
        table=table,
        values=quoted(values),
        column=column,
    )


def group_unmatched(table: Text, column: str, unmatched: Iterable[str], without_rows: Iterable[str]) -> Notice:
    text = Phrase(
        "{fact} The default rows serve for {others}. If those rows are meant for one of these, spell it as the census "
        "does.",
        "{fact} Les lignes par défaut servent pour {others}. Si ces lignes visent l'une de ces valeurs, écrivez-la "
        "comme dans l'effectif.",
        fact=_names_nobody(table, column, unmatched),
        others=quoted(without_rows),
    )
    return Notice("table-scope", text)


def group_spelt_twice(table: Text, column: str, pairs: Sequence[tuple[str, str]]) -> Notice:
    """Each pair is a value as the table spells it, and as the census does."""
    text = Phrase(
        "{fact} Those rows are not used. If they are meant for {in_census}, spell it as the census does.",
        "{fact} Ces lignes ne servent pas. Si elles visent {in_census}, écrivez-le comme dans l'effectif.",
        fact=_names_nobody(table, column, dict.fromkeys(in_table for in_table, _ in pairs)),
        in_census=quoted(dict.fromkeys(in_census for _, in_census in pairs)),
    )
    return Notice("table-scope", text)


def group_unused(table: Text, column: str, unmatched: Iterable[str]) -> Notice:
    text = Phrase(
        "{fact} Everybody has rows of their own.",
        "{fact} Chacun a ses propres lignes.",
        fact=_names_nobody(table, column, unmatched),
    )
    return Notice("table-scope", text, "note")


def past_retirement(employees: int) -> Notice:
    text = Phrase(
        "{n:employee is|employees are} at or past retirement age, and valued as retiring at once.",
        "{n:salarié a|salariés ont} atteint l'âge de la retraite : départ supposé immédiat.",
        n=employees,
    )
    return Notice("past-retirement", text)


def pensions_too_low(file: str, header: str, times_under: int) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as a yearly pension, but its median is over {times} times lower than what the plan "
        "gives for today's pay. {remedy}",
        "{file} : '{header}' est lu comme une rente annuelle, mais sa médiane est plus de {times} fois inférieure à ce "
        "que le régime donne aux salaires actuels. {remedy}",
        file=file,
        header=header,
        times=times_under,
        remedy=PERIOD_IN_HEADER,
    )
    return Notice("pension-unit", text)


def odd_salaries(file: str, count: int, times_the_median: int, first_line: int) -> Notice:
    text = Phrase(
        "{file}: {n:full-time salary is|full-time salaries are} under a fifth of the median or over {times} times "
        "it, the first at line {line}. They are valued as they stand.",
        "{file} : {n:salaire à temps plein est|salaires à temps plein sont} sous le cinquième de la médiane ou "
        "au-delà de {times} fois celle-ci, le premier en ligne {line}. Ils sont évalués tels quels.",
        file=file,
        n=count,
        times=times_the_median,
        line=str(first_line),
    )
    return Notice("odd-pay", text)


def career_start_presumed(employees: int, age: float) -> Notice:
    text = Phrase(
        "No career_start_age is given for {n:employee|employees}. Work is taken to begin at {age}, or at hire if "
        "earlier.",
        "career_start_age manque pour {n:salarié|salariés}. L'activité est supposée commencer à {age} ans, ou à "
        "l'embauche si elle précède.",
        n=employees,
        age=age,
    )
    return Notice("career-start", text)


def rows_not_valued(rows: int, amount: float) -> Notice:
    text = Phrase(
        "{n:rejected row is|rejected rows are} NOT in the totals. At the mean DBO, that is about {amount:,.0f}. "
        "See rejected.csv.",
        "{n:ligne rejetée n'est|lignes rejetées ne sont} PAS dans les totaux, soit environ {amount:,.0f} à "
        "l'engagement moyen. Voir rejected.csv.",
        n=rows,
        amount=amount,
    )
    return Notice("not-valued", text, "serious")


def weighty_rows_not_valued(rows: int, amount: float, share_of_dbo: float, share_of_people: float) -> Notice:
    text = Phrase(
        "{n:rejected row is|rejected rows are} NOT in the totals. That is {people:.1%} of the people but, by their pay "
        "and service, roughly {dbo:.0%} of the DBO: about {amount:,.0f}. See rejected.csv.",
        "{n:ligne rejetée n'est|lignes rejetées ne sont} PAS dans les totaux. C'est {people:.1%} de l'effectif mais, "
        "d'après le salaire et l'ancienneté, de l'ordre de {dbo:.0%} de l'engagement, soit environ {amount:,.0f}. Voir "
        "rejected.csv.",
        n=rows,
        people=share_of_people,
        dbo=share_of_dbo,
        amount=amount,
    )
    return Notice("not-valued", text, "serious")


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
