"""What a reserve rests on: its assumptions, its method and its rules."""

from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Facts, Number, Paragraph, Section
from sojourn.reports.maintenance.rules import OF_RESERVES, rule_blocks
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.results import ReserveRun

NOT_COVERED = Phrase(
    "Claims not yet reported, relapses of closed claims, days due but unpaid, and expenses are not covered.",
    "Les sinistres tardifs, les rechutes de sinistres clos, les prestations échues non réglées et les frais de gestion "
    "ne sont pas provisionnés ici.",
)
_METHOD = Phrase(
    "Each claim is valued day by day, given its seniority at the end of the valuation date: the daily benefit, at the "
    "level due on that day, times the chance that the claim is still open, revalued and discounted over years of "
    "365.25 days.",
    "Les provisions sont calculées tête par tête, au pas journalier, selon l'ancienneté atteinte à la date d'arrêté. "
    "L'indemnité due chaque jour est pondérée par la probabilité de maintien, revalorisée, puis actualisée sur la base "
    "d'années de 365,25 jours.",
)
_INVALIDITY = Phrase(
    "Pending invalidity is the value of the annuity that may follow an incapacity, times the chance of that passage. "
    "Annuities in payment are valued on the invalidity table.",
    "L'invalidité en attente est la valeur de la rente susceptible de succéder à l'incapacité, pondérée par la "
    "probabilité de passage. Les rentes en cours sont évaluées avec la table de maintien en invalidité.",
)
_CONFIDENTIALITY = Phrase(
    "No amount is that of fewer than {least} claims: small segments, and the last years of payment, are shown "
    "together. The data files that come with this report give each claim's reserve.",
    "Aucun montant ne porte sur moins de {least} sinistres : les segments de faible effectif et les dernières années "
    "de paiement sont regroupés. Les fichiers de résultats qui accompagnent ce rapport détaillent la provision de "
    "chaque sinistre.",
    least=SMALLEST_GROUP,
)
_SUPPLIED = Phrase("Supplied table, named in the annex", "Table fournie, identifiée en annexe")
_SHIPPED_BENEFITS = {
    "civil-service": Phrase("Those of French civil servants", "Ceux du statut de la fonction publique"),
    "civil-service-secondary": Phrase(
        "Those of French civil servants, with compulsory leave and therapeutic part time",
        "Ceux du statut de la fonction publique, disponibilité d'office et mi-temps thérapeutique compris",
    ),
}


def assumptions_section(valuation: ReserveRun, settings: ReserveSettings) -> Section:
    """The rates, the laws and the benefits. A limit is listed only if it is set."""
    facts: list[tuple[Text, object]] = [
        (Phrase("Valuation date", "Date d'arrêté"), settings.date),
        (Phrase("Discount rate", "Taux d'actualisation"), Number(settings.rate, "%")),
        (Phrase("Yearly revaluation", "Revalorisation annuelle"), Number(settings.revaluation, "%")),
        (Phrase("Prudence margin", "Marge de prudence"), Number(settings.margin, "%")),
        (Phrase("Maintenance in incapacity", "Maintien en incapacité"), _law(valuation)),
        (
            Phrase("Maintenance in invalidity", "Maintien en invalidité"),
            _SUPPLIED if settings.invalidity else Phrase("Not valued", "Invalidité non évaluée"),
        ),
        (Phrase("Levels of benefit", "Niveaux d'indemnisation"), _benefits(settings)),
    ]
    limits = [
        (Phrase("Default deductible, in days", "Franchise par défaut, en jours"), settings.deductible),
        (Phrase("Last day paid", "Dernier jour indemnisé"), settings.max_days),
        (Phrase("Age at which benefits stop", "Âge limite de la garantie"), settings.age_limit),
    ]
    facts += [(name, Number(value, "g")) for name, value in limits if value]
    return Section(Phrase("Assumptions", "Hypothèses"), [Facts(facts)], name="assumptions")


def _law(valuation: ReserveRun) -> Text:
    if valuation.supplied:
        return _SUPPLIED
    law = valuation.result.summary["law"]
    title = law_title(law["name"])
    return joined(title, law["label"], between=" · ") if law["label"] else title


def _benefits(settings: ReserveSettings) -> Phrase:
    if settings.benefits is None:
        return Phrase("The full daily benefit throughout", "Indemnité journalière pleine, sans palier")
    return _SHIPPED_BENEFITS.get(str(settings.benefits), _SUPPLIED)


def method_section(settings: ReserveSettings) -> Section:
    texts = [_METHOD, _INVALIDITY] if settings.invalidity else [_METHOD]
    blocks = [Paragraph(text) for text in (*texts, NOT_COVERED, _CONFIDENTIALITY)]
    rules = Section(Phrase("Rules on reserves", "Cadre réglementaire"), rule_blocks(OF_RESERVES), name="rules")
    return Section(Phrase("Method", "Méthode"), blocks, [rules], name="method")
