"""Messages about the roll-forward: last year's inputs, the movements, the payments and the accounts."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

_MOST_REASONS = 20

# What may be wrong with a row of the file of movements.
IN_NEITHER_CENSUS = Phrase("the employee is in neither census", "le salarié ne figure dans aucun effectif")
STILL_IN_CENSUS = Phrase(
    "the employee is still in the closing census, so the reason is ignored",
    "le salarié figure encore à la clôture : le motif est ignoré",
)
PAID_WITHOUT_RETIRING = Phrase(
    "a payment to one who left without retiring counts as a benefit of the plans; remove it if it is severance or the "
    "price of a transfer",
    "un versement à un sortant hors retraite compte en prestation ; retirez-le s'il s'agit d'une indemnité de rupture "
    "ou d'un prix de transfert",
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
        "Parmi les personnes des deux effectifs, {came_in} entrent dans le périmètre et {went_out} en sortent. "
        "{transfers} d'entre elles changent de société et comptent en transferts ; les autres, en entrées et en "
        "sorties.",
        came_in=came_in,
        went_out=went_out,
        transfers=transfers,
    )
    return Notice("scope-crossed", text, "note")


def movements_outside_scope(file: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: {n:row is|rows are} left out, for people who are outside the scope.",
        "{file} : {n:ligne est écartée|lignes sont écartées}, pour des personnes hors du périmètre.",
        file=file,
        n=rows,
    )
    return Notice("movements-outside-scope", text, "note")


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
    """The same notice, said of last year's inputs."""
    text = Phrase("At the opening: {text}", "À l'ouverture : {text}", text=notice.text)
    return replace(notice, text=text)


def same_census() -> Notice:
    text = Phrase("Both years have the same census.", "Les deux années ont le même effectif.")
    return Notice("same-census", text, "serious")


def plans_differ(plans: list[str]) -> Notice:
    text = Phrase(
        "{names}: in only one basis, or with another scope. That counts as past service cost, so a plan that is "
        "the same must keep its name.",
        "{names} : dans une seule base, ou de périmètre différent. L'écart est un coût des services passés ; un "
        "régime inchangé doit garder son nom.",
        names=plans,
    )
    return Notice("plans-differ", text)


def few_matched(in_both: int, smaller_census: int) -> Notice:
    text = Phrase(
        "Only {n} of {all} members are in both censuses. Check that employee_id is written alike in both.",
        "Seuls {n} bénéficiaires sur {all} figurent dans les deux effectifs. Vérifiez que employee_id s'y écrit "
        "pareil.",
        n=in_both,
        all=smaller_census,
    )
    return Notice("few-matched", text, "serious")


def exits_presumed(turnover: int, retired: int, dead: int) -> Notice:
    text = Phrase(
        "Some members left with no reason given. {turnover} are taken as turnover, {retired} who were due to "
        "retire as retirements, and {dead} former employees as deaths. --movements gives the reasons.",
        "Des sorties n'ont pas de motif. {turnover} sont tenues pour du turnover, {retired} (retraite attendue) "
        "pour des retraites, et {dead} (anciens salariés) pour des décès. --movements donne les motifs.",
        turnover=turnover,
        retired=retired,
        dead=dead,
    )
    return Notice("exits-presumed", text)


def entrants_with_service(entrants: int) -> Notice:
    text = Phrase(
        "{n:entrant has|entrants have} rights from before the opening date, and count in experience. If they were "
        "transferred, give them the reason 'transfer' in --movements.",
        "{n:entrant a|entrants ont} des droits antérieurs à l'ouverture, comptés en écart d'expérience. S'il "
        "s'agit de transferts, donnez-leur le motif 'transfert' dans --movements.",
        n=entrants,
    )
    return Notice("entrants-with-service", text)


def reasons_counted_as_turnover(reasons: list[str]) -> Notice:
    text = Phrase(
        "In the roll-forward, the year's exits for these reasons go to the experience on turnover: {words}.",
        "Dans le tableau de passage, les sorties de l'exercice pour ces motifs vont à l'écart d'expérience sur le "
        "turnover : {words}.",
        words=reasons[:_MOST_REASONS],
    )
    return Notice("roll-forward-reasons", text, "note")


