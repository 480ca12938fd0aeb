"""The errors, warnings and notes of a reserve, in English and in French."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP, is_small

# The choice of the law


def passage_with_a_bundle() -> InputError:
    text = Phrase(
        "--passage goes with a supplied maintenance table. A bundle has passages if fitted with --causes.",
        "--passage accompagne une table de maintien externe. Un fichier des lois contient les passages s'il est "
        "calibré avec --causes.",
    )
    return InputError(text, code="passage-with-bundle", setting="passage")


def no_recent_law() -> InputError:
    text = Phrase(
        "--law recent: the bundle has no law weighted to recent years. Refit with --half-life 1 if the claims have "
        "dates, or remove --law.",
        "--law recent : le fichier des lois n'a pas de loi pondérée en faveur des années récentes. Recalibrez avec "
        "--half-life 1 si les sinistres sont datés, ou retirez --law.",
    )
    return InputError(text, code="no-recent-law", setting=("half_life", "law"))


def not_a_duration_law(name: str) -> InputError:
    text = Phrase("The law '{name}' is not a duration law.", "La loi '{name}' n'est pas une loi de durée.", name=name)
    return InputError(text, code="not-a-duration-law", setting="law")


def recent_law_with_trend() -> InputError:
    text = Phrase(
        "--law recent and --adopt trend are two ways to follow one trend. Give only one.",
        "--law recent et --adopt trend sont deux façons de suivre une même tendance. N'en donnez qu'une.",
    )
    return InputError(text, code="recent-law-with-trend", setting=("law", "adopt"))


# Supplied tables


def law_with_a_table(file: str) -> InputError:
    text = Phrase(
        "--law chooses among the laws of a bundle, and {file} is a table.",
        "--law choisit parmi les lois d'un fichier des lois, or {file} est une table.",
        file=file,
    )
    return InputError(text, code="law-with-table", setting="law")


def passage_without_invalidity() -> InputError:
    text = Phrase("--passage has no effect without --invalidity.", "--passage est sans effet sans --invalidity.")
    return InputError(text, code="passage-without-invalidity", setting=("invalidity", "passage"))


def passage_months_differ(passage_file: str, given: int, maintenance_file: str, needed: int) -> InputError:
    text = Phrase(
        "{passages} has {given} months, and {survivors} needs {needed}: column k holds the passages between survivors "
        "k and k + 1.",
        "{passages} a {given} mois, et {survivors} en demande {needed} : la colonne k compte les passages entre les "
        "effectifs k et k + 1.",
        passages=passage_file,
        given=str(given),
        survivors=maintenance_file,
        needed=str(needed),
    )
    return InputError(text, code="passage-months-differ", setting="passage")


def more_passages_than_claims(file: str) -> InputError:
    text = Phrase(
        "{file} has more passages than claims. Is it the passage table?",
        "{file} a plus de passages que de sinistres. Est-ce bien la table de passage ?",
        file=file,
    )
    return InputError(text, code="more-passages-than-claims", setting="passage")


def passages_out_of_one(file: str, survivors: str, radix: float) -> InputError:
    text = Phrase(
        "{file} gives passages as fractions, while {survivors} counts survivors out of {radix:,.0f}. Multiply each by "
        "{radix:,.0f}; or, if they are monthly rates, by the survivors of the same age and month.",
        "{file} donne les passages en fractions, alors que {survivors} compte le maintien sur {radix:,.0f}. "
        "Multipliez-les par {radix:,.0f} ; ou, si ce sont des taux mensuels, par le maintien du même âge et du même "
        "mois.",
        file=file,
        survivors=survivors,
        radix=radix,
    )
    return InputError(text, code="passages-out-of-one", setting="passage")


def few_passages(file: str, survivors: str, radix: float, most: float) -> Notice:
    """`file` is the passage table, and `survivors` the maintenance table, which starts from `radix` claims."""
    text = Phrase(
        "In the passage table, no age has more than {most:.3g} passages, for the {radix:,.0f} claims of the "
        "maintenance table. If they are out of another number, such as 100, pending invalidity is far too low.",
        "La table de passage ne compte à aucun âge plus de {most:.3g} passages, pour un effectif initial de "
        "{radix:,.0f} dans la table de maintien. Si elle est exprimée sur une autre base, par exemple 100, "
        "l'invalidité en attente est fortement sous-estimée.",
        radix=radix,
        most=most,
    )
    remedy = Phrase(
        "Put {file} and {survivors} out of the same number.",
        "Exprimez {file} et {survivors} sur la même base.",
        file=file,
        survivors=survivors,
    )
    return Notice("few-passages", text, "serious", remedy)


def passages_exceed_exits(file: str, cells: int) -> Notice:
    text = Phrase(
        "In the passage table, passages exceed the month's exits in {n:cell|cells}. The table is used as it stands.",
        "Dans la table de passage, les passages excèdent les sorties du mois dans {n:cellule|cellules}. La table est "
        "utilisée en l'état.",
        n=cells,
    )
    return Notice("passages-exceed-exits", text, remedy=Phrase("Check {file}.", "Vérifiez {file}.", file=file))


# Invalidity


def annuities_stop_with_table(file: str, last_age: int) -> Notice:
    text = Phrase(
        "Invalidity annuities stop at {age}, where their table does.",
        "Les rentes d'invalidité sont arrêtées à {age} ans, dernier âge de leur table.",
        age=last_age,
    )
    remedy = Phrase(
        "If they run longer than {file}, give --age-limit.",
        "Si elles sont servies au-delà du terme de {file}, indiquez --age-limit.",
        file=file,
    )
    return Notice("invalidity-age", text, remedy=remedy)


def invalidity_table_extended(file: str, last_age: int, age_limit: float) -> Notice:
    """The age limit is past the table's last age."""
    text = Phrase(
        "The invalidity table stops at age {age}. Each row goes on at its last yearly rate up to {limit}.",
        "La table de maintien en invalidité s'arrête à {age} ans. Elle est prolongée jusqu'à {limit} ans au dernier "
        "taux de sortie annuel de chaque âge d'entrée.",
        age=last_age,
        limit=age_limit,
    )
    remedy = Phrase(
        "Replace {file} with a longer table, if there is one.",
        "Remplacez {file} par une table plus longue, s'il en existe une.",
        file=file,
    )
    return Notice("invalidity-extended", text, remedy=remedy)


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
        return Phrase("fewer than {n} claims", "moins de {n} sinistres", n=SMALLEST_GROUP)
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


