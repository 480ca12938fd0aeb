"""The usual codes of the risks of French civil servants, spelt out."""

from collections.abc import Collection

from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment

_ORDINARY = Phrase("Ordinary sick leave", "Maladie ordinaire")
_LONG_ILLNESS = Phrase("Long illness leave", "Longue maladie")
_LONG_DURATION = Phrase("Long-duration leave", "Maladie de longue durée")
RISKS = {
    "MAL": _ORDINARY,
    "MO": _ORDINARY,
    "CMO": _ORDINARY,
    "LM": _LONG_ILLNESS,
    "CLM": _LONG_ILLNESS,
    "LD": _LONG_DURATION,
    "CLD": _LONG_DURATION,
    "AT": Phrase("Work accident", "Accident du travail"),
    "MP": Phrase("Occupational disease", "Maladie professionnelle"),
    "MAT": Phrase("Maternity leave", "Maternité"),
    "DO": Phrase("Compulsory leave once rights end", "Disponibilité d'office"),
    "MTT": Phrase("Therapeutic part time", "Mi-temps thérapeutique"),
    "TPT": Phrase("Therapeutic part time", "Temps partiel thérapeutique"),
}


def risks_of(segments: Collection[Segment]) -> dict[Segment, Phrase]:
    """The risk of each segment that has a usual code, in a column where at least two such codes stand together.

    One code alone proves nothing: AT is also short for any "arrêt de travail".

    >>> {segment: str(risk) for segment, risk in risks_of([("H", "AT"), ("H", "LM"), ("P", "X")]).items()}
    {('H', 'AT'): 'Work accident', ('H', 'LM'): 'Long illness leave'}
    >>> risks_of([("AT",), ("INV",)])
    {}
    """
    for column in zip(*segments, strict=True):
        codes = [value.upper() for value in column]
        if len(RISKS.keys() & codes) > 1:
            return {segment: RISKS[code] for segment, code in zip(segments, codes, strict=True) if code in RISKS}
    return {}