def reasons_outside_experience(reasons: list[str]) -> Notice:
    text = Phrase(
        "These exit reasons count as curtailments or transfers, not as experience: {words}.",
        "Ces motifs de sortie comptent comme réductions ou transferts, hors écarts d'expérience : {words}.",
        words=reasons[:_MOST_REASONS],
    )
    return Notice("special-reasons", text, "note")


def payments_not_read(file: str, headers: Iterable[str]) -> Notice:
    text = Phrase(
        "{file}: {names} not read. Head it benefit_paid if it holds the plans' payments.",
        "{file} : {names} non lu. Donnez-lui l'en-tête benefit_paid s'il contient les prestations des régimes.",
        file=file,
        names=quoted(headers),
    )
    return Notice("column-not-read", text, "serious")


def rows_do_not_fit(file: str, rows: int, first_line: int, problem: Phrase) -> Notice:
    text = Phrase(
        "{file}, {n:row|rows}, the first at line {line}: {what}.",
        "{file}, {n:ligne|lignes}, la première en ligne {line} : {what}.",
        file=file,
        n=rows,
        line=str(first_line),
        what=problem,
    )
    return Notice("movements", text, "serious")


def paid_to_others(file: str, amount: float, first_line: int) -> Notice:
    text = Phrase(
        "{file}: {amount:,.0f} was paid to people who are not in the opening census, the first at line {line}.",
        "{file} : {amount:,.0f} ont été versés à des personnes absentes de l'effectif d'ouverture, la première "
        "en ligne {line}.",
        file=file,
        amount=amount,
        line=str(first_line),
    )
    return Notice("paid-to-strangers", text)


def settlements_unpaid(settlements: int) -> Notice:
    text = Phrase(
        "{n:settlement has|settlements have} no benefit_paid, so the whole obligation is taken as a gain.",
        "{n:liquidation n'a|liquidations n'ont} pas de benefit_paid : tout l'engagement est compté en gain.",
        n=settlements,
    )
    return Notice("settlement-unpaid", text, "serious")


def benefits_differ(total: float, gap: float) -> Notice:
    text = Phrase(
        "benefits_paid is {total:,.0f}, {gap:+,.0f} from what --movements lists. The gap counts as experience.",
        "benefits_paid vaut {total:,.0f}, à {gap:+,.0f} du détail de --movements. L'écart compte en expérience.",
        total=total,
        gap=gap,
    )
    return Notice("benefits-differ", text, "serious")


def benefits_estimated(amount: float) -> Notice:
    text = Phrase(
        "Benefits paid include an estimate of {amount:,.0f}. Give benefit_paid in --movements, or benefits_paid "
        "under [accounts].",
        "Les prestations payées comprennent une estimation de {amount:,.0f}. Donnez benefit_paid dans "
        "--movements, ou benefits_paid sous [accounts].",
        amount=amount,
    )
    return Notice("benefits-estimated", text)


def odd_return(implied_return: float, invested: float) -> Notice:
    text = Phrase(
        "[accounts] implies a return of {earned:,.0f} on assets of {invested:,.0f}. Check both years' assets, and "
        "this year's cash.",
        "[accounts] implique un rendement de {earned:,.0f} sur {invested:,.0f} d'actifs. Vérifiez les actifs des "
        "deux années et les flux de l'exercice.",
        earned=implied_return,
        invested=invested,
    )
    return Notice("odd-return", text, "serious")


def fund_paid_more(by_the_fund: float, all_benefits: float) -> Notice:
    text = Phrase(
        "The fund paid {fund:,.0f}, more than all the benefits of the year ({paid:,.0f}).",
        "Le fonds a versé {fund:,.0f}, plus que toutes les prestations de l'exercice ({paid:,.0f}).",
        fund=by_the_fund,
        paid=all_benefits,
    )
    return Notice("fund-paid-more", text)
