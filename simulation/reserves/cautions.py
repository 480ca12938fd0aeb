"""What the user must know of a valuation: every claim that is not simply valued is counted aloud."""

from collections.abc import Iterator

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.records.claims.open_claims import OpenClaims
from sojourn.simulation.reserves.basis import Basis
from sojourn.simulation.reserves.portfolio import Portfolio

_OUTLASTING = 0.005
_REFIT = Phrase("Refit with --tail or --max-duration.", "Réajustez avec --tail ou --max-duration.")
_LONGER_TABLE = Phrase(
    "Give a longer table, or --max-days if rights end there.",
    "Donnez une table plus longue, ou --max-days si les droits s'arrêtent là.",
)


def cautions(claims: OpenClaims, basis: Basis, portfolio: Portfolio, with_invalidity: bool) -> Iterator[Notice]:
    rows = claims.rows.assign(status=portfolio.status, outlasting=portfolio.outlasting * claims.rows["benefit"])
    for code, group in rows.groupby("segment"):
        name, curve = segment_name(claims.segments[code]), basis.law.curves[claims.laws[code]]
        if len(beyond := group[group["status"] == "beyond_law"]):
            text = Phrase(
                "{name}: {n:claim is|claims are} at or beyond day {day}, the last of the law, and NOT valued: the "
                "total leaves out {amount:,.2f} a day of benefits. See the status beyond_law in reserves.csv.",
                "{name} : {n:sinistre atteint|sinistres atteignent} le jour {day}, dernier de la loi, SANS évaluation "
                ": le total omet {amount:,.2f} de prestations par jour. Voir le statut beyond_law dans reserves.csv.",
                name=name,
                n=len(beyond),
                day=curve.last_day,
                amount=beyond["benefit"].sum(),
            )
            yield Notice("beyond-law", text, "serious")
        if before := int((group["status"] == "before_law").sum()):
            text = Phrase(
                "{name}: {n:claim is|claims are} younger than day {day}, where the law starts. No exit is assumed "
                "until then, which overstates the reserve (status before_law).",
                "{name} : {n:sinistre n'a|sinistres n'ont} pas atteint le jour {day}, où commence la loi. Aucune "
                "sortie n'est supposée d'ici là, ce qui surestime la provision (statut before_law).",
                name=name,
                n=before,
                day=curve.first_day,
            )
            yield Notice("before-law", text)
        if group["outlasting"].sum() > _OUTLASTING * group["benefit"].sum():
            text = Phrase(
                "{name}: {share:.1%} of these claims would still be open on day {day}, where the law stops, so the "
                "reserve is understated. {remedy}",
                "{name} : {share:.1%} de ces sinistres seraient encore ouverts au jour {day}, où s'arrête la loi ; la "
                "provision est sous-estimée. {remedy}",
                remedy=_LONGER_TABLE if basis.supplied else _REFIT,
                name=name,
                share=group["outlasting"].sum() / group["benefit"].sum(),
                day=curve.last_day,
            )
            yield Notice("open-tail", text, "serious")
    yield from _counted(portfolio)
    yield from _passages(portfolio, with_invalidity)


def _counted(portfolio: Portfolio) -> Iterator[Notice]:
    if ended := int((portfolio.status == "rights_ended").sum()):
        text = Phrase(
            "{n:claim has|claims have} used up all days of benefit, and no incapacity reserve (status rights_ended).",
            "{n:sinistre a|sinistres ont} épuisé les droits, sans provision d'incapacité (statut rights_ended).",
            n=ended,
        )
        yield Notice("rights-ended", text)
    if aged := int((portfolio.status == "past_age_limit").sum()):
        text = Phrase(
            "{n:claimant is|claimants are} past the age limit, with no reserve (status past_age_limit).",
            "{n:assuré a|assurés ont} dépassé l'âge limite, sans provision (statut past_age_limit).",
            n=aged,
        )
        yield Notice("past-age-limit", text)
    if outside := int(portfolio.off_table.sum()):
        text = Phrase(
            "{n:claim has|claims have} an age at entry outside the table, and the nearest age stands in.",
            "{n:sinistre a|sinistres ont} un âge à l'entrée hors de la table ; l'âge le plus proche est retenu.",
            n=outside,
        )
        yield Notice("age-outside-table", text)


def _passages(portfolio: Portfolio, with_invalidity: bool) -> Iterator[Notice]:
    known = [cohort.curve.passage is not None for cohort in portfolio.incapacity]
    level: Level = "serious" if with_invalidity else "note"
    if with_invalidity and not all(known):
        text = Phrase(
            "Pending invalidity is NOT valued, as the law has no passages. Fit it with --causes, and with --cause "
            "REASON=invalidity if your word for it is unusual; or give --passage with a supplied table.",
            "L'invalidité en attente n'est PAS évaluée, faute de passages dans la loi. Ajustez-la avec --causes, et "
            "--cause MOTIF=invalidity si votre motif est inhabituel ; ou donnez --passage avec une table fournie.",
        )
        yield Notice("no-passages", text, level)
    elif not with_invalidity and any(known):
        text = Phrase(
            "The reserve covers incapacity alone. --invalidity adds the annuities that follow a passage.",
            "La provision ne couvre que l'incapacité. --invalidity ajoute les rentes qui suivent un passage.",
        )
        yield Notice("incapacity-only", text, level)
