"""What every report has: its warnings, and the account of its input rows."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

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
LOWER, UPPER = Phrase("Lower 95%", "Borne inf. 95\u202f%"), Phrase("Upper 95%", "Borne sup. 95\u202f%")
YES, NO = Phrase("Yes", "Oui"), Phrase("No", "Non")
_MOST_NOTICES = 60
_LEVELS: dict[Level, Phrase] = {
    "serious": Phrase("Read before using these figures", "À lire avant d'utiliser ces chiffres"),
    "warning": Phrase("Weak points", "Points faibles"),
    "note": Phrase("Notes", "Remarques"),
}
_FATES: dict[Fate, Phrase] = {
    "merged": Phrase("Merged", "Fusionnées"),
    "outside": Phrase("Outside the window or scope", "Hors fenêtre ou périmètre"),
    "rejected": Phrase("Rejected", "Rejetées"),
}


def segment_table(
    title: Text,
    frame: pd.DataFrame,
    by: Sequence[str],
    columns: Mapping[Any, Column],
    total: Sequence[str] = (),
    **options: bool,
) -> Table:
    """The segment's name, then `columns`. With several rows, a last one sums the columns in `total`."""
    values = frame[list(columns)].itertuples(False, None)
    rows = [(segment_name(tuple(key)), *row) for key, row in zip(frame[list(by)].to_numpy(), values, strict=True)]
    if total and len(rows) > 1:
        rows.append(("Total", *(frame[name].sum() if name in total else None for name in columns)))
    return Table(title, [SEGMENT, *columns.values()], rows, **options)


def in_units(title: Text, largest: float) -> tuple[float, Text]:
    """The unit in which a chart shows amounts up to this, and its title."""
    units = ((1e9, "billions", "milliards"), (1e6, "millions", "millions"), (1e3, "thousands", "milliers"))
    for scale, en, fr in units:
        if largest > 5 * scale:
            return scale, Phrase("{title}, in {unit}", "{title}, en {unit}", title=title, unit=Phrase(en, fr))
    return 1, title


def changed_settings(settings: Settings) -> list[tuple[Text, object]]:
    """The settings that differ from their default, as a study file would hold them."""
    recorded, fields = settings.recorded(), type(settings).model_fields
    changed = [key for key, value in settings if value != fields[key].default]
    return [(key, json.dumps(recorded[key], ensure_ascii=False)) for key in changed]


def warnings_section(notices: Sequence[Notice]) -> Section:
    return Section(
        Phrase("Warnings", "Avertissements"), notice_blocks(notices) or [Paragraph(Phrase("None.", "Aucun."))]
    )


def notice_blocks(notices: Sequence[Notice]) -> list[Block]:
    blocks: list[Block] = []
    for level, title in _LEVELS.items():
        items: list[Text] = [notice.text for notice in notices if notice.level == level]
        if len(items) > _MOST_NOTICES:
            more = len(items) - _MOST_NOTICES
            items[_MOST_NOTICES:] = [Phrase("{n} more are in warnings.csv.", "{n} autres dans warnings.csv.", n=more)]
        if items:
            blocks.append(Callout(level, title, items))
    return blocks


def audit_blocks(audit: Audit) -> list[Block]:
    """Rows read = used + merged + outside the window + rejected, with each reason. No cell is quoted."""
    rows: list[tuple[Text, Text, int, float]] = [(Phrase("Used", "Utilisées"), "", audit.used, audit.used / audit.read)]
    for fate, title in _FATES.items():
        reasons = [(rule.reason, rule.rows) for rule in audit.rules if rule.fate == fate]
        rows += [(title, reason, count, count / audit.read) for reason, count in reasons] or [(title, "", 0, 0.0)]
    rows.append((Phrase("Rows read", "Lignes lues"), "", audit.read, 1.0))
    columns = [
        Column(Phrase("Rows", "Lignes")),
        Column(Phrase("Reason", "Motif")),
        Column(Phrase("Number", "Nombre"), ",.0f"),
        Column(Phrase("Share", "Part"), ".2%"),
    ]
    identity = Phrase(
        "{read} rows read = {used} used + {merged} merged + {outside} outside the window + {rejected} rejected.",
        "{read} lignes lues = {used} utilisées + {merged} fusionnées + {outside} hors fenêtre + {rejected} rejetées.",
        **audit.counts(),
    )
    read = [name if name == header else f"{name} = {header}" for name, header in audit.columns.items()]
    facts = [
        (Phrase("File", "Fichier"), audit.name),
        (Phrase("Columns read", "Colonnes lues"), ", ".join(read)),
        (Phrase("Columns not read", "Colonnes non lues"), ", ".join(audit.unread) or None),
    ]
    return [
        Facts(facts),
        Paragraph(identity),
        Table(Phrase("Reconciliation of rows", "Rapprochement des lignes"), columns, rows),
    ]


def reproduction_section(settings: Settings, bundle: Bundle) -> Section:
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
