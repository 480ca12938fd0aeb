"""What most reports have: common columns, warnings, the account of the input rows, and how to run them again."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from sojourn import __version__
from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.common.causes import causes_of
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.common.segments import segment_name
from sojourn.records.audit import Audit, Fate
from sojourn.records.personal_columns import filters_for_a_report
from sojourn.reports.document.model import Block, Callout, Column, Facts, Paragraph, Section, Table, Total
from sojourn.settings.base import Settings
from sojourn.settings.reading import Reading

MONEY = ",.0f"
SEGMENT = Column(Phrase("Segment", "Segment"))
CLAIMS = Column(Phrase("Claims", "Sinistres"), "")
YEAR = Column(Phrase("Year", "Année"), ".0f")
LOWER = Phrase("Lower 95%", "Borne inf. 95\u202f%")
UPPER = Phrase("Upper 95%", "Borne sup. 95\u202f%")
YES = Phrase("Yes", "Oui")
NO = Phrase("No", "Non")
_WARNINGS = Phrase("Points of attention", "Points d'attention")
_MOST_ALIKE = 3
_MOST_ANNEXED = 60
LEVEL_TITLES: dict[Level, Phrase] = {
    "serious": Phrase("Read before using these figures", "À examiner avant d'utiliser ces résultats"),
    "warning": Phrase("Weak points", "Points de vigilance"),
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
    *,
    detail: bool = False,
    sheet_only: bool = False,
) -> Table:
    """A table of each row's segment, named after its columns `by`, and then its `columns`."""
    segments = frame[list(by)].to_numpy()
    values = frame[list(columns)].itertuples(index=False, name=None)
    rows = [(segment_name(tuple(segment)), *row) for segment, row in zip(segments, values, strict=True)]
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


def changed_settings(settings: Settings, audits: Sequence[Audit]) -> list[tuple[Text, object]]:
    """The settings that differ from their default, each with its value as a study file would hold it."""
    recorded = settings.recorded()
    if isinstance(settings, Reading):
        headers = [header for audit in audits for header in audit.filtered]
        recorded["where"] = filters_for_a_report(settings, headers)
    fields = type(settings).model_fields
    changed = [key for key, value in settings if value != fields[key].default]
    return [(key, json.dumps(recorded[key], ensure_ascii=False)) for key in changed]


def warnings_section(notices: Sequence[Notice]) -> Section:
    blocks = notice_blocks(notices)
    if not blocks:
        text = Phrase(
            "The checks add nothing to what the summary says.",
            "Les contrôles n'appellent pas de remarque en complément de la synthèse.",
        )
        blocks = [Paragraph(text)]
    return Section(_WARNINGS, blocks, name="warnings")


def notice_blocks(notices: Sequence[Notice]) -> list[Block]:
    """A callout for each level, the weightiest cause first. A finding that recurs is cut short, and annexed."""
    findings = _findings_of(notices)
    blocks: list[Block] = []
    annexed: list[Notice] = []
    for level, title in LEVEL_TITLES.items():
        texts: list[Text] = []
        for alike in findings:
            if alike[0].level != level:
                continue
            if len(alike) > _MOST_ALIKE:
                texts.append(_with_the_like(alike))
                annexed += alike
            else:
                texts += [notice.text for notice in alike]
        if texts:
            blocks.append(Callout(level, title, texts))
    if annexed:
        title = Phrase("Findings that recur, in full", "Détail des constats répétés")
        in_full = pd.DataFrame({"text": [notice.text for notice in annexed]})
        blocks += Table.of_first(title, in_full, {"text": Column(Phrase("Finding", "Constat"))}, _MOST_ANNEXED)
    return blocks


def decision_blocks(notices: Sequence[Notice], most: int = 3) -> list[Block]:
    """For a summary: the first points that must be settled before signing. `warnings_section` has them all."""
    serious = _findings_of([notice for notice in notices if notice.level == "serious"])
    texts = [_with_the_like(alike) for alike in serious[:most]]
    if len(serious) > most:
        more = Phrase(
            "See “{section}” for {n:other point|other points}.",
            "La section « {section} » présente {n:autre point|autres points}.",
            section=_WARNINGS,
            n=len(serious) - most,
        )
        texts.append(more)
    return [Callout("serious", LEVEL_TITLES["serious"], texts)] if texts else []


