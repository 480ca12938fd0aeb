"""What is said of the people who claim a CNRACL pension, and of quarters that seem to be in another unit."""

from collections.abc import Sequence

from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields, first_at


def pension_before_2009() -> Phrase:
    return Phrase("the rules are held from 2009 on", "liquidation antérieure à 2009, hors du champ des règles")


def implausible_pension_age() -> Reason:
    return Reason(
        Phrase("the age at pension_date is not from 18 to 80", "l'âge à pension_date n'est pas entre 18 et 80 ans"),
        Phrase("the age at retirement is not from 18 to 80", "âge à la liquidation hors de la plage de 18 à 80 ans"),
    )


def pay_is_zero() -> Reason:
    return Reason(
        Phrase("reference_pay is zero", "reference_pay est nul"),
        Phrase("zero reference pay", "traitement de référence nul"),
    )


def more_service_than_age() -> Phrase:
    return Phrase("more service than the age allows", "durée de services incompatible avec l'âge")


def duration_below_service() -> Reason:
    return Reason(
        Phrase(
            "all_scheme_quarters must include service_quarters", "all_scheme_quarters doit inclure service_quarters"
        ),
        Phrase("fewer quarters in all schemes than of service", "durée d'assurance inférieure à la durée de services"),
    )


def long_career_before_2012() -> Phrase:
    return Phrase(
        "the rules of long careers are held from November 2012",
        "carrière longue antérieure à novembre 2012, hors du champ des règles",
    )


def active_date_after_pension() -> Reason:
    return Reason(
        Phrase("active_15_years_date is after pension_date", "active_15_years_date suit pension_date"),
        Phrase(
            "15 years of active service reached after retirement",
            "15 ans de services actifs atteints après la liquidation",
        ),
    )


def _over(name: str, most: float) -> Phrase:
    return Phrase("{name} over {most}", "{name} : valeur supérieure à {most}", name=field_title(name), most=most)


def too_many_quarters(name: str, most: float) -> Reason:
    for_operator = Phrase(
        "{name} is over {most} (it counts quarters: divide months by 3, and days by 90)",
        "{name} dépasse {most} (il compte des trimestres : divisez des mois par 3, et des jours par 90)",
        name=name,
        most=most,
    )
    return Reason(for_operator, _over(name, most))


def too_many_active_years(most: float) -> Reason:
    for_operator = Phrase(
        "active_years is over {most} (it counts years: divide quarters by 4)",
        "active_years dépasse {most} (il compte des années : divisez des trimestres par 4)",
        most=most,
    )
    return Reason(for_operator, _over("active_years", most))


def quarters_look_like_years(file: str, names: Sequence[str], first: Text | None = None) -> Notice:
    text = Phrase(
        "{file}: {names} must count quarters, and the numbers look like years.",
        "{file} : les valeurs de {names}, attendues en trimestres, semblent exprimées en années.",
        file=file,
        names=cited_fields(*names),
    )
    remedy = Phrase("If they are, multiply {names} by 4.", "Dans ce cas, multipliez {names} par 4.", names=list(names))
    return Notice("quarters-unit", text, "serious", remedy=joined(remedy, first_at(first)) if first else remedy)


def quarters_look_like_months(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: {names} must count quarters, and most are over twice the time since entry.",
        "{file} : les valeurs de {names}, attendues en trimestres, dépassent pour la plupart le double du temps écoulé "
        "depuis l'affiliation.",
        file=file,
        names=cited_fields(*names),
    )
    remedy = Phrase(
        "If they are months, divide {names} by 3.", "S'il s'agit de mois, divisez {names} par 3.", names=list(names)
    )
    return Notice("quarters-unit", text, "serious", remedy=remedy)


def quarters_headed_years(file: str, name: str, header: str) -> Notice:
    """`header` is that of the field `name`, which counts quarters."""
    text = Phrase(
        "{file}: '{header}' is read as {name}, though its header says years.",
        "{file} : la colonne « {header} » est lue en trimestres ({name}), alors que son en-tête mentionne des années.",
        file=file,
        name=field_title(name),
        header=header,
    )
    remedy = Phrase(
        "If it counts years, multiply it by 4. In either case, head it {name}, and give no --column for it.",
        "Si elle compte des années, multipliez-la par 4. Dans tous les cas, intitulez-la {name}, sans la désigner par "
        "--column.",
        name=name,
    )
    return Notice("quarters-unit", text, "serious", remedy=remedy)


def active_years_headed_quarters(file: str, header: str) -> Notice:
    """`header` is that of the field `active_years`."""
    text = Phrase(
        "{file}: {header} is read as years in the active category, though its header says quarters.",
        "{file} : la colonne {header} est lue en années de services actifs, alors que son en-tête mentionne des "
        "trimestres.",
        file=file,
        header=cited_fields(header),
    )
    remedy = Phrase(
        "If it counts quarters, divide it by 4. In either case, head it active_years, and give no --column for it.",
        "Si elle compte des trimestres, divisez-la par 4. Dans tous les cas, intitulez-la active_years, sans la "
        "désigner par --column.",
    )
    return Notice("active-years-unit", text, "serious", remedy=remedy)


def active_years_look_like_quarters(file: str, first: Text, rows: int) -> Notice:
    text = Phrase(
        "{file}: on {n:row|rows}, the years in the active category are far more than the years of service.",
        "{file} : sur {n:ligne|lignes}, la durée des services actifs dépasse largement la durée totale des services.",
        file=file,
        n=rows,
    )
    remedy = Phrase(
        "If active_years counts quarters, divide it by 4. If service_quarters counts years, multiply that by 4.",
        "Si active_years compte des trimestres, divisez-le par 4. Si service_quarters compte des années, multipliez-le "
        "par 4.",
    )
    return Notice("active-years-unit", text, "serious", remedy=joined(first_at(first), remedy))
