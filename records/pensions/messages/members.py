"""What is said of the people of a projection, and of pension cases."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text

# The people who claim a CNRACL pension.


def pension_before_2009() -> Phrase:
    return Phrase("the rules are held from 2009 on", "les règles sont connues à partir de 2009")


def implausible_pension_age() -> Phrase:
    return Phrase("the age at pension_date is not from 18 to 80", "l'âge à pension_date n'est pas entre 18 et 80 ans")


def pay_is_zero() -> Phrase:
    return Phrase("reference_pay is zero", "reference_pay est nul")


def more_service_than_age() -> Phrase:
    return Phrase("more service than the age allows", "plus de services que l'âge ne le permet")


def duration_below_service() -> Phrase:
    return Phrase(
        "all_scheme_quarters must include service_quarters", "all_scheme_quarters doit inclure service_quarters"
    )


def long_career_before_2012() -> Phrase:
    return Phrase(
        "the rules of long careers are held from November 2012",
        "les règles des carrières longues sont connues depuis novembre 2012",
    )


def active_date_after_pension() -> Phrase:
    return Phrase("active_15_years_date is after pension_date", "active_15_years_date suit pension_date")


def too_many_quarters(name: str, most: float) -> Phrase:
    return Phrase(
        "{name} is over {most} (it counts quarters: divide months by 3, and days by 90)",
        "{name} dépasse {most} (il compte des trimestres : divisez des mois par 3, et des jours par 90)",
        name=name,
        most=most,
    )


def too_many_active_years(most: float) -> Phrase:
    return Phrase(
        "active_years is over {most} (it counts years: divide quarters by 4)",
        "active_years dépasse {most} (il compte des années : divisez des trimestres par 4)",
        most=most,
    )


def quarters_look_like_years(place: Text, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{place}: {names} must count quarters, and the numbers look like years. If they are, multiply them by 4.",
        "{place} : des trimestres sont attendus dans {names}, et les nombres semblent être des années. Si c'est le "
        "cas, multipliez-les par 4.",
        place=place,
        names=list(names),
    )
    return Notice("quarters-unit", text, "serious")


def quarters_look_like_months(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: {names} must count quarters, and most are over twice the time since entry. If they are months, divide "
        "them by 3.",
        "{file} : des trimestres sont attendus dans {names}, et la plupart dépassent le double du temps écoulé depuis "
        "l'affiliation. S'il s'agit de mois, divisez-les par 3.",
        file=file,
        names=list(names),
    )
    return Notice("quarters-unit", text, "serious")


def quarters_headed_years(file: str, name: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as {name}, in quarters, though its header says years. If it counts years, multiply "
        "it by 4. In either case, head it {name}, and give no --column for it.",
        "{file} : '{header}' est lu comme {name}, en trimestres, alors que son en-tête parle d'années. S'il compte des "
        "années, multipliez-le par 4. Dans les deux cas, intitulez-le {name}, sans --column pour lui.",
        file=file,
        name=name,
        header=header,
    )
    return Notice("quarters-unit", text, "serious")


def active_years_headed_quarters(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: '{header}' is read as active_years, in years, though its header says quarters. If it counts quarters, "
        "divide it by 4. In either case, head it active_years, and give no --column for it.",
        "{file} : '{header}' est lu comme active_years, en années, alors que son en-tête parle de trimestres. S'il "
        "compte des trimestres, divisez-le par 4. Dans les deux cas, intitulez-le active_years, sans --column.",
        file=file,
        header=header,
    )
    return Notice("active-years-unit", text, "serious")


def active_years_look_like_quarters(first_place: Text, rows: int) -> Notice:
    text = Phrase(
        "{place}: active_years is far more than the years of service on {n:row|rows}, from this one. If it counts "
        "quarters, divide it by 4. If service_quarters counts years, multiply that by 4.",
        "{place} : active_years dépasse de loin les années de services sur {n:ligne|lignes}, à partir de celle-ci. "
        "S'il compte des trimestres, divisez-le par 4. Si service_quarters compte des années, multipliez-le par 4.",
        place=first_place,
        n=rows,
    )
    return Notice("active-years-unit", text, "serious")


# Earnings histories.


def differs_between_rows(name: str) -> Phrase:
    return Phrase("{name} differs between the person's rows", "{name} varie entre les lignes de la personne", name=name)


def year_repeated() -> Phrase:
    return Phrase(
        "the year is repeated, with other earnings; give their total on one row",
        "l'année est répétée, avec d'autres revenus ; donnez leur total sur une ligne",
    )


# Pensioners.


def implausible_pensioner_age() -> Phrase:
    return Phrase("the age is not from 16 to 120", "l'âge n'est pas entre 16 et 120 ans")


def pension_not_positive() -> Phrase:
    return Phrase("pension is zero or negative", "pension est nul ou négatif")


def pensioners_not_filtered(file: str, header: str) -> Notice:
    text = Phrase(
        "{file} has no column '{header}', so --where keeps only some of the members, but all the pensioners. Add that "
        "column to filter them too.",
        "{file} n'a pas de colonne '{header}' : --where ne garde qu'une partie des affiliés, mais tous les pensionnés. "
        "Ajoutez cette colonne pour les filtrer aussi.",
        file=file,
        header=header,
    )
    return Notice("pensioners-not-filtered", text, "serious")


def no_pension_kind(file: str) -> Notice:
    text = Phrase(
        "{file} has no column kind, so all its pensions are taken as for old age.",
        "{file} n'a pas de colonne kind : toutes ses pensions sont tenues pour des pensions de vieillesse.",
        file=file,
    )
    return Notice("no-kind", text)


def died_before_start() -> Phrase:
    return Phrase("died before the projection starts", "décédé avant le début de la projection")


def dead_pensioners(first_place: Text, rows: int) -> Notice:
    text = Phrase(
        "{place}: the date of death is before the projection starts on {n:row|rows}, from this one. These pensions are "
        "left out.",
        "{place} : la date de décès précède le début de la projection sur {n:ligne|lignes}, à partir de celle-ci. Ces "
        "pensions sont écartées.",
        place=first_place,
        n=rows,
    )
    return Notice("dead-pensioners", text)


def survivors_may_be_dead(first_place: Text, rows: int) -> Notice:
    text = Phrase(
        "{place}: a survivor's pension has a past date of death on {n:row|rows}, from this one. It is still paid, as "
        "the date may be the spouse's. If so, empty the cell. If the survivor has died, remove the row.",
        "{place} : une pension de réversion porte une date de décès passée sur {n:ligne|lignes}, à partir de celle-ci. "
        "Elle reste servie, car la date peut être celle du conjoint. Dans ce cas, videz la cellule. Si le "
        "bénéficiaire est décédé, supprimez la ligne.",
        place=first_place,
        n=rows,
    )
    return Notice("survivors-may-be-dead", text, "serious")


def pensions_look_monthly(file: str, low: int) -> Notice:
    text = Phrase(
        "{file}: half the pensions are under {low} a year. If the amounts are monthly, head their column 'monthly "
        "pension'.",
        "{file} : la moitié des pensions est sous {low} par an. Si les montants sont mensuels, intitulez leur colonne "
        "'pension mensuelle'.",
        file=file,
        low=low,
    )
    return Notice("pension-unit", text, "serious")


def pensions_look_like_cents(file: str, high: int) -> Notice:
    text = Phrase(
        "{file}: half the pensions are over {high} a year. If the column pension is in cents, divide it by 100.",
        "{file} : la moitié des pensions dépasse {high} par an. Si la colonne pension est en centimes, divisez-la par "
        "100.",
        file=file,
        high=high,
    )
    return Notice("pension-unit", text, "serious")


# Members.


def born_out_of_range() -> Phrase:
    return Phrase("born after the start, or before 1920", "né après le départ, ou avant 1920")


def earnings_are_no_multiple(most: int) -> Phrase:
    return Phrase(
        "earnings is over {most} (it is a multiple of the average wage: divide an amount by that wage)",
        "earnings dépasse {most} (c'est un multiple du salaire moyen : divisez un montant par ce salaire)",
        most=most,
    )


def earnings_unlike_multiples(file: str) -> Notice:
    text = Phrase(
        "{file}: earnings must be a multiple of the average wage, yet most are far from 1. Divide percentages by 100. "
        "If a monthly pay was divided by a yearly average, multiply by 12.",
        "{file} : earnings doit être un multiple du salaire moyen, mais la plupart des valeurs sont loin de 1. Divisez "
        "des pourcentages par 100. Si un salaire mensuel a été divisé par une moyenne annuelle, multipliez par 12.",
        file=file,
    )
    return Notice("earnings-unit", text, "serious")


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
        "{file} : {n:personne n'a|personnes n'ont} pas de ligne en {quarter}, hors projection ; {recent} ont été "
        "vues pour la dernière fois dans l'année qui précède.",
        file=file,
        n=absent,
        quarter=quarter,
        recent=recent,
    )
    return Notice("not-at-start", text, level)


def duration_too_long(file: str, share: float) -> Notice:
    text = Phrase(
        "{file}: duration_quarters exceeds the time since entry for {share:.0%} of the members. It must "
        "leave out other_quarters and bonus_quarters, which are added to it.",
        "{file} : duration_quarters dépasse le temps écoulé depuis l'affiliation pour {share:.0%} des "
        "affiliés. Il doit exclure other_quarters et bonus_quarters, qui lui sont ajoutés.",
        file=file,
        share=share,
    )
    return Notice("long-duration", text, "serious")


def service_stands_for_duration(file: str) -> Notice:
    text = Phrase(
        "{file} has no duration_quarters, so service_quarters stands in: past part time delays retirement.",
        "{file} n'a pas duration_quarters, remplacé par service_quarters : le temps partiel passé retarde la retraite.",
        file=file,
    )
    return Notice("past-duration", text)


def rights_on_spells(file: str, names: Sequence[str], quarter: str) -> Notice:
    text = Phrase(
        "{file}: on each person's last spell, {names} must be as at the end of {quarter}, not at the spell's start.",
        "{file} : sur la dernière période de chacun, {names} doivent être arrêtés à fin {quarter}, non au début "
        "de la période.",
        file=file,
        names=list(names),
        quarter=quarter,
    )
    return Notice("rights-on-spells", text, "serious")


def past_service_assumed(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} has no {names}. Past service is taken as unbroken since entry, at full time, in today's kind of post.",
        "{file} n'a pas {names}. Les services passés sont supposés continus depuis l'affiliation, à temps plein, "
        "dans l'emploi actuel.",
        file=file,
        names=list(names),
    )
    return Notice("past-service", text)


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
