"""The words of a table of advice, which the follow-up and the dashboard share."""

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Column, Verdict

VERDICTS = {
    "keep": Verdict("good", Phrase("keep", "conserver")),
    "refit": Verdict("bad", Phrase("refit", "recalibrer")),
    "untested": Verdict("neutral", Phrase("untested", "non testée")),
}
LAW = Column(Phrase("Law", "Loi"))
ADVICE = Column(Phrase("Advice", "Préconisation"))
REASON = Column(Phrase("Reason", "Motif"))
