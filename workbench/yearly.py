"""Last year against this one: `sojourn follow-up` and `sojourn bundle diff`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.combining import command_of, uses_of
from sojourn.common.errors import InputError
from sojourn.common.files import files_read
from sojourn.common.phrases import Phrase
from sojourn.settings.base import Settings
from sojourn.settings.reading import Reading
from sojourn.simulation.diff import pricing as changes
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible
from sojourn.workbench.products import Product, Task
from sojourn.workbench.study.file import Study, read_study, settings_for

PRICED = ("reserve", "value", "project")


def follow_up(
    task: Task, records: Mapping[str, Sequence[Path]], current: Mapping[str, Settings], lenient: bool = False
) -> Product:
    from sojourn.estimation.follow_up.review import follow_up_with
    from sojourn.reports.follow_up.report import VERDICTS, follow_up_report

    assert task.bundle
    workings = follow_up_with(task.bundle, records, current, task.settings, task.progress, lenient)
    product = Product.of(workings.result.tables, workings.notices, workings.audits)
    product.synthetic |= provenance_of(task.bundle).synthetic
    product.files |= task.drawn(follow_up_report(workings, product.synthetic)) if task.output.report else {}
    product.headline += [
        Phrase(
            "{law}: {verdict}, {why}",
            "{law} : {verdict}, {why}",
            law=law,
            verdict=VERDICTS[word].text,
            why=workings.reasons[law],
        )
        for law, word in workings.result.table[["law", "recommendation"]].to_numpy()
        if word != "keep"
    ]
    if kept := workings.result.table.query("recommendation == 'keep'")["law"].tolist():
        product.headline.append(Phrase("To keep: {laws}", "À conserver : {laws}", laws=kept))
    return product


def run_follow_up(
    path: Path, files: Sequence[Path], out: Path, flags: Mapping[str, Any], study_path: Path | None
) -> None:
    from sojourn.workbench.drafting.recognising import recognise

    check_folder(out)
    bundle, study = load_bundle(path), read_study(study_path) if study_path else None
    commands, recorded = list(dict.fromkeys(map(command_of, uses_of(bundle)))), provenance_of(bundle).settings
    records: dict[str, list[Path]] = (
        {name: study.files[name] for name in commands if name in study.files} if study and not files else {}
    )
    current = {name: study.settings(name) for name in commands if name in study.tables} if study else {}
    for file in files:
        settings = [dict(current[name]) if name in current else recorded.get(name, {}) for name in commands]
        reading = Reading.parse(
            {"column": {key: theirs for each in settings for key, theirs in each.get("column", {}).items()}}
        )
        name = commands[0] if len(commands) == 1 else recognise(file, reading).kind.step
        if name not in commands or (name in records and name != "workforce"):
            raise InputError(
                f"{file.name} is not the one file of records for the bundle's laws of {', '.join(commands)}. Name "
                "each in a --study."
            )
        records.setdefault(name, []).append(file)
    output = possible(settings_for("output", flags, study_path))
    task = Task(files, settings_for("follow_up", flags, study_path), output, console.progress(), bundle)
    with files_read(digests=False) as read:
        product = follow_up(task, records, current)
    written = publish(out, "follow-up", product.files, [path, *read])
    product.tell()
    console.show(f"Wrote in {out}: {', '.join(written)}")


def measures_of(study: Study, steps: Mapping[str, Any]) -> list[changes.Measure]:
    makers: dict[str, Any] = {
        "reserve": changes.reserves,
        "value": lambda census, settings: changes.obligation(census, settings.basis, settings),
        "project": changes.flows,
    }
    if "value" in steps and not steps["value"].basis:
        raise InputError(f"{study.path.name}, [value]: basis is required, a TOML file of assumptions and plans.")
    return [
        makers[name](study.files[name][0], settings) for name, settings in steps.items() if name not in study.bundles
    ]


def diff(task: Task, old: Bundle, new: Bundle, measures: Sequence[changes.Measure], lenient: bool = False) -> Product:
    from sojourn.reports.diff.report import changes_report, worth_lines

    result, notices = changes.diff_with(old, new, measures, task.progress, lenient)
    product = Product.of(result.tables, notices, [])
    product.synthetic = provenance_of(old).synthetic or provenance_of(new).synthetic
    product.files |= (
        task.drawn(changes_report(result, old, new, notices, product.synthetic)) if task.output.report else {}
    )
    product.printed += [
        f"{row.kind} {row.name}: {row.status}"
        + f"\n  old: {row.old}" * bool(row.old and row.old != row.new)
        + f"\n  new: {row.new}" * bool(row.new and row.old != row.new)
        for row in result.changes.itertuples()
    ]
    laws = result.changes.query("kind == 'law'")
    counts = {"n": int((laws["status"] != "same").sum()), "all": len(laws)}
    product.headline += [
        Phrase("Laws that differ: {n} of {all}", "Lois qui diffèrent : {n} sur {all}", **counts),
        *worth_lines(result),
    ]
    return product


def run_diff(old: Path, new: Path, out: Path | None, flags: Mapping[str, Any], study_path: Path | None) -> None:
    study, output = read_study(study_path) if study_path else None, settings_for("output", flags, study_path)
    measures = (
        measures_of(study, {name: study.settings(name) for name in PRICED if name in study.files}) if study else []
    )
    if out:
        check_folder(out)
    task = Task([], None, possible(output) if out else output.model_copy(update={"report": False}), console.progress())
    with files_read(digests=False) as read:
        product = diff(task, load_bundle(old), load_bundle(new), measures)
    product.tell()
    if not measures:
        console.tell("Note: to price the change, give a --study whose [reserve], [value] or [project] names a file.")
    if out:
        console.show(f"Wrote in {out}: {', '.join(publish(out, 'diff', product.files, read))}")
