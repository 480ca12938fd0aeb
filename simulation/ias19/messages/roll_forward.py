"""Messages about the roll-forward: last year's inputs, the movements, the payments and the accounts."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined
from sojourn.simulation.ias19.messages.pieces import first_at, plan_title


class Mismatch(NamedTuple):
    """What may be wrong with a row of the file of movements, and what to do about it."""

    finding: Phrase
    remedy: Phrase


IN_NEITHER_CENSUS = Mismatch(
    Phrase("the employee is in neither census", "le salarié n'est présent à aucune des deux dates"),
    Phrase("Check the employee_id.", "Vérifiez l'employee_id."),
)
STILL_IN_CENSUS = Mismatch(
    Phrase(
        "the employee is still in the closing census, so the reason is ignored",
        "le salarié est encore présent à la clôture : le motif de sortie est ignoré",
    ),
    Phrase("Correct the reason, or the census.", "Corrigez le motif, ou le fichier du personnel."),
)
PAID_WITHOUT_RETIRING = Mismatch(
    Phrase(
        "a payment to one who left without retiring counts as a benefit of the plans",
        "une somme versée lors d'une sortie autre que la retraite est comptée en prestation des régimes",
    ),
    Phrase(
        "Remove it if it is severance or the price of a transfer.",
        "Retirez-la s'il s'agit d'une indemnité de rupture ou d'un prix de transfert.",
    ),
)


def opening_basis_needed() -> InputError:
    """For `value` in Python, where these inputs may be in memory. The settings refuse the flags in the same way."""
    text = Phrase(
        "--opening-census and --movements need --opening-basis, the assumptions of last year.",
        "--opening-census et --movements demandent --opening-basis, les hypothèses de l'exercice précédent.",
    )
    return InputError(text, code="setting-needs-another", setting=("opening_census", "movements", "opening_basis"))


def movement_of_whom(file: str, line: int, employee_id: str, people: list[str]) -> InputError:
    text = Phrase(
        "{file}, line {line}: the employee_id '{employee}' may be {people}. Write one of these, or add a column "
        "'company'.",
        "{file}, ligne {line} : l'employee_id '{employee}' peut désigner {people}. Écrivez l'un d'eux, ou ajoutez une "
        "colonne 'company'.",
        file=file,
        line=str(line),
        employee=employee_id,
        people=quoted(people),
    )
    return InputError(text, code="movement-of-whom")


def scope_crossed(came_in: int, went_out: int, transfers: int) -> Notice:
    text = Phrase(
        "Of those who are in both censuses, {came_in} came into the scope and {went_out} went out of it. Among them, "
        "{transfers} changed company and count as transfers. The others count as entrants and as leavers.",
        "Parmi les présents aux deux dates, {came_in} entrent dans le périmètre et {went_out} en sortent. "
        "{transfers} d'entre elles changent de société et comptent en transferts ; les autres, en entrées et en "
        "sorties.",
        came_in=came_in,
        went_out=went_out,
        transfers=transfers,
    )
    return Notice("scope-crossed", text, "note")


def movements_outside_scope(file: str, rows: int) -> Notice:
    text = Phrase(
        "In the year's movements, {n:row is|rows are} left out, for people who are outside the scope.",
        "Dans les mouvements de l'exercice, {n:ligne hors périmètre est écartée|lignes hors périmètre sont écartées}.",
        n=rows,
    )
    remedy = Phrase("See {file}.", "Voir {file}.", file=file)
    return Notice("movements-outside-scope", text, "note", remedy=remedy)


def dates_do_not_follow(opening: str, first_day: date, closing: str, last_day: date, longest: int) -> InputError:
    text = Phrase(
        "{opening} is dated {first}, and {closing} {last}. The opening basis must be the earlier, by {longest} years "
        "at most.",
        "{opening} est daté du {first}, et {closing} du {last}. La base d'ouverture doit précéder l'autre, de "
        "{longest} ans au plus.",
        opening=opening,
        first=first_day,
        closing=closing,
        last=last_day,
        longest=longest,
    )
    return InputError(text, code="valuation-dates-do-not-follow", setting=("opening_basis", "valuation_date"))


def on_last_years_basis(basis: str, error: InputError) -> InputError:
    """The same error, after the reason why this year's census meets last year's basis."""
    text = Phrase(
        "This year's census is also valued on last year's basis, {basis}, except those whom --movements gives as "
        "transfers. {why}",
        "L'effectif de clôture est aussi évalué sur la base d'ouverture, {basis}, hormis les transferts donnés par "
        "--movements. {why}",
        basis=basis,
        why=error.text,
    )
    return error.reworded(text)


def unknown_paying_plan(file: str, line: int, plan: str, plans: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}, line {line}: the opening basis has no plan '{plan}'. It has {plans}.",
        "{file}, ligne {line} : la base d'ouverture n'a pas de régime '{plan}'. Elle contient {plans}.",
        file=file,
        line=str(line),
        plan=plan,
        plans=quoted(plans),
    )
    return InputError(text, code="unknown-paying-plan")


def at_the_opening(notice: Notice) -> Notice:
    """The same notice, said of last year's inputs. What it was worth was a share of another amount."""
    if notice.code == "from-the-fit":
        # One introduction takes the place of the other.
        text = Phrase(
            "The fit of the laws used at the opening raised this point. {text}",
            "L'ajustement des lois utilisées à l'ouverture appelle la réserve suivante. {text}",
            text=notice.text.values["text"],
        )
    else:
        text = Phrase(
            "The opening valuation raises this point. {text}",
            "L'évaluation d'ouverture appelle la réserve suivante. {text}",
            text=notice.text,
        )
    return replace(notice, text=text, worth=None)


