"""The errors, warnings and notes of a reserve, in English and in French."""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined

# The choice of the law


def passage_with_a_bundle() -> InputError:
    text = Phrase(
        "--passage goes with a supplied maintenance table. A bundle has passages if fitted with --causes.",
        "--passage accompagne une table de maintien fournie. Un bundle a des passages s'il est ajusté avec --causes.",
    )
    return InputError(text, code="passage-with-bundle", setting="passage")


def no_recent_law() -> InputError:
    text = Phrase(
        "--law recent: the bundle has no law weighted to recent years. Refit with --half-life 1 if the claims have "
        "dates, or remove --law.",
        "--law recent : le bundle n'a pas de loi pondérée vers les années récentes. Réajustez avec --half-life 1 si "
        "les sinistres sont datés, ou retirez --law.",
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
        "--law choisit parmi les lois d'un bundle, or {file} est une table.",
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
    text = Phrase(
        "{file}: no age has more than {most:.3g} passages, for the {radix:,.0f} claims of {survivors}. If they are out "
        "of another number, such as 100, pending invalidity is far too low: put both tables out of the same.",
        "{file} : aucun âge n'a plus de {most:.3g} passages, pour les {radix:,.0f} sinistres de {survivors}. S'ils "
        "sont sur une autre base, telle que 100, l'invalidité en attente est bien trop faible : mettez les deux "
        "tables sur la même base.",
        file=file,
        survivors=survivors,
        radix=radix,
        most=most,
    )
    return Notice("few-passages", text, "serious")


def passages_exceed_exits(file: str, cells: int) -> Notice:
    text = Phrase(
        "{file}: passages exceed the month's exits in {n:cell|cells}. The table is used as it stands.",
        "{file} : les passages dépassent les sorties du mois dans {n:cellule|cellules}. La table est utilisée "
        "telle quelle.",
        file=file,
        n=cells,
    )
    return Notice("passages-exceed-exits", text)


# Invalidity


def annuities_stop_with_table(file: str, last_age: int) -> Notice:
    text = Phrase(
        "Invalidity annuities stop at {age}, where {file} does. If they run longer, give --age-limit.",
        "Les rentes d'invalidité s'arrêtent à {age} ans, comme {file}. Si elles durent plus, donnez --age-limit.",
        age=last_age,
        file=file,
    )
    return Notice("invalidity-age", text)


def invalidity_table_extended(file: str, last_age: int, age_limit: float) -> Notice:
    text = Phrase(
        "{file} stops at age {age}. Each row goes on at its last yearly rate up to {limit}.",
        "{file} s'arrête à {age} ans. Chaque ligne est prolongée à son dernier taux annuel jusqu'à {limit} ans.",
        file=file,
        age=last_age,
        limit=age_limit,
    )
    return Notice("invalidity-extended", text)


def no_passages() -> Notice:
    text = Phrase(
        "Pending invalidity is NOT valued, as the law has no passages. Fit it with --causes, and with --cause "
        "REASON=invalidity if your word for it is unusual; or give --passage with a supplied table.",
        "L'invalidité en attente n'est PAS évaluée, faute de passages dans la loi. Ajustez-la avec --causes, et "
        "--cause MOTIF=invalidity si votre motif est inhabituel ; ou donnez --passage avec une table fournie.",
    )
    return Notice("no-passages", text, "serious")


def incapacity_only() -> Notice:
    text = Phrase(
        "The reserve covers incapacity alone. --invalidity adds the annuities that follow a passage.",
        "La provision ne couvre que l'incapacité. --invalidity ajoute les rentes qui suivent un passage.",
    )
    return Notice("incapacity-only", text, "note")


# The open claims

WHY_RISK_IS_NEEDED = Phrase("The benefit levels are by risk.", "Les niveaux de prestation sont par risque.")
WHY_BIRTH_DATE_IS_NEEDED = Phrase(
    "A law by age, --age-limit and --invalidity need it; --law graduated is for all ages.",
    "Une loi par âge, --age-limit et --invalidity en ont besoin ; --law graduated vaut pour tous les âges.",
)


def old_extract(file: str, months: int, day: date) -> Notice:
    text = Phrase(
        "{file} seems, from its name and its claims, to be {n} months older than {day}, the day on which it is valued. "
        "Claims that have ended since are reserved, and newer ones are missing. Give the extract of that date, or "
        "correct --date. If it is of that date, put that date in its name.",
        "{file} semble, d'après son nom et ses sinistres, antérieur de {n} mois au {day}, jour où il est évalué. Les "
        "sinistres terminés depuis sont provisionnés, et les plus récents manquent. Donnez l'extraction de cette date, "
        "ou corrigez --date. S'il est bien de cette date, mettez-la dans son nom.",
        file=file,
        n=months,
        day=day,
    )
    return Notice("old-extract", text, "serious")


def claims_beyond_law(segment: Text, count: int, last_day: int, daily_benefit: float) -> Notice:
    text = Phrase(
        "{name}: {n:claim is|claims are} at or beyond day {day}, the last of the law, and NOT valued: the "
        "total leaves out {amount:,.2f} a day of benefits. See the status beyond_law in reserves.csv.",
        "{name} : {n:sinistre atteint|sinistres atteignent} le jour {day}, dernier de la loi, SANS évaluation "
        ": le total omet {amount:,.2f} de prestations par jour. Voir le statut beyond_law dans reserves.csv.",
        name=segment,
        n=count,
        day=last_day,
        amount=daily_benefit,
    )
    return Notice("beyond-law", text, "serious")


def claims_before_law(segment: Text, count: int, first_day: int) -> Notice:
    text = Phrase(
        "{name}: {n:claim is|claims are} younger than day {day}, where the law starts. No exit is assumed "
        "until then, which overstates the reserve (status before_law).",
        "{name} : {n:sinistre n'a|sinistres n'ont} pas atteint le jour {day}, où commence la loi. Aucune "
        "sortie n'est supposée d'ici là, ce qui surestime la provision (statut before_law).",
        name=segment,
        n=count,
        day=first_day,
    )
    return Notice("before-law", text)


def law_stops_too_soon(
    segment: Text, share_open: float, last_day: int, *, supplied: bool, raw_is_asked: bool
) -> Notice:
    """The remedy depends on whether the law is a `supplied` table or can be refitted. No refit closes a raw law."""
    if supplied:
        remedy = Phrase(
            "Give a longer table, or --max-days if rights end there.",
            "Donnez une table plus longue, ou --max-days si les droits s'arrêtent là.",
        )
    elif raw_is_asked:
        remedy = Phrase(
            "Refit with --tail or --max-duration, and remove --law: they do not change the raw law.",
            "Réajustez avec --tail ou --max-duration, et retirez --law : ils ne modifient pas la loi brute.",
        )
    else:
        remedy = Phrase("Refit with --tail or --max-duration.", "Réajustez avec --tail ou --max-duration.")
    text = Phrase(
        "{name}: {share:.1%} of these claims would still be open on day {day}, where the law stops, so the "
        "reserve is understated. {remedy}",
        "{name} : {share:.1%} de ces sinistres seraient encore ouverts au jour {day}, où s'arrête la loi ; la "
        "provision est sous-estimée. {remedy}",
        name=segment,
        share=share_open,
        day=last_day,
        remedy=remedy,
    )
    return Notice("open-tail", text, "serious")


def rights_ended(count: int) -> Notice:
    text = Phrase(
        "{n:claim has|claims have} used up all days of benefit, and no incapacity reserve (status rights_ended).",
        "{n:sinistre a|sinistres ont} épuisé les droits, sans provision d'incapacité (statut rights_ended).",
        n=count,
    )
    return Notice("rights-ended", text)


def past_age_limit(count: int) -> Notice:
    text = Phrase(
        "{n:claimant is|claimants are} past the age limit, with no reserve (status past_age_limit).",
        "{n:assuré a|assurés ont} dépassé l'âge limite, sans provision (statut past_age_limit).",
        n=count,
    )
    return Notice("past-age-limit", text)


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
        "The benefit levels of {risks} are not confirmed against current law. Check them against the contract.",
        "Les niveaux de prestation de {risks} ne sont pas confirmés en droit actuel. Vérifiez-les sur le contrat.",
        risks=sorted({risk.upper() if risk else "*" for risk in risks}),
    )
    return Notice("unconfirmed-benefits", text)