# Late closures and the trend: whether they were tested


def tested_long_ago(fitted_until: date) -> Notice:
    text = Phrase(
        "Late closures and the trend were tested on the claims of the fit, up to {day}, and not on this file. The "
        "alternatives take it that neither has changed since.",
        "Les clôtures tardives et la tendance ont été testées sur les données de calibrage, arrêtées au {day}, et non "
        "sur cette extraction. Les variantes les supposent inchangées depuis.",
        day=fitted_until,
    )
    remedy = Phrase("Refit to test this extract.", "Recalibrez la loi pour tester cette extraction.")
    return Notice("tested-earlier", text, remedy=remedy)


def window_closed_early(days: int) -> Notice:
    text = Phrase(
        "Late closures are not tested for this file: the law's window closed {days} days before its extract, when they "
        "had been keyed.",
        "Les clôtures tardives ne sont pas testées pour cette extraction : la loi a été calibrée avec un recul de "
        "{days} jours, au terme duquel elles étaient déjà saisies.",
        days=days,
    )
    remedy = Phrase(
        "To price them, fit up to the day of the extract.",
        "Pour les chiffrer, calibrez la loi jusqu'à la date d'extraction.",
    )
    return Notice("closures-not-tested", text, remedy=remedy)


def cannot_adopt_untested(code: str, reasons: Sequence[Notice]) -> InputError:
    """A fit always says why it did not make a test, so only a supplied table comes with no reason."""
    if reasons:
        why = joined(*(reason.in_full for reason in reasons))
    else:
        why = Phrase("A supplied table has no such reading.", "Une table externe n'offre pas cette variante.")
    text = Phrase(
        "--adopt {code}: the law was not tested for it. {why}",
        "--adopt {code} : la loi n'a pas été testée sur ce point. {why}",
        code=code,
        why=why,
    )
    return InputError(text, code="adopt-untested", setting="adopt")


# Late closures and the trend: what each reading takes to be true

NO_LATE_CLOSURES_FOUND = Phrase(
    "Some claims shown as open might have ended, but the fit found no sign of it.",
    "Clôtures saisies en retard : le calibrage n'en a relevé aucun indice.",
)
NO_TREND_FOUND = Phrase(
    "The open claims' own years of occurrence might have another law, but the fit found no trend.",
    "Loi propre à chaque année de survenance : le calibrage n'a relevé aucune tendance.",
)


def late_closures_applied(mean_delay: float) -> Phrase:
    return Phrase(
        "Some claims shown as open have ended, since closures are keyed {days:.0f} days late on average.",
        "Une partie des sinistres présentés comme en cours sont clos, les clôtures étant saisies avec {days:.0f} jours "
        "de retard en moyenne.",
        days=mean_delay,
    )


def late_closures_ignored(mean_delay: float) -> Phrase:
    return Phrase(
        "Every claim shown as open is running, though closures seem to be keyed {days:.0f} days late on average.",
        "Tous les sinistres non clos sont réputés en cours, bien que les clôtures semblent saisies avec {days:.0f} "
        "jours de retard en moyenne.",
        days=mean_delay,
    )


def trend_applied(yearly_change: float) -> Phrase:
    return Phrase(
        "Each claim follows the law of its own year of occurrence, exit rates moving by {change:+.1%} a year on "
        "average.",
        "Chaque sinistre suit la loi de son année de survenance, les taux de sortie variant de {change:+.1%} par an en "
        "moyenne.",
        change=yearly_change,
    )


def trend_ignored(yearly_change: float) -> Phrase:
    return Phrase(
        "All years of occurrence share one law, though exit rates move by {change:+.1%} a year on average.",
        "La même loi s'applique à toutes les années de survenance, bien que les taux de sortie varient de "
        "{change:+.1%} par an en moyenne.",
        change=yearly_change,
    )


# Late closures and the trend: adopting them

THE_RESERVE = Phrase("The reserve", "La provision")
ADOPT_TREND_IN_PLACE_OF_RECENT_LAW = Phrase(
    "To adopt it, give --adopt trend in place of --law recent.",
    "Pour la retenir, remplacez --law recent par --adopt trend.",
)


def how_to_adopt(code: str) -> Phrase:
    return Phrase("To adopt it, give --adopt {code}.", "Pour la retenir, ajoutez --adopt {code}.", code=code)


def reserve_without_adopting(code: str) -> Phrase:
    return Phrase("That is the reserve without --adopt {code}.", "C'est la provision sans --adopt {code}.", code=code)


def nothing_to_adopt(code: str) -> Notice:
    text = Phrase(
        "--adopt {code} changes nothing, since the fit found no sign of it.",
        "--adopt {code} est sans effet : le calibrage n'en a relevé aucun indice.",
        code=code,
    )
    return Notice("nothing-adopted", text, for_client=False)


def reading_adopted(reading: Phrase) -> Notice:
    text = Phrase(
        "The reserve adopts the following reading. {reading}",
        "La provision intègre la variante suivante. {reading}",
        reading=reading,
    )
    return Notice("adopted", text, "note")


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
