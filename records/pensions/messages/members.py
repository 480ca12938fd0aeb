"""What is said of the people of a projection, and of its economic paths."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.field_names import field_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import add_columns, cited_fields, first_at

# Earnings histories.


def differs_between_rows(name: str) -> Reason:
    return Reason(
        Phrase("{name} differs between the person's rows", "{name} varie entre les lignes de la personne", name=name),
        Phrase("the {name} differs between the person's rows", "{name} : valeurs discordantes", name=field_title(name)),
    )


def year_repeated() -> Reason:
    return Reason(
        Phrase(
            "the year is repeated, with other earnings; give their total on one row",
            "l'année est répétée, avec d'autres revenus ; donnez leur total sur une ligne",
        ),
        Phrase("the year is repeated, with other earnings", "année en double, avec des revenus différents"),
    )


# Pensioners.


def implausible_pensioner_age() -> Phrase:
    return Phrase("the age is not from 16 to 120", "âge hors de la plage de 16 à 120 ans")


def pensioners_not_filtered(file: str, header: str) -> Notice:
    """`header` is that of a filter on the members."""
    text = Phrase(
        "{file} has no column {header}, so the scope keeps only some of the members, but all the pensioners.",
        "{file} ne permet pas d'appliquer le critère de périmètre {header} : la projection porte sur une partie des "
        "affiliés, mais sur tous les pensionnés.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        "Add the column '{header}', so that --where filters them too.",
        "Ajoutez la colonne '{header}' pour que --where s'applique aussi à eux.",
        header=header,
    )
    return Notice("pensioners-not-filtered", text, "serious", remedy=remedy)


def no_pension_kind(file: str) -> Notice:
    text = Phrase(
        "{file} does not give the kind of each pension, so all are taken as for old age.",
        "{file} ne précise pas la nature des pensions : toutes sont traitées comme des pensions de vieillesse.",
        file=file,
    )
    return Notice("no-kind", text, remedy=add_columns(["kind"]))


def died_before_start() -> Phrase:
    return Phrase("died before the projection starts", "décédé avant le début de la projection")


def dead_pensioners(file: str, first: Text, rows: int) -> Notice:
    text = Phrase(
        "{file}: the date of death is before the projection starts on {n:row|rows}. These pensions are left out.",
        "{file} : sur {n:ligne|lignes}, le décès est antérieur au début de la projection. Ces pensions sont écartées.",
        file=file,
        n=rows,
    )
    return Notice("dead-pensioners", text, remedy=first_at(first))


def survivors_may_be_dead(file: str, first: Text, rows: int) -> Notice:
    """`first` is the line of the first of these rows."""
    text = Phrase(
        "{file}: a survivor's pension has a past date of death on {n:row|rows}. It is still paid, as the date may be "
        "the spouse's.",
        "{file} : sur {n:ligne|lignes}, une pension de réversion porte une date de décès passée. Elle reste servie, "
        "cette date pouvant être celle du décès de l'ouvrant droit.",
        file=file,
        n=rows,
    )
    remedy = Phrase(
        "If so, empty the cell. If the survivor has died, remove the row.",
        "Dans ce cas, videz la cellule. Si le bénéficiaire est décédé, supprimez la ligne.",
    )
    return Notice("survivors-may-be-dead", text, "serious", remedy=joined(remedy, first_at(first)))


def pensions_look_monthly(file: str, low: int) -> Notice:
    text = Phrase(
        "{file}: half the pensions are under {low} a year, so the amounts may be monthly.",
        "{file} : la pension médiane est inférieure à {low} par an ; les montants sont peut-être mensuels.",
        file=file,
        low=low,
    )
    remedy = Phrase(
        "If so, head their column 'monthly pension'.", "Dans ce cas, intitulez leur colonne 'pension mensuelle'."
    )
    return Notice("pension-unit", text, "serious", remedy=remedy)


def pensions_look_like_cents(file: str, high: int) -> Notice:
    text = Phrase(
        "{file}: half the pensions are over {high} a year, so the amounts may be in cents.",
        "{file} : la pension médiane dépasse {high} par an ; les montants sont peut-être en centimes.",
        file=file,
        high=high,
    )
    remedy = Phrase("If so, divide the column pension by 100.", "Dans ce cas, divisez la colonne pension par 100.")
    return Notice("pension-unit", text, "serious", remedy=remedy)


# Members.


def born_out_of_range() -> Phrase:
    return Phrase("born after the start, or before 1920", "né après le début de la projection, ou avant 1920")


def earnings_are_no_multiple(most: int) -> Reason:
    for_operator = Phrase(
        "earnings is over {most} (it is a multiple of the average wage: divide an amount by that wage)",
        "earnings dépasse {most} (c'est un multiple du salaire moyen : divisez un montant par ce salaire)",
        most=most,
    )
    in_words = Phrase(
        "earnings over {most} times the average wage", "revenus supérieurs à {most} fois le salaire moyen", most=most
    )
    return Reason(for_operator, in_words)


def earnings_unlike_multiples(file: str) -> Notice:
    text = Phrase(
        "{file}: earnings must be a multiple of the average wage, yet most are far from 1.",
        "{file} : les revenus, attendus en multiples du salaire moyen, sont pour la plupart très éloignés de 1.",
        file=file,
    )
    remedy = Phrase(
        "In the column earnings, divide percentages by 100. If a monthly pay was divided by a yearly average, multiply "
        "by 12.",
        "Si la colonne earnings est en pourcentage, divisez-la par 100. Si un salaire mensuel a été rapporté à une "
        "moyenne annuelle, multipliez-la par 12.",
    )
    return Notice("earnings-unit", text, "serious", remedy=remedy)


def worker_repeated(place: Text) -> InputError:
    text = Phrase(
        "{place}: this person is on an earlier row. Give one row a person.",
        "{place} : cette personne figure sur une ligne précédente. Donnez une seule ligne par personne.",
        place=place,
    )
    return InputError(text, code="worker-repeated")


def not_at_start(file: str, *, absent: int, quarter: str, recent: int, level: Level) -> Notice:
    text = Phrase(
        "{file}: {n:person has|people have} no row in {quarter}, and are not projected; {recent} were last seen "
        "in the year before.",
        "{file} : faute d'observation en {quarter}, la projection exclut {n:personne|personnes}, dont {recent} encore "
        "dans le fichier au cours de l'année précédente.",
        file=file,
        n=absent,
        quarter=quarter,
        recent=recent,
    )
    return Notice("not-at-start", text, level)


def duration_too_long(file: str, share: float) -> Notice:
    """`share` is that of the members whose duration exceeds their time in the scheme."""
    text = Phrase(
        "{file}: the quarters of insurance in the scheme exceed the time since entry for {share:.0%} of the members. "
        "Bonuses and quarters in other schemes, which are added to them, may be counted twice.",
        "{file} : la durée d'assurance dans le régime dépasse le temps écoulé depuis l'affiliation pour {share:.0%} "
        "des affiliés. Les bonifications et les trimestres des autres régimes, qui s'y ajoutent, sont peut-être "
        "comptés deux fois.",
        file=file,
        share=share,
    )
    remedy = Phrase(
        "The column duration_quarters must leave out other_quarters and bonus_quarters.",
        "La colonne duration_quarters doit exclure other_quarters et bonus_quarters.",
    )
    return Notice("long-duration", text, "serious", remedy=remedy)


def service_stands_for_duration(file: str) -> Notice:
    text = Phrase(
        "{file} does not give the quarters of insurance, so those of service stand in: past part time delays "
        "retirement.",
        "{file} ne donne pas la durée d'assurance, qui est assimilée à la durée de services : les périodes passées à "
        "temps partiel retardent alors le départ en retraite.",
        file=file,
    )
    return Notice("past-duration", text, remedy=add_columns(["duration_quarters"]))


def rights_on_spells(file: str, names: Sequence[str], quarter: str) -> Notice:
    text = Phrase(
        "{file}: the rights on each person's last spell ({names}) are taken to be as at the end of {quarter}, not at "
        "the spell's start.",
        "{file} : les droits portés sur la dernière période de chaque agent ({names}) sont supposés arrêtés à fin "
        "{quarter}, et non au début de cette période.",
        file=file,
        names=[field_title(name) for name in names],
        quarter=quarter,
    )
    remedy = Phrase("Check that this holds of {names}.", "Vérifiez que c'est le cas de {names}.", names=list(names))
    return Notice("rights-on-spells", text, "serious", remedy=remedy)


def past_service_assumed(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} does not give past rights ({names}). Past service is taken as unbroken since entry, at full time, in "
        "today's kind of post.",
        "{file} ne donne pas les droits acquis ({names}). Les services passés sont supposés continus depuis "
        "l'affiliation, à temps plein, dans l'emploi actuel.",
        file=file,
        names=[field_title(name) for name in names],
    )
    return Notice("past-service", text, remedy=add_columns(names))


# Economic paths.


def path_stops_early(file: str, key: str, last_year: int, projected_years: range) -> InputError:
    text = Phrase(
        "{file}: the path of {key} stops in {last}, before the horizon, {horizon}. Give every year from {first} to "
        "{horizon}.",
        "{file} : la trajectoire de {key} s'arrête en {last}, avant l'horizon, {horizon}. Donnez chaque année de "
        "{first} à {horizon}.",
        file=file,
        key=key,
        last=str(last_year),
        first=str(projected_years[0]),
        horizon=str(projected_years[-1]),
    )
    return InputError(text, code="path-stops-early", setting=(key, "horizon"))


def path_has_a_gap(file: str, key: str, year: int, projected_years: range) -> InputError:
    text = Phrase(
        "{file}: the path of {key} has no row for {year}. Give every year from {first} to {horizon}.",
        "{file} : la trajectoire de {key} n'a pas de ligne pour {year}. Donnez chaque année de {first} à {horizon}.",
        file=file,
        key=key,
        year=str(year),
        first=str(projected_years[0]),
        horizon=str(projected_years[-1]),
    )
    return InputError(text, code="path-has-a-gap", setting=key)
