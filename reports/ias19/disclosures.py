"""Each disclosure of IAS 19.135 to 147: where this very report gives it, or why it does not."""

from typing import NamedTuple

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Column, Paragraph, Section, Table, Verdict
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.requirements import REQUIREMENTS
from sojourn.reports.ias19.results import has_fund
from sojourn.reports.ias19.roll_forward import plans_by_event
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.ias19.year.assets import funded_obligation

GIVEN = Verdict("good", Phrase("Given", "Fourni"))
IN_PART = Verdict("neutral", Phrase("Given in part", "Fourni en partie"))
LEFT = Verdict("bad", Phrase("Left to the entity", "À fournir par l'entité"))
NOT_APPLICABLE = Verdict("neutral", Phrase("Not applicable", "Sans objet"))

_INTRODUCTION = Phrase(
    "The table follows paragraphs 135 to 147 of the standard, in short. They apply to post-employment defined "
    "benefit plans. The note itself remains the entity's, with the disclosures on multi-employer plans, group plans "
    "and related parties.",
    "Le tableau suit, en les résumant, les paragraphes 135 à 147 de la norme, applicables aux régimes d'avantages "
    "postérieurs à l'emploi à prestations définies. L'annexe reste établie par l'entité, de même que les informations "
    "relatives aux régimes multi-employeurs, aux régimes de groupe et aux parties liées.",
)
_ABOUT_AWARDS = Phrase(
    "The standard asks for none of them on long-service awards (paragraph 158). Those are included in the totals, the "
    "duration, the payments and the sensitivities of this report.",
    "La norme ne les impose pas pour les médailles du travail (paragraphe 158). Celles-ci sont comprises dans les "
    "totaux, la duration, l'échéancier et les sensibilités du présent rapport.",
)


class Answer(NamedTuple):
    """How far the report gives a disclosure; and in which sections, or why not."""

    status: Verdict
    where: Text


def _given(*sections: Text) -> Answer:
    return Answer(GIVEN, _see(*sections))


def _in_part(section: Text, left: Phrase) -> Answer:
    return Answer(IN_PART, joined(_see(section), left))


def _see(*sections: Text) -> Phrase:
    names = [Phrase("“{name}”", "« {name} »", name=section) for section in sections]
    return Phrase("See {names}.", "Voir {names}.", names=names)


_NO_ASSETS = Answer(NOT_APPLICABLE, Phrase("No plan assets were declared.", "Aucun actif de couverture déclaré."))
_NO_OPENING = Answer(LEFT, Phrase("No opening valuation was made.", "Pas d'évaluation d'ouverture."))
_NOT_KNOWN = Answer(LEFT, Phrase("The data do not tell.", "Information absente des données."))
_FROM_THE_FUND = Answer(LEFT, Phrase("To be had from the fund's manager.", "À obtenir du gestionnaire du fonds."))
_JUDGEMENT = Answer(LEFT, Phrase("A judgement of the entity's.", "Relève du jugement de l'entité."))


def disclosures_section(run: ValuationRun) -> Section:
    answers = answers_of(run)
    rows = [(paragraph, text, *answers[paragraph]) for paragraph, text in REQUIREMENTS.items()]
    columns = [
        Column("§"),
        Column(Phrase("Disclosure", "Information requise")),
        Column(Phrase("Status", "Statut")),
        Column(Phrase("Where, or why not", "Renvoi ou motif")),
    ]
    text = joined(_INTRODUCTION, _ABOUT_AWARDS) if run.closing_basis.award_names else _INTRODUCTION
    table = Table(Phrase("IAS 19, paragraphs 135 to 147", "IAS 19, paragraphes 135 à 147"), columns, rows)
    return Section(titles.DISCLOSURES, [Paragraph(text), table], name="disclosures")


def answers_of(run: ValuationRun) -> dict[str, Answer]:
    """The answer to each of REQUIREMENTS."""
    details = _characteristics(run) | _amounts(run) | _cash_flows(run)
    return details | {
        "135(a)": Answer(IN_PART, Phrase("See 139 below.", "Voir 139 ci-dessous.")),
        "135(b)": Answer(IN_PART, Phrase("See 140 to 144 below.", "Voir 140 à 144 ci-dessous.")),
        "135(c)": Answer(IN_PART, Phrase("See 145 to 147 below.", "Voir 145 à 147 ci-dessous.")),
        "136": _JUDGEMENT,
        "137": _JUDGEMENT,
        "138": _in_part(
            titles.RESULTS, Phrase("The entity chooses the groups.", "L'entité choisit les regroupements.")
        ),
    }


