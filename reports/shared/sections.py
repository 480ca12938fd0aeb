"""What most reports have: common columns, warnings, the account of the input rows, and how to run them again."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import segment_name
from sojourn.records.audit import Audit, Fate
from sojourn.reports.document.model import Block, Callout, Column, Facts, Paragraph, Section, Table
from sojourn.settings.base import Settings

MONEY = ",.0f"
SEGMENT = Column(Phrase("Segment", "Segment"))
CLAIMS = Column(Phrase("Claims", "Sinistres"), "")
YEAR = Column(Phrase("Year", "Année"), ".0f")
LOWER = Phrase("Lower 95%", "Borne inf. 95\u202f%")
UPPER = Phrase("Upper 95%", "Borne sup. 95\u202f%")
YES = Phrase("Yes", "Oui")
NO = Phrase("No", "Non")
# For each level of warning.
_MOST_NOTICES = 60
_LEVEL_TITLES: dict[Level, Phrase] = {
    "serious": Phrase("Read before using these figures", "À lire avant d'utiliser ces chiffres"),
    "warning": Phrase("Weak points", "Points faibles"),
    "note": Phrase("Notes", "Remarques"),
}
_SET_ASIDE_TITLES: dict[Fate, Phrase] = {
    "merged": Phrase("Merged", "Fusionnées"),
    "outside": Phrase("Outside the window or scope", "Hors fenêtre ou périmètre"),
    "rejected": Phrase("Rejected", "Rejetées"),
}
# The largest first.
_UNITS = {
    1e9: Phrase("billions", "milliards"),
    1e6: Phrase("millions", "millions"),
    1e3: Phrase("thousands", "milliers"),
}
# A chart uses a unit once its largest amount is more than so many of it.
_FEWEST_UNITS = 5


class ChartUnit(NamedTuple):
    """What a chart's amounts are divided by, and the title that says so."""

    scale: float
    title: Text


def segment_table(
    title: Text,
    frame: pd.DataFrame,
    by: Sequence[str],
    columns: Mapping[Any, Column],
    total: Sequence[str] = (),
    *,
    detail: bool = False,
    sheet_only: bool = False,
) -> Table:
    """A table of each row's segment, named after its columns `by`, and then its `columns`.

    If there are several rows, a last one sums the columns that are named in `total`.
    """
    segments = frame[list(by)].to_numpy()
    values = frame[list(columns)].itertuples(index=False, name=None)
    rows = [(segment_name(tuple(segment)), *row) for segment, row in zip(segments, values, strict=True)]
    if total and len(rows) > 1:
        sums = [frame[name].sum() if name in total else None for name in columns]
        rows.append(("Total", *sums))
    return Table(title, [SEGMENT, *columns.values()], rows, detail=detail, sheet_only=sheet_only)


def in_units(title: Text, largest: float) -> ChartUnit:
    """The unit in which a chart shows amounts up to `largest`.

    >>> unit = in_units("Reserve", 12_000_000)
    >>> unit.scale, str(unit.title)
    (1000000.0, 'Reserve, in millions')
    """
    for scale, unit in _UNITS.items():
        if largest > _FEWEST_UNITS * scale:
            return ChartUnit(scale, Phrase("{title}, in {unit}", "{title}, en {unit}", title=title, unit=unit))
    return ChartUnit(1, title)


def changed_settings(settings: Settings) -> list[tuple[Text, object]]:
    """The settings that differ from their default, each with its value as a study file would hold it."""
    recorded = settings.recorded()
    fields = type(settings).model_fields
    changed = [key for key, value in settings if value != fields[key].default]
    return [(key, json.dumps(recorded[key], ensure_ascii=False)) for key in changed]


def warnings_section(notices: Sequence[Notice]) -> Section:
    title = Phrase("Warnings", "Avertissements")
    if not notices:
        return Section(title, [Paragraph(Phrase("None.", "Aucun."))])
    return Section(title, notice_blocks(notices))


