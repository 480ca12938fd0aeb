"""What a reserve says of its open claims, of its quantiles and of the chain ladder."""

from collections.abc import Iterable
from datetime import date

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP, is_small


def no_passages() -> Notice:
    text = Phrase(
        "Pending invalidity is NOT valued, as the law has no passages.",
        "L'invalidité en attente n'est PAS provisionnée, faute de loi de passage.",
    )
    remedy = Phrase(
        "Fit it with --causes, and with --cause REASON=invalidity if your word for it is unusual; or give --passage "
        "with a supplied table.",
        "Ajustez la loi avec --causes, et --cause MOTIF=invalidity si votre motif est inhabituel ; ou indiquez "
        "--passage avec une table externe.",
    )
    return Notice("no-passages", text, "serious", remedy)


def incapacity_only() -> Notice:
    text = Phrase("The reserve covers incapacity alone.", "La provision ne couvre que l'incapacité.")
    remedy = Phrase(
        "--invalidity adds the annuities that follow a passage.", "--invalidity y ajoute l'invalidité en attente."
    )
    return Notice("incapacity-only", text, "note", remedy)


def _see_status(status: str) -> Phrase:
    return Phrase(
        "See the status {status} in reserves.csv.", "Voir le statut {status} dans reserves.csv.", status=status
    )


def _claims(count: int) -> Phrase:
    """A number of claims in one segment, which a finding gives only if they are not too few."""
    if is_small(count):
        return Phrase("fewer than {least} claims", "moins de {least} sinistres", least=SMALLEST_GROUP)
    return Phrase("{n} claims", "{n} sinistres", n=count)


# The open claims

WHY_RISK_IS_NEEDED = Phrase("The benefit levels are by risk.", "Les niveaux d'indemnisation dépendent du risque.")
WHY_BIRTH_DATE_IS_NEEDED = Phrase(
    "A law by age, --age-limit and --invalidity need it; --law graduated is for all ages.",
    "Une loi par âge, --age-limit et --invalidity l'exigent ; --law graduated vaut pour tous les âges.",
)


def old_extract(file: str, months: int, day: date) -> Notice:
    """The open claims seem to date from so many `months` before the valuation `day`."""
    text = Phrase(
        "The extract of open claims seems, from its name and its claims, to be {n} months older than {day}, the day on "
        "which it is valued. Claims that have ended since are reserved, and newer ones are missing.",
        "D'après son nom et son contenu, l'extraction des sinistres en cours semble antérieure de {n} mois à la date "
        "d'arrêté du {day}. Les sinistres clos depuis sont provisionnés à tort, et les plus récents manquent.",
        n=months,
        day=day,
    )
    remedy = Phrase(
        "Give the extract of that date, or correct --date. If {file} is of that date, put that date in its name.",
        "Fournissez l'extraction à cette date, ou corrigez --date. Si {file} est bien à cette date, faites-la figurer "
        "dans son nom.",
        file=file,
    )
    return Notice("old-extract", text, "serious", remedy)


def claims_beyond_law(segment: Text, count: int, last_day: int, daily_benefit: float) -> Notice:
    """The benefit and the law's last day may each be one claim's, so only the remedy gives them."""
    text = Phrase(
        "{name}: {claims} are at or beyond the last day of the law, and NOT valued. The total leaves them out.",
        "{name} : {claims} ont atteint ou dépassé le terme de la loi et ne sont PAS provisionnés.",
        name=segment,
        claims=_claims(count),
    )
    figures = Phrase(
        "{n:claim is|claims are} at or beyond day {day}, with {amount:,.2f} a day of benefits.",
        "{n:sinistre atteint|sinistres atteignent} le jour {day}, pour {amount:,.2f} de prestations par jour.",
        n=count,
        day=last_day,
        amount=daily_benefit,
    )
    return Notice("beyond-law", text, "serious", joined(figures, _see_status("beyond_law")))


def claims_before_law(segment: Text, count: int, first_day: int) -> Notice:
    text = Phrase(
        "{name}: {claims} are younger than day {day}, where the law starts. No exit is assumed until then, which "
        "overstates the reserve.",
        "{name} : {claims} n'ont pas atteint le jour {day}, où commence la loi. Aucune sortie n'est retenue d'ici là, "
        "ce qui majore la provision.",
        name=segment,
        claims=_claims(count),
        day=first_day,
    )
    return Notice("before-law", text, remedy=_see_status("before_law"))