def _findings_of(notices: Sequence[Notice]) -> list[list[Notice]]:
    """What the client is told, the weightiest first, in groups that differ only by their place and their figures."""
    causes = causes_of(notice for notice in notices if notice.for_client)
    return [alike for cause in causes for alike in cause.findings]


def _with_the_like(notices: Sequence[Notice]) -> Phrase:
    """The first finding of a group, and how many others there are."""
    if len(notices) == 1:
        return notices[0].text
    return Phrase(
        "{first} The checks made {n:other finding|other findings} of this kind.",
        "{first} On relève {n:autre constat|autres constats} de même nature.",
        first=notices[0].text,
        n=len(notices) - 1,
    )


def audit_blocks(audit: Audit) -> list[Block]:
    """What became of the rows of a file, by reason if any were set aside. `reproduction_blocks` names the file."""
    identity = joined(audit.identity(), ".", between="")
    if audit.used == audit.read:
        return [Paragraph(identity)]
    return [Paragraph(identity), _reconciliation(audit)]


def named_account(name: Text, audit: Audit) -> Block:
    """The account of one file among several: a sentence if every row was used, and otherwise a table."""
    if audit.used == audit.read:
        return Paragraph(labelled(name, joined(audit.identity(), ".", between="")))
    return replace(_reconciliation(audit), title=name)


def _reconciliation(audit: Audit) -> Table:
    """The rows that were used, then those set aside for each reason, which all add up to the rows read."""
    rows: list[tuple[Text | Total, Text, int, float]] = [
        (Phrase("Used", "Utilisées"), "", audit.used, audit.used / audit.read)
    ]
    for fate, title in _SET_ASIDE_TITLES.items():
        rules = [rule for rule in audit.rules if rule.fate == fate]
        if rules:
            rows += [(title, rule.in_words, rule.rows, rule.rows / audit.read) for rule in rules]
        else:
            rows.append((title, "", 0, 0.0))
    rows.append((Total(Phrase("Rows read", "Lignes lues")), "", audit.read, 1.0))
    columns = [
        Column(Phrase("Rows", "Lignes")),
        Column(Phrase("Reason", "Motif")),
        Column(Phrase("Number", "Nombre"), ",.0f"),
        Column(Phrase("Share", "Part"), ".2%"),
    ]
    return Table(Phrase("Reconciliation of rows", "Rapprochement des lignes"), columns, rows)


def reproduction_blocks(
    audits: Sequence[Audit], settings: Settings | None = None, bundle: Bundle | None = None
) -> list[Block]:
    """The annex of any report: each file with its digest and its columns, the settings, and the software.

    `bundle` is the one that a fit has made. A report that only uses laws adds their digest itself.
    """
    text = Phrase(
        "This annex is for whoever reruns the calculation. The same files, settings and software give the same "
        "results. Settings that are not listed have their default value.",
        "Cette annexe s'adresse à qui refait le calcul. Les mêmes fichiers, paramètres et logiciels redonnent les "
        "mêmes résultats. Les paramètres non cités ont leur valeur par défaut.",
    )
    blocks: list[Block] = [Paragraph(text), *(_source_facts(audit) for audit in audits)]
    facts = changed_settings(settings, audits) if settings else []
    software = f"Sojourn {__version__}"
    if bundle:
        provenance = provenance_of(bundle)
        described = {audit.sha256 for audit in audits}
        facts += [(f"SHA-256, {each.name}", each.sha256) for each in provenance.inputs if each.sha256 not in described]
        facts.append(("SHA-256, laws.bundle", bundle.digest))
        if provenance.parent:
            facts.append((Phrase("SHA-256, earlier bundle", "SHA-256, fichier des lois précédent"), provenance.parent))
        software = ", ".join(f"{name} {version}" for name, version in provenance.libraries.items())
    return [*blocks, Facts([*facts, (Phrase("Software", "Logiciels"), software)])]


def _source_facts(audit: Audit) -> Facts:
    columns_read = [name if name == header else f"{name} = {header}" for name, header in audit.columns.items()]
    facts: list[tuple[Text, object]] = [
        (Phrase("File", "Fichier"), audit.name),
        ("SHA-256", audit.sha256),
        (Phrase("Columns read", "Colonnes lues"), ", ".join(columns_read)),
    ]
    if audit.unread:
        facts.append((Phrase("Columns not read", "Colonnes non lues"), ", ".join(audit.unread)))
    return Facts(facts)
