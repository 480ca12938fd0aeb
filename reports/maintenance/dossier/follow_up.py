"""The yearly follow-up of the tables: what it compares, and how this year's tables stand against the previous ones."""

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table
from sojourn.reports.maintenance.dossier.comparison import with_previous_tables
from sojourn.settings.follow_up import FollowUpSettings


def follow_up_section(details: FitDetails) -> Section:
    """The thresholds are those that `sojourn follow-up` applies by default."""
    text = Phrase(
        "Each year, the tables are to be held against the claims of the new year, on which they were not fitted. They "
        "are to be refitted if one of the thresholds below is passed. A gap or a drift counts only if chance does not "
        "explain it. The thresholds are proposed to the certifier, and are not regulatory.",
        "Chaque année, les tables sont à confronter aux sinistres du nouvel exercice, qui n'ont pas servi à les "
        "calibrer. Le dépassement de l'un des seuils ci-dessous conduit à les recalibrer ; seuls les écarts "
        "statistiquement significatifs sont retenus. Ces seuils sont proposés au certificateur et n'ont "
        "pas de caractère réglementaire.",
    )
    blocks: list[Block] = [Paragraph(text), _thresholds(details)]
    if "comparison_parent" in details.tables and details.segments:
        this_year = with_previous_tables(details)
    else:
        none = Phrase(
            "No previous tables were compared with these, so there is no result for this year.",
            "Aucune table antérieure n'a été comparée à celles-ci : il n'y a pas de résultat de suivi pour cet "
            "exercice.",
        )
        this_year = [Paragraph(none)]
    part = Section(Phrase("This year", "Résultat de l'exercice"), this_year)
    return Section(Phrase("Yearly follow-up", "Suivi annuel"), blocks, [part], name="follow-up")


def _thresholds(details: FitDetails) -> Table:
    """What a follow-up measures, each with the value past which it advises a refit."""
    limits = FollowUpSettings()
    exits = Phrase(
        "Gap between actual and expected exits: in all, by segment and by seniority",
        "Écart entre sorties observées et attendues : au total, par segment et par ancienneté",
    )
    rows = [(exits, Number(limits.tolerance, ".0%"))]
    if details.claims.invalidity is not None:
        passages = Phrase(
            "Gap between actual and expected passages into invalidity",
            "Écart entre passages en invalidité observés et attendus",
        )
        rows.append((passages, Number(limits.tolerance, ".0%")))
    drift = Phrase("Drift in the population (stability index)", "Déformation de la population (indice de stabilité)")
    unknown = Phrase("Share of claims in a segment that has no law", "Part des sinistres d'un segment dépourvu de loi")
    rows += [(drift, Number(limits.drift, ".2f")), (unknown, Number(limits.unknown, ".0%"))]
    columns = [Column(Phrase("What is compared", "Indicateur")), Column(Phrase("Threshold", "Seuil"), "")]
    return Table(Phrase("Thresholds of the follow-up", "Seuils du suivi annuel"), columns, rows)