def notice_blocks(notices: Sequence[Notice]) -> list[Block]:
    """One callout for each level that has notices, the gravest first."""
    blocks: list[Block] = []
    for level, title in _LEVEL_TITLES.items():
        texts: list[Text] = [notice.text for notice in notices if notice.level == level and notice.for_client]
        left_out = len(texts) - _MOST_NOTICES
        if left_out > 0:
            more = Phrase("{n} more are in warnings.csv.", "{n} autres dans warnings.csv.", n=left_out)
            texts = [*texts[:_MOST_NOTICES], more]
        if texts:
            blocks.append(Callout(level, title, texts))
    return blocks


def audit_blocks(audit: Audit) -> list[Block]:
    """The account of a file: which columns were read, and what became of its rows. No cell is quoted."""
    columns_read = [name if name == header else f"{name} = {header}" for name, header in audit.columns.items()]
    columns_unread = ", ".join(audit.unread)
    facts = [
        (Phrase("File", "Fichier"), audit.name),
        (Phrase("Columns read", "Colonnes lues"), ", ".join(columns_read)),
        (Phrase("Columns not read", "Colonnes non lues"), columns_unread if columns_unread else None),
    ]
    identity = Phrase(
        "{read} rows read = {used} used + {merged} merged + {outside} outside the window or the scope + {rejected} "
        "rejected.",
        "{read} lignes lues = {used} utilisées + {merged} fusionnées + {outside} hors fenêtre ou hors périmètre + "
        "{rejected} rejetées.",
        **audit.counts(),
    )
    return [Facts(facts), Paragraph(identity), _reconciliation(audit)]


def _reconciliation(audit: Audit) -> Table:
    """The rows that were used, then those set aside for each reason, which all add up to the rows read."""
    rows: list[tuple[Text, Text, int, float]] = [(Phrase("Used", "Utilisées"), "", audit.used, audit.used / audit.read)]
    for fate, title in _SET_ASIDE_TITLES.items():
        rules = [rule for rule in audit.rules if rule.fate == fate]
        if rules:
            rows += [(title, rule.reason, rule.rows, rule.rows / audit.read) for rule in rules]
        else:
            rows.append((title, "", 0, 0.0))
    rows.append((Phrase("Rows read", "Lignes lues"), "", audit.read, 1.0))
    columns = [
        Column(Phrase("Rows", "Lignes")),
        Column(Phrase("Reason", "Motif")),
        Column(Phrase("Number", "Nombre"), ",.0f"),
        Column(Phrase("Share", "Part"), ".2%"),
    ]
    return Table(Phrase("Reconciliation of rows", "Rapprochement des lignes"), columns, rows)


def reproduction_section(settings: Settings, bundle: Bundle) -> Section:
    """What it takes to get the same bundle again: the digests of the inputs, the settings and the software."""
    provenance = provenance_of(bundle)
    facts: list[tuple[Text, object]] = [(f"SHA-256, {source.name}", source.sha256) for source in provenance.inputs]
    facts.append(("SHA-256, laws.bundle", bundle.digest))
    if provenance.parent:
        facts.append((Phrase("SHA-256, earlier bundle", "SHA-256, bundle précédent"), provenance.parent))
    facts += changed_settings(settings)
    libraries = ", ".join(f"{name} {version}" for name, version in provenance.libraries.items())
    facts.append((Phrase("Software", "Logiciels"), libraries))
    text = Phrase(
        "The same files, settings and software give the same bundle, byte for byte. Settings not listed have their "
        "default value; the bundle's manifest holds them all.",
        "Les mêmes fichiers, paramètres et logiciels redonnent le même bundle, à l'octet près. Les paramètres non "
        "cités ont leur valeur par défaut ; le manifeste du bundle les contient tous.",
    )
    return Section(Phrase("Reproduction", "Reproduction"), [Paragraph(text), Facts(facts)])
