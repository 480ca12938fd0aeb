"""The draft of `[value]`, and a first basis: the study's laws and the user's tables, or else illustrations."""

from datetime import date
from pathlib import Path

from sojourn.common.phrases import joined
from sojourn.records.census.staff import ACTIVE, Staff, read_staff
from sojourn.records.files.toml_files import read_toml
from sojourn.records.tables.keys import comparable_form
from sojourn.settings.ias19 import ValueSettings
from sojourn.workbench.drafting import kinds, remarks
from sojourn.workbench.drafting.censuses import census_lines, valuation_date_line
from sojourn.workbench.drafting.draft import Draft, Drafted, Line, to_check, values_of
from sojourn.workbench.drafting.leavers import presence_conditions

BASIS_FILE = "basis.toml"
# Where the commands at the head of a draft put the laws. A run uses its own, wherever it writes them.
_LAWS = "results/laws.bundle"


def date_of_basis(basis: Path) -> date | None:
    """The valuation date of the user's basis, if it is written as a date."""
    day = read_toml(basis, "basis")[0].get("valuation_date")
    try:
        return date.fromisoformat(str(day))
    except ValueError:
        return None


def draft_valuation(step: str, study: Draft, basis: Path | None) -> Drafted:
    """Name the user's basis, or else write a first one."""
    censuses = study.extracts[step]
    lines = _without_leavers(census_lines(step, study), step, study)
    date_line = valuation_date_line(censuses)
    census_day = date_line.value
    assert isinstance(census_day, date)
    day = (date_of_basis(basis) if basis else None) or census_day

    def read(files: list[Path], settings: ValueSettings) -> Staff:
        return read_staff(files, day, {}, settings).staff

    trial = study.tried(step, ValueSettings, lines, read)
    if trial.error and trial.error.code == "missing-column" and study.levels:
        return Drafted(left_out=trial.error.text)
    lines += trial.lines
    if study.not_valued:
        lines.append(to_check(remarks.not_valued([census.path.name for census in study.not_valued])))
    has_dated_censuses = any(census.years() for each in study.extracts.values() for census in each)
    if has_dated_censuses and not any(census.years() for census in censuses):
        lines.append(to_check(remarks.UNDATED_IS_VALUED))
    if basis is None:
        lines.append(Line("basis", BASIS_FILE, remarks.FIRST_BASIS))
        return Drafted(lines, files={BASIS_FILE: _first_basis(study, date_line, trial.result)})
    years = [year for census in censuses for year in census.years()]
    if years and day.year not in years:
        lines.append(to_check(remarks.basis_of_another_year(day, max(years))))
    return Drafted([*lines, Line("basis", study.relative(basis))])


def _without_leavers(lines: list[Line], step: str, study: Draft) -> list[Line]:
    """Add to `where` what leaves out those who are marked as gone.

    It is only suggested if the user gave a `where`, or if a fit reads the mark as an exit after the census.
    """
    censuses = study.extracts[step]
    conditions = presence_conditions(censuses)
    if not conditions:
        return lines
    is_fitted = bool(study.levels) and any(census.years() and census.has_any("exit_reason") for census in censuses)
    if is_fitted or "where" in values_of(study.tables[step]):
        return [*lines, to_check(remarks.may_have_left(conditions))]
    others = [line for line in lines if line.key != "where"]
    remark = remarks.WITHOUT_LEAVERS
    for line in lines:
        if line.key == "where" and isinstance(line.value, list) and line.value:
            conditions = [*line.value, *conditions]
            remark = joined(remark, line.remark, between="; ")
    return [*others, Line("where", conditions, remark, check=True)]


def _first_basis(study: Draft, date_line: Line, staff: Staff | None) -> list[Line | str]:
    """Every figure that no file gives is an illustration, and says so."""

    def illustration(key: str, value: object) -> Line:
        return Line(key, value, remarks.illustrative(remarks.CHOICES[key]), check=True)

    def law_or_rate(key: str, law: str, kind: kinds.Kind, rate: float) -> Line:
        fitted = Line(key, _LAWS, remarks.own_law(remarks.CHOICES[key]), check=True) if law in study.levels else None
        return study.line_naming(key, kind) or fitted or illustration(key, rate)

    salary = law_or_rate("salary_growth", "salary", kinds.PAY_GROWTH, 0.025)
    turnover = law_or_rate("turnover", "turnover", kinds.TURNOVER, 0.05)
    lines: list[Line | str] = [
        Line(remark=remarks.HEAD_OF_BASIS),
        Line("format", 1),
        Line("synthetic", True, remarks.SYNTHETIC, check=True),
        "",
        date_line,
        study.line_naming("discount_rate", kinds.CURVE) or illustration("discount_rate", 0.035),
        Line("discount_source", "…", remarks.CHOICES["discount_source"], is_active=False),
        salary,
        turnover,
    ]
    if salary.value == _LAWS and "promotion" not in study.levels:
        lines.append(Line("promotion", "none", remarks.NO_PROMOTION))
    if staff is None or "sex" in staff.labels:
        mortality = illustration("mortality", "TH-TF-00-02")
    else:
        mortality = Line("mortality", "none", remarks.NO_SEX, check=True)
    lines += [
        study.line_naming("mortality", kinds.LIFE_TABLE) or mortality,
        illustration("retirement_age", 64),
        study.line_naming("scale", kinds.SCALE) or illustration("scale", "legal"),
        illustration("employer_charges", 0.45),
        illustration("attribution", "service"),
    ]
    if staff is not None:
        laws = {"salary": salary, "promotion": salary, "turnover": turnover}
        lines += _fallback_lines(study, staff, [law for law in study.levels if laws[law].value == _LAWS])
        if (staff["status"] != ACTIVE).any():
            lines.append(to_check(remarks.PENSION_PLAN_NEEDED))
    return lines


def _fallback_lines(study: Draft, staff: Staff, laws: list[str]) -> list[Line]:
    """A company or a category that is new in the last census has no law, so it is given that of the commonest."""
    lines = {}
    for law in laws:
        for name, levels in study.levels[law].items():
            if name not in staff.labels or not levels:
                continue
            known = {comparable_form(name, level) for level in levels}
            values = sorted(set(staff.labels[name].values()))
            unknown = [value for value in values if comparable_form(name, value) not in known]
            # Nobody is promoted from the highest category, so that law need not know it.
            if unknown and (law, name) != ("promotion", "category"):
                lines[name] = Line(f"fallback.{name}", levels[0], remarks.new_levels(unknown), check=True)
    return list(lines.values())