# Late closures and the trend: whether they were tested


def tested_long_ago(fitted_until: date) -> Notice:
    text = Phrase(
        "Late closures and the trend were tested on the claims of the fit, up to {day}, and not on this file. The "
        "alternatives take it that neither has changed since. Refit to test this extract.",
        "Les clôtures tardives et la tendance ont été testées sur les sinistres de l'ajustement, jusqu'au {day}, et "
        "non sur ce fichier. Les variantes supposent que rien n'a changé depuis. Réajustez pour tester cette "
        "extraction.",
        day=fitted_until,
    )
    return Notice("tested-earlier", text)


def window_closed_early(days: int) -> Notice:
    text = Phrase(
        "Late closures are not tested for this file: the law's window closed {days} days before its extract, when they "
        "had been keyed. To price them, fit up to the day of the extract.",
        "Les clôtures tardives ne sont pas testées pour ce fichier : la fenêtre de la loi s'arrête {days} jours avant "
        "son extraction, et elles étaient alors saisies. Pour les chiffrer, ajustez jusqu'au jour de l'extraction.",
        days=days,
    )
    return Notice("closures-not-tested", text)


def cannot_adopt_untested(code: str, reasons: Sequence[Notice]) -> InputError:
    """A fit always says why it did not make a test, so only a supplied table comes with no reason."""
    if reasons:
        why = joined(*(reason.text for reason in reasons))
    else:
        why = Phrase("A supplied table has no such reading.", "Une table fournie n'offre pas cette lecture.")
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
    "Des sinistres donnés pour ouverts pourraient être terminés, mais l'ajustement n'en a trouvé aucun signe.",
)
NO_TREND_FOUND = Phrase(
    "The open claims' own years of occurrence might have another law, but the fit found no trend.",
    "Les années de survenance des sinistres ouverts pourraient avoir une autre loi, mais l'ajustement n'a "
    "trouvé aucune tendance.",
)