def same_census() -> Notice:
    text = Phrase("Both years have the same census.", "Le même fichier du personnel sert aux deux dates d'arrêté.")
    return Notice("same-census", text, "serious")


def plans_differ(plans: list[str]) -> Notice:
    text = Phrase(
        "These plans exist at only one of the two dates, or have changed scope: {names}. The effect counts as past "
        "service cost.",
        "Les régimes suivants n'existent qu'à l'une des deux dates, ou ont changé de périmètre : {names}. L'effet est "
        "comptabilisé en coût des services passés.",
        names=[plan_title(plan) for plan in plans],
    )
    remedy = Phrase(
        "A plan that is the same must keep its name in both bases.",
        "Un régime inchangé doit porter le même nom dans les deux bases.",
    )
    return Notice("plans-differ", text, remedy=remedy)


def few_matched(in_both: int, smaller_census: int) -> Notice:
    text = Phrase(
        "Only {n} of {all} members are in both censuses.",
        "Seuls {n} bénéficiaires sur {all} sont présents aux deux dates d'arrêté.",
        n=in_both,
        all=smaller_census,
    )
    remedy = Phrase(
        "Check that employee_id is written alike in both.",
        "Vérifiez que employee_id a le même format dans les deux fichiers.",
    )
    return Notice("few-matched", text, "serious", remedy=remedy)


def exits_presumed(turnover: int, retired: int, dead: int) -> Notice:
    text = Phrase(
        "Some members left with no reason given. {turnover} are taken as turnover, {retired} who were due to "
        "retire as retirements, and {dead} former employees as deaths.",
        "Le motif de certaines sorties est inconnu. Sorties présumées relever du turnover : {turnover} ; départs en "
        "retraite attendus : {retired} ; anciens salariés présumés décédés : {dead}.",
        turnover=turnover,
        retired=retired,
        dead=dead,
    )
    remedy = Phrase("--movements gives the reasons.", "Indiquez les motifs avec --movements.")
    return Notice("exits-presumed", text, remedy=remedy)


def entrants_with_service(entrants: int) -> Notice:
    text = Phrase(
        "{n:entrant has|entrants have} rights from before the opening date, which count in experience.",
        "{n:entrant a|entrants ont} des droits antérieurs à l'ouverture, comptabilisés en écarts d'expérience.",
        n=entrants,
    )
    remedy = Phrase(
        "If they were transferred, give them the reason 'transfer' in --movements.",
        "S'il s'agit de transferts, donnez-leur le motif 'transfert' dans --movements.",
    )
    return Notice("entrants-with-service", text, remedy=remedy)


def reasons_counted_as_turnover(reasons: list[str]) -> Notice:
    text = Phrase(
        "In the roll-forward, the year's exits for these reasons go to the experience on turnover: {words}.",
        "Dans le tableau de passage, les sorties pour les motifs suivants relèvent de l'écart d'expérience sur le "
        "turnover : {words}.",
        words=cited(reasons),
    )
    return Notice("roll-forward-reasons", text, "note")


def reasons_outside_experience(reasons: list[str]) -> Notice:
    text = Phrase(
        "These exit reasons count as curtailments or transfers, not as experience: {words}.",
        "Ces motifs de sortie sont traités en réductions ou en transferts, hors écarts d'expérience : {words}.",
        words=cited(reasons),
    )
    return Notice("special-reasons", text, "note")


