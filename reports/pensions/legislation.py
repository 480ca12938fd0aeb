"""The section on the legal parameters that were applied, with their sources and their standing."""

from collections.abc import Collection, Sequence
from datetime import date

from sojourn.common.field_names import capitalised
from sojourn.common.months import MONTHS_A_YEAR, year_of_month
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table, Verdict
from sojourn.simulation.legislation.standing import Parameter, Standing
from sojourn.simulation.legislation.tables import parameters
from sojourn.simulation.legislation.titles import CATEGORIES

LEGISLATION = Phrase("Legislation", "Législation")
_VERDICTS: dict[Standing, Verdict] = {
    "verified": Verdict("good", Phrase("Verified", "Vérifié")),
    "derived": Verdict("neutral", Phrase("Derived", "Déduit")),
    "unconfirmed": Verdict("bad", Phrase("Unconfirmed", "Non\u00a0confirmé")),
}
_STANDING = Column(Phrase("Standing", "Vérification"))
_MEANING = Phrase(
    "A verified parameter was read in the text cited, or in a source that reports it. A derived one is worked out from "
    "verified figures. An unconfirmed one has been checked against neither. The wording in force is for the signer to "
    "establish.",
    "Un paramètre est dit vérifié lorsqu'il a été lu dans le texte cité ou dans une source qui le reprend, déduit "
    "lorsqu'il est calculé à partir de valeurs vérifiées, et non confirmé à défaut. Il revient au signataire de "
    "s'assurer de la rédaction en vigueur.",
)
_CSS = Phrase("CSS is the Code de la sécurité sociale.", "CSS : code de la sécurité sociale.")
_ABBREVIATIONS = {
    "cnracl": Phrase(
        "CPCMR is the Code des pensions civiles et militaires de retraite, and CSS the Code de la sécurité sociale.",
        "CPCMR : code des pensions civiles et militaires de retraite. CSS : code de la sécurité sociale.",
    ),
    "oasdi": Phrase(
        "USC is the United States Code, and SSA the Social Security Administration.",
        "USC : United States Code. SSA : Social Security Administration.",
    ),
}
# The files of ages begin with a row for all who were born before those that they date.
_BEFORE_ALL_COHORTS = 1900


def version_title(version: int) -> Phrase:
    return Phrase("Reform of {year}", "Réforme de {year}", year=str(version))


def legislation_section(
    scheme: str, applied: Sequence[Parameter], versions: Collection[int], scope: Phrase | None = None
) -> Section:
    """`versions` are those of the French legislation that were applied. `scope` opens the section."""
    columns = [Column(Phrase("Parameter", "Paramètre")), Column(Phrase("Value", "Valeur"), ""), Column("Source")]
    rows = [_parameter_row(parameter) for parameter in applied]
    title = Phrase("Legal parameters and their standing", "Paramètres législatifs et degré de vérification")
    dash = Phrase(
        "A parameter with no value is a rule with no figure, or depends on the date or the cohort. It then has a row "
        "for each standing that its values have.",
        "Un paramètre sans valeur est une règle non chiffrée, ou varie selon la date ou la génération : il occupe "
        "alors une ligne par degré de vérification.",
    )
    blocks: list[Block] = [
        Paragraph(joined(scope, _MEANING) if scope else _MEANING),
        Table(title, [*columns, _STANDING], rows),
        Paragraph(joined(dash, _ABBREVIATIONS.get(scheme, _CSS)), quiet=True),
    ]
    if versions:
        blocks.append(_ages_table(sorted(versions), has_categories=scheme == "cnracl"))
    return Section(LEGISLATION, blocks, name="legislation")


def _parameter_row(parameter: Parameter) -> list[object]:
    value = None if parameter.value is None else Number(parameter.value, parameter.spec)
    sources = Phrase("{sources}", "{sources}", sources=parameter.sources)
    return [parameter.title, value, sources, _VERDICTS[parameter.standing]]


def _ages_table(versions: Sequence[int], has_categories: bool) -> Table:
    """The enacted rows of each cohort. The general scheme has those of the sedentary category."""
    rows = []
    for row in parameters("ages").itertuples():
        under = [version for version in versions if str(version) in row.laws]
        year = int(year_of_month(row.born_from))
        if under and year > _BEFORE_ALL_COHORTS and (has_categories or row.category == "sedentary"):
            born = date(year, row.born_from % MONTHS_A_YEAR + 1, 1)
            years, months = divmod(row.age, MONTHS_A_YEAR)
            cells = [_versions_in_words(under), born, years, months, row.quarters, _VERDICTS[row.standing]]
            rows.append([capitalised(CATEGORIES[row.category]), *cells] if has_categories else cells)
    columns = [
        Column(LEGISLATION),
        Column(Phrase("Born from", "Nés à partir du")),
        Column(Phrase("Opening age, years", "Âge d'ouverture, années"), ".0f"),
        Column(Phrase("Further months", "Mois en sus"), ".0f"),
        Column(Phrase("Required quarters", "Trimestres requis"), ".0f"),
        _STANDING,
    ]
    if has_categories:
        columns.insert(0, Column(Phrase("Category", "Catégorie")))
    title = Phrase("Enacted ages and durations, by cohort", "Âges et durées d'assurance légaux, par génération")
    return Table(title, columns, rows, detail=True)


def _versions_in_words(versions: Sequence[int]) -> Text:
    if len(versions) == 1:
        return version_title(versions[0])
    *earlier, last = map(str, versions)
    return Phrase("Reforms of {years} and {last}", "Réformes de {years} et {last}", years=", ".join(earlier), last=last)