def late_closures_applied(mean_delay: float) -> Phrase:
    return Phrase(
        "Some claims shown as open have ended, since closures are keyed {days:.0f} days late on average.",
        "Des sinistres donnés pour ouverts sont terminés, les clôtures étant saisies avec {days:.0f} jours de retard "
        "en moyenne.",
        days=mean_delay,
    )


def late_closures_ignored(mean_delay: float) -> Phrase:
    return Phrase(
        "Every claim shown as open is running, though closures seem to be keyed {days:.0f} days late on average.",
        "Tout sinistre donné pour ouvert est en cours, bien que les clôtures semblent saisies avec {days:.0f} "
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
        "Toutes les années de survenance partagent une loi, bien que les taux de sortie varient de {change:+.1%} "
        "par an en moyenne.",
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
        "--adopt {code} est sans effet : l'ajustement n'en a trouvé aucun signe.",
        code=code,
    )
    return Notice("nothing-adopted", text)


def reading_adopted(reading: Phrase) -> Notice:
    text = Phrase(
        "The reserve adopts the following reading. {reading}",
        "La provision retient la lecture suivante. {reading}",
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
    *, by_chain_ladder: float, by_law: float, years: int, older_claims: float, far_apart: bool
) -> Notice:
    """A note that states both totals, or a warning if they are `far_apart`."""
    text = Phrase(
        "Chain ladder leaves {ladder:,.0f} to pay, against {law:,.0f} under the law, undiscounted. It includes claims "
        "not yet reported and days not yet paid, and has no tail past year {n}. Older claims, with {older:,.0f} to pay "
        "under the law, are not compared.",
        "Chain ladder laisse {ladder:,.0f} à payer, contre {law:,.0f} selon la loi, sans actualisation. Il inclut les "
        "tardifs et les jours échus non payés, et n'a pas de queue après l'année {n}. Les sinistres plus anciens, pour "
        "{older:,.0f} selon la loi, ne sont pas comparés.",
        ladder=by_chain_ladder,
        law=by_law,
        n=years,
        older=older_claims,
    )
    return Notice("chain-ladder", text, "warning" if far_apart else "note")