def payments_not_read(file: str, headers: Iterable[str]) -> Notice:
    text = Phrase(
        "The year's movements have amounts under {names}, which are not counted as benefits paid.",
        "Les mouvements de l'exercice comportent des montants ({names}) qui ne sont pas repris en prestations payées.",
        names=quoted(headers),
    )
    remedy = Phrase(
        "In {file}, head that column benefit_paid if it holds the plans' payments.",
        "Dans {file}, intitulez cette colonne benefit_paid si elle contient les prestations des régimes.",
        file=file,
    )
    return Notice("column-not-read", text, "serious", remedy=remedy)


def rows_do_not_fit(file: str, rows: int, first_line: int, problem: Mismatch) -> Notice:
    text = Phrase(
        "In {n:row|rows} of the year's movements, {what}.",
        "Sur {n:ligne|lignes} des mouvements de l'exercice, {what}.",
        n=rows,
        what=problem.finding,
    )
    return Notice("movements", text, "serious", remedy=joined(first_at(file, first_line), problem.remedy))


def paid_to_others(file: str, amount: float, first_line: int) -> Notice:
    text = Phrase(
        "Benefits of {amount:,.0f} were paid to people who are not in the opening census.",
        "Des prestations de {amount:,.0f} ont été versées à des personnes absentes de l'effectif d'ouverture.",
        amount=amount,
    )
    return Notice("paid-to-strangers", text, remedy=first_at(file, first_line))


def settlements_unpaid(settlements: int) -> Notice:
    text = Phrase(
        "{n:settlement has|settlements have} no payment, so the whole obligation is taken as a gain.",
        "Aucun versement n'est indiqué pour {n:liquidation|liquidations} : l'engagement éteint est comptabilisé en "
        "totalité en gain.",
        n=settlements,
    )
    remedy = Phrase(
        "Give the price as benefit_paid in the movements.", "Indiquez le prix sous benefit_paid dans les mouvements."
    )
    return Notice("settlement-unpaid", text, "serious", remedy=remedy)


def benefits_differ(total: float, gap: float) -> Notice:
    text = Phrase(
        "The accounts give benefits paid of {total:,.0f}, which is {gap:+,.0f} from the payments listed by person. "
        "The gap counts as experience.",
        "Les prestations comptabilisées ({total:,.0f}) diffèrent de {gap:+,.0f} du détail individuel. La différence "
        "est classée en écarts d'expérience.",
        total=total,
        gap=gap,
    )
    remedy = Phrase(
        "Reconcile benefits_paid with what --movements lists.", "Rapprochez benefits_paid du détail de --movements."
    )
    return Notice("benefits-differ", text, "serious", remedy=remedy)


def benefits_estimated(amount: float) -> Notice:
    text = Phrase(
        "Benefits paid include an estimate of {amount:,.0f}, since the actual payments were not given.",
        "Les prestations payées sont estimées à hauteur de {amount:,.0f}, les versements réels n'ayant pas été "
        "communiqués.",
        amount=amount,
    )
    remedy = Phrase(
        "Give benefit_paid in --movements, or benefits_paid under [accounts].",
        "Renseignez benefit_paid dans --movements, ou benefits_paid sous [accounts].",
    )
    return Notice("benefits-estimated", text, remedy=remedy)


def odd_return(implied_return: float, invested: float) -> Notice:
    text = Phrase(
        "The fund's figures imply a return of {earned:,.0f} on assets of {invested:,.0f}, which is implausible.",
        "Les données du fonds impliquent un rendement de {earned:,.0f} pour {invested:,.0f} d'actifs, ce qui est peu "
        "vraisemblable.",
        earned=implied_return,
        invested=invested,
    )
    remedy = Phrase(
        "Under [accounts], check both years' assets, and this year's cash.",
        "Sous [accounts], vérifiez les actifs des deux années et les flux de l'exercice.",
    )
    return Notice("odd-return", text, "serious", remedy=remedy)


def fund_paid_more(by_the_fund: float, all_benefits: float) -> Notice:
    text = Phrase(
        "The fund paid {fund:,.0f}, more than all the benefits of the year ({paid:,.0f}).",
        "Le fonds a versé {fund:,.0f}, soit plus que le total des prestations de l'exercice ({paid:,.0f}).",
        fund=by_the_fund,
        paid=all_benefits,
    )
    return Notice("fund-paid-more", text)
