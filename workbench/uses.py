"""The steps that use laws, or compute from given figures. None needs a fitting library."""

from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase
from sojourn.simulation.careers.simulation import simulate_with
from sojourn.simulation.ias19.valuation import value_with
from sojourn.simulation.pensions.api import CALCULATORS
from sojourn.simulation.projection.projection import project_with
from sojourn.simulation.reserves.valuation import reserve_with
from sojourn.simulation.solvency.balance import solvency_with
from sojourn.simulation.workforce.predictions import predict_with
from sojourn.workbench.products import Product, Task


def reserve(task: Task) -> Product:
    assert task.laws
    workings = reserve_with(task.laws, task.source, task.settings, task.progress)
    result, left_out = workings.result, workings.result.summary["not_valued"]
    product = Product.of(result.tables, workings.notices, workings.audits[:1], result.rejected, result.summary)
    if task.output.report:
        from sojourn.reports.reserves.report import reserves_report

        product.files |= task.drawn(reserves_report(workings, task.settings))
    text = Phrase(
        "Reserve on {day}: {total:,.2f} for {n:claim|claims}{more}",
        "Provision au {day} : {total:,.2f} pour {n:sinistre|sinistres}{more}",
        day=task.settings.date,
        total=result.total,
        n=len(result.claims) - left_out,
        more=_not_valued(left_out),
    )
    product.headline.append(text)
    return product


def _not_valued(count: int) -> Phrase | str:
    return (
        Phrase("; {n:more is|more are} NOT valued", " ; {n:autre NON évalué|autres NON évalués}", n=count)
        if count
        else ""
    )


def predict(task: Task) -> Product:
    assert task.laws
    result, audit, notices = predict_with(task.laws, task.source, task.settings)
    product = Product.of(result.tables, notices, [audit], result.rejected)
    product.headline.append(Phrase("{n:employee|employees}", "{n:salarié|salariés}", n=audit.used))
    return product


def value(task: Task) -> Product:
    settings, output = task.settings, task.output
    if settings.basis is None:
        raise InputError("--basis is required: a TOML file of assumptions and plans. `sojourn demo` writes one.")
    if not output.report and "sensitivities" not in settings.model_fields_set:
        settings = settings.model_copy(update={"sensitivities": False})
    workings = value_with(task.source, settings.basis, settings, task.progress, laws=task.bundle)
    result, summary = workings.result, workings.result.summary
    product = Product.of(result.tables, workings.notices, workings.audits[:1], result.rejected, summary)
    if settings.explain:
        from sojourn.reports.ias19.explanation import explanation_workbook

        product.files["explain.xlsx"] = explanation_workbook(result.tables, summary["synthetic"], output.lang)
        with pd.option_context("display.float_format", lambda number: f"{number:,.{2 if abs(number) >= 100 else 6}f}"):
            product.printed += [
                result.tables[name].to_string(index=False, na_rep="") + "\n" for name in ("explain", "explain_benefits")
            ]
    if output.report:
        from sojourn.reports.ias19.report import valuation_report

        product.files |= task.drawn(valuation_report(workings))
    text = Phrase(
        "On {day}, for {n:person|people}: DBO {dbo:,.2f}, service cost {service_cost:,.2f}, PVFB {pvfb:,.2f}{more}",
        "Au {day}, pour {n:personne|personnes} : DBO {dbo:,.2f}, coût des services {service_cost:,.2f}, VAPF "
        "{pvfb:,.2f}{more}",
        day=workings.bases[0].basis.valuation_date,
        n=summary["employees"],
        more=_not_valued(summary["not_valued"]),
        **{name: summary[name] for name in ("dbo", "service_cost", "pvfb")},
    )
    product.headline.append(text)
    return product


def simulate(task: Task) -> Product:
    assert task.laws
    scratch = TemporaryDirectory()
    path, writers = Path(scratch.name, "careers.parquet"), list[pyarrow.parquet.ParquetWriter]()
    with ExitStack() as stack:

        def write(rows: pa.Table) -> None:
            if not writers:
                writers.append(
                    stack.enter_context(pyarrow.parquet.ParquetWriter(path, rows.schema, compression="zstd"))
                )
            writers[0].write_table(rows)

        workings = simulate_with(task.laws, task.source, task.settings, task.progress, write)
        result = workings.result
        for writer in writers:
            writer.add_key_value_metadata({"synthetic": str(result.summary["synthetic"]).lower()})
    product = Product.of(result.tables, workings.notices, workings.audits[:1], result.rejected, result.summary)
    product.files |= {"careers.parquet": path} if writers else {}
    product.scratch = scratch
    if task.output.report:
        from sojourn.reports.careers.simulation import simulation_report

        product.files |= task.drawn(simulation_report(workings))
    product.headline.append(
        Phrase("{n:period|periods} simulated", "{n:période simulée|périodes simulées}", n=len(workings.periods) - 1)
    )
    return product


def _pension(scheme: str, task: Task) -> Product:
    workings = CALCULATORS[scheme][1](task.source, task.settings, task.progress)
    table = workings.result.table
    product = Product.of(workings.result.tables, workings.notices, [workings.audit], workings.result.rejected)
    product.headline.append(Phrase("{n:pension|pensions}", "{n:pension|pensions}", n=int(table.iloc[:, 1].count())))
    return product


def cnracl(task: Task) -> Product:
    return _pension("cnracl", task)


def oasdi(task: Task) -> Product:
    return _pension("oasdi", task)


def project(task: Task) -> Product:
    workings = project_with(task.source, task.settings, task.progress, task.bundle)
    result, last = workings.result, workings.result.flows.iloc[-1]
    product = Product.of(
        result.tables,
        workings.notices,
        workings.inputs.audits[: 1 + (workings.inputs.pensioners is not None)],
        result.rejected,
        result.summary,
    )
    if task.output.report:
        from sojourn.reports.projection.report import projection_report

        product.files |= task.drawn(projection_report(workings))
    text = Phrase(
        "In {year}: {contributors:,.0f} contributors, {retirees:,.0f} retirees, a balance of {balance_constant:,.0f} "
        "in constant prices",
        "En {year} : {contributors:,.0f} cotisants, {retirees:,.0f} retraités, un solde de {balance_constant:,.0f} "
        "en prix constants",
        year=str(result.summary["horizon"]),
        **last[["contributors", "retirees", "balance_constant"]],
    )
    product.headline.append(text)
    return product


def solvency(task: Task) -> Product:
    workings = solvency_with(task.sources, task.settings)
    summary = workings.result.summary
    product = Product.of(workings.result.tables, workings.notices, workings.audits, summary=summary)
    if task.output.report:
        from sojourn.reports.solvency.report import solvency_report

        product.files |= task.drawn(solvency_report(workings))
    text = Phrase(
        "Actuarial balance over {n:year|years}: {balance:+.2%} of payroll. Depletion: {year}",
        "Solde actuariel sur {n:an|ans} : {balance:+.2%} de l'assiette. Épuisement : {year}",
        n=summary["years"],
        balance=summary["actuarial_balance"],
        year=str(summary["depletion_year"] or "") or Phrase("none", "aucun"),
    )
    product.headline.append(text)
    return product
