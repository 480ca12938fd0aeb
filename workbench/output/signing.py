"""What the signer brings to the reports of a command. It is read and checked once, before any work is done."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from sojourn.common.files import read_bytes
from sojourn.reports.document.signer import Logo, Signer
from sojourn.reports.signing.passages import Passage, check_passages, commentary_of
from sojourn.settings.output import OutputSettings

# Every report has these sections beside its own.
_IN_EVERY_REPORT = ("summary", "opinion", "reproduction")
_MOST_TEMPLATE_BYTES = 50 * 2**20


@dataclass(frozen=True)
class Signing:
    """The signer, and the commentary of all the reports.

    Attributes:
        sections: The names of the sections of each report, by step.
        files: The files that were read, which no result may replace.
    """

    signer: Signer = field(default_factory=Signer)
    passages: Sequence[Passage] = ()
    sections: Mapping[str, Sequence[str]] = field(default_factory=dict)
    files: Sequence[Path] = ()

    def signer_of(self, step: str) -> Signer:
        """The signer, with the commentary that is for this step's report."""
        return replace(self.signer, commentary=commentary_of(self.passages, step, self.sections.get(step, ())))


def read_signing(output: OutputSettings, sections: Mapping[str, Sequence[str]], idle_steps: Collection[str]) -> Signing:
    """Read the logo, the template and the commentary, unless no report is drawn.

    Args:
        sections: The sections that each step's report may have, beside those of every report.
        idle_steps: The other steps that the commentary may name.
    """
    if not output.report:
        return Signing()
    signer = Signer(
        client=output.client,
        author=output.author,
        logo=_logo_of(output.logo) if output.logo else None,
        currency=output.currency,
        day=output.report_date or date.today(),
        template=_template_of(output.template) if output.template else None,
    )
    all_sections = {step: [*_IN_EVERY_REPORT, *names] for step, names in sections.items()}
    passages = []
    if output.commentary:
        from sojourn.reports.signing.commentary import read_commentary

        passages = read_commentary(output.commentary)
        check_passages(output.commentary.name, passages, all_sections, idle_steps)
    return Signing(signer, passages, all_sections, output.paths())


def _logo_of(path: Path) -> Logo:
    from sojourn.reports.signing.logo import read_logo

    return read_logo(path)


def _template_of(path: Path) -> bytes:
    from sojourn.reports.document.word.template import check_template

    content = read_bytes(path, _MOST_TEMPLATE_BYTES)
    check_template(content, path.name)
    return content