def _characteristics(run: ValuationRun) -> dict[str, Answer]:
    """The answers to paragraph 139."""
    if run.roll is None:
        events = _NO_OPENING
    elif plans_by_event(run.roll):
        events = _in_part(
            titles.ROLL_FORWARD, Phrase("The entity describes the events.", "L'entité décrit les événements.")
        )
    else:
        events = _in_part(
            titles.ROLL_FORWARD, Phrase("None is seen; the entity confirms.", "Néant, à confirmer par l'entité.")
        )
    funding_rules = Phrase(
        "The entity adds any funding rules.", "L'entité ajoute les règles de financement éventuelles."
    )
    return {
        "139(a)(i)": _given(titles.PLANS),
        "139(a)(ii)": _in_part(titles.PLANS, funding_rules) if _has_indemnities(run) else _NOT_KNOWN,
        "139(a)(iii)": _NOT_KNOWN,
        "139(b)": _in_part(
            titles.RISKS, Phrase("The entity adds its own risks.", "L'entité ajoute ses risques propres.")
        ),
        "139(c)": events,
    }


def _has_indemnities(run: ValuationRun) -> bool:
    """Only for these does the report name a legal or conventional framework."""
    return any(plan.source for plan in run.closing_basis.assumptions.plans)


def _amounts(run: ValuationRun) -> dict[str, Answer]:
    """The answers to paragraphs 140 to 144. The reconciliations need an opening valuation."""
    is_funded = has_fund(run)
    in_accounts = _given(titles.ACCOUNTS) if run.roll else _NO_OPENING
    of_assets = in_accounts if is_funded else _NO_ASSETS
    classes = _FROM_THE_FUND if run.result.summary["assets"] else _NO_ASSETS

    def in_part(left: Phrase) -> Answer:
        return _in_part(titles.ACCOUNTS, left) if run.roll else _NO_OPENING

    ceiling = change_in_ceiling = _without_ceiling(run)
    if any(loaded.basis.accounts.asset_ceiling is not None for loaded in run.bases):
        ceiling = in_accounts
        change_in_ceiling = in_part(
            Phrase("The entity says how it set the ceiling.", "L'entité précise le mode de détermination du plafond.")
        )
    contributions = in_part(
        Phrase("Members' contributions are not valued.", "Les cotisations salariales ne sont pas traitées.")
    )
    return {
        "140(a)(i)": of_assets,
        "140(a)(ii)": in_accounts,
        "140(a)(iii)": ceiling,
        "140(b)": Answer(LEFT, Phrase("None is valued.", "Aucun droit de ce type n'est évalué.")),
        "141(a)": in_accounts,
        "141(b)": in_accounts,
        "141(c)(i)": of_assets,
        "141(c)(ii)": in_accounts,
        "141(c)(iii)": in_accounts,
        "141(c)(iv)": change_in_ceiling,
        "141(d)": in_accounts,
        "141(e)": Answer(
            NOT_APPLICABLE, Phrase("The valuation is in one currency.", "Évaluation en une seule devise.")
        ),
        "141(f)": contributions if is_funded else _NO_ASSETS,
        "141(g)": in_accounts,
        "141(h)": in_part(
            Phrase(
                "Transfers of staff are shown; the entity says which are such.",
                "Les transferts de personnel sont isolés ; l'entité les qualifie.",
            )
        ),
        "142": classes,
        "143": classes,
        "144": _given(titles.ASSUMPTIONS),
    }


def _without_ceiling(run: ValuationRun) -> Answer:
    if not has_fund(run):
        return _NO_ASSETS
    if _has_surplus(run):
        return Answer(
            LEFT, Phrase("There is a surplus, and no ceiling was given.", "Excédent sans plafond communiqué.")
        )
    return Answer(NOT_APPLICABLE, Phrase("The plans have no surplus.", "Les régimes ne sont pas en excédent."))


def _has_surplus(run: ValuationRun) -> bool:
    """Whether the assets exceed the obligation that they fund, at either date."""
    by_plan = [run.result.tables["plans"].set_index("plan")["dbo"]]
    if run.roll:
        by_plan.append(run.roll.ledger.loc["opening"])
    return any(
        loaded.basis.accounts.assets > funded_obligation(dbo, loaded.award_names)
        for loaded, dbo in zip(run.bases, by_plan, strict=True)
    )


def _cash_flows(run: ValuationRun) -> dict[str, Answer]:
    """The answers to paragraphs 145 to 147."""
    basis = run.closing_basis.basis
    is_funded = has_fund(run)
    sensitivities = changes = Answer(LEFT, Phrase("No sensitivity was calculated.", "Sensibilités non calculées."))
    if "sensitivities" in run.result.tables:
        sensitivities = _given(titles.SENSITIVITIES)
        changes = _NO_OPENING
        if run.roll:
            left = Phrase("The entity compares with its last note.", "L'entité compare avec sa précédente annexe.")
            changes = _in_part(titles.SENSITIVITIES, left)

    policy = contributions = _NOT_KNOWN if is_funded else _NO_ASSETS
    if basis.funding:
        left = Phrase("The entity confirms its policy.", "L'entité confirme sa politique de financement.")
        policy = contributions = _in_part(titles.FUNDING, left)
    if is_funded and basis.accounts.expected_contributions is not None:
        contributions = _given(titles.NEXT_YEAR)
    return {
        "145(a)": sensitivities,
        "145(b)": sensitivities,
        "145(c)": changes,
        "146": _FROM_THE_FUND if is_funded else _NO_ASSETS,
        "147(a)": policy,
        "147(b)": contributions,
        "147(c)": _given(titles.PAYMENTS),
    }