def law_stops_too_soon(
    segment: Text, share_open: float, last_day: int, *, supplied: bool, raw_is_asked: bool
) -> Notice:
    """The remedy depends on whether the law is a `supplied` table or can be refitted. No refit closes a raw law."""
    if supplied:
        remedy = Phrase(
            "Give a longer table, or --max-days if rights end there.",
            "Fournissez une table plus longue, ou indiquez --max-days si les droits s'arrêtent là.",
        )
    elif raw_is_asked:
        remedy = Phrase(
            "Refit with --tail or --max-duration, and remove --law: they do not change the raw law.",
            "Recalibrez avec --tail ou --max-duration, et retirez --law : ils ne modifient pas la loi brute.",
        )
    else:
        remedy = Phrase("Refit with --tail or --max-duration.", "Recalibrez avec --tail ou --max-duration.")
    text = Phrase(
        "{name}: {share:.1%} of these claims would still be open where the law stops, so the reserve is understated.",
        "{name} : {share:.1%} des sinistres seraient encore en cours au terme de la loi ; la provision est donc "
        "sous-estimée.",
        name=segment,
        share=share_open,
    )
    end = Phrase("It stops on day {day}.", "La loi s'arrête au jour {day}.", day=last_day)
    return Notice("open-tail", text, "serious", joined(end, remedy))


def rights_ended(count: int) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} used up all days of benefit, and no incapacity reserve.",
        "Pour {n:sinistre|sinistres}, les droits sont épuisés : aucune provision d'incapacité n'est constituée.",
        n=count,
    )
    return Notice("rights-ended", text, remedy=_see_status("rights_ended"))


def past_age_limit(count: int) -> Notice:
    text = Phrase(
        "{n:claimant is|claimants are} past the age limit, with no reserve.",
        "{n:assuré a|assurés ont} dépassé l'âge limite de la garantie : aucune provision n'est constituée à ce titre.",
        n=count,
    )
    return Notice("past-age-limit", text, remedy=_see_status("past_age_limit"))


def age_outside_table(count: int) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} an age at entry outside the table, and the nearest age stands in.",
        "{n:sinistre a|sinistres ont} un âge à l'entrée hors de la table ; l'âge le plus proche est retenu.",
        n=count,
    )
    return Notice("age-outside-table", text)


def unconfirmed_benefits(risks: Iterable[str]) -> Notice:
    """An empty risk is that of a schedule for any risk, and is shown as a star."""
    text = Phrase(
        "The benefit levels of {risks} are not confirmed against current law.",
        "Les niveaux d'indemnisation retenus n'ont pas été vérifiés au regard des textes en vigueur pour : {risks}.",
        risks=sorted({risk.upper() if risk else "*" for risk in risks}),
    )
    remedy = Phrase("Check them against the contract.", "Rapprochez-les du contrat.")
    return Notice("unconfirmed-benefits", text, remedy=remedy)


THE_RESERVE = Phrase("The reserve", "La provision")


# Quantiles and the chain ladder


def too_many_simulations(most_outcomes: int) -> InputError:
    text = Phrase(
        "Claims times --simulations is limited to {most}. Ask for fewer simulations.",
        "Le produit du nombre de sinistres par --simulations est limité à {most}. Demandez moins de simulations.",
        most=most_outcomes,
    )
    return InputError(text, code="too-many-simulations", setting="simulations")


def chain_ladder_compared(
    *, by_chain_ladder: float, by_law: float, years: int, older_claims: float, far_apart: bool, few_claims: bool
) -> Notice:
    """A note that states both totals, or a warning if they are `far_apart`.

    With `few_claims` on either side of the oldest year, the amounts would be theirs, and only the remedy gives them.
    """
    amounts = Phrase(
        "Chain ladder leaves {ladder:,.0f} to pay, against {law:,.0f} under the law, undiscounted. It includes claims "
        "not yet reported and days not yet paid, and has no tail past year {n}. Older claims, with {older:,.0f} to pay "
        "under the law, are not compared.",
        "Le reste à payer non actualisé est de {ladder:,.0f} par la méthode Chain Ladder, contre {law:,.0f} selon la "
        "loi de maintien. Chain Ladder inclut les tardifs et les prestations échues non réglées, sans facteur de queue "
        "au-delà de l'année {n}. Les survenances antérieures, soit {older:,.0f} selon la loi, ne sont pas comparées.",
        ladder=by_chain_ladder,
        law=by_law,
        n=years,
        older=older_claims,
    )
    level: Level = "warning" if far_apart else "note"
    if not few_claims:
        return Notice("chain-ladder", amounts, level)
    text = Phrase(
        "Chain ladder and the law leave {alike} amounts to pay.",
        "La méthode Chain Ladder et la loi de maintien donnent des restes à payer {alike}.",
        alike=Phrase("very different", "très différents") if far_apart else Phrase("similar", "voisins"),
    )
    return Notice("chain-ladder", text, level, remedy=amounts)
