"""The rules that tables and reserves answer to, and how far each has been confirmed. See docs/dossier.md."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table, Verdict

_READ = Verdict("good", Phrase("Checked in the text", "Vérifié dans le texte"))
_READ_IN_A_FORMER_VERSION = Verdict("neutral", Phrase("Checked in a former version", "Vérifié en version antérieure"))
_READ_IN_A_SISTER_ARTICLE = Verdict("neutral", Phrase("By analogy", "Par analogie"))
_DISPUTED = Verdict("neutral", Phrase("Sources differ", "Sources divergentes"))
_UNCONFIRMED = Verdict("bad", Phrase("Unconfirmed", "Non confirmé"))


class Rule(NamedTuple):
    """What a rule asks, where that was read, and how far it can be relied on."""

    text: Phrase
    source: Phrase
    standing: Verdict


OF_RESERVES = (
    Rule(
        Phrase(
            "Reserves cover incapacity in payment, pending invalidity and invalidity in payment. They rest on the laws "
            "annexed to the code, or on the insurer's own certified law. The discount rate is at most 75% of the mean "
            "yield of French government bonds (TME), and at most 4.5%. Borrower cover is excluded.",
            "Les provisions couvrent l'incapacité en cours, l'invalidité en attente et l'invalidité en cours. Elles "
            "reposent sur les lois annexées au code ou sur une loi d'expérience certifiée. Le taux d'actualisation "
            "n'excède ni 75 % du taux moyen des emprunts d'État (TME), ni 4,5 %. L'assurance emprunteur est exclue.",
        ),
        Phrase(
            "Former articles A331-22 of the Code des assurances and A212-9 of the Code de la mutualité, in versions "
            "with a six-month mean of the TME.",
            "Anciens articles A331-22 du code des assurances et A212-9 du code de la mutualité, dans des versions "
            "retenant une moyenne du TME sur six mois.",
        ),
        _READ_IN_A_FORMER_VERSION,
    ),
    Rule(
        Phrase("The mean of the TME is taken over 24 months.", "La moyenne du TME est calculée sur 24 mois."),
        Phrase(
            "Article A331-10, which sets other limits (60% and 3.5%). For provident institutions, an order of 22 "
            "December 2010 changed the rate; its wording remains to be checked.",
            "Article A331-10, qui fixe d'autres plafonds (60 % et 3,5 %). Pour les institutions de prévoyance, un "
            "arrêté du 22 décembre 2010 a modifié le taux ; sa rédaction reste à vérifier.",
        ),
        _READ_IN_A_SISTER_ARTICLE,
    ),
    Rule(
        Phrase(
            "These rules are said to stand now in the accounting regulation, with a floor of 0% on the rate.",
            "Ces règles figureraient désormais dans le règlement comptable, avec un taux plancher de 0 %.",
        ),
        Phrase("ANC regulation 2015-11, article 143-12.", "Règlement ANC 2015-11, article 143-12."),
        _UNCONFIRMED,
    ),
    Rule(
        Phrase(
            "Group death cover continues through incapacity and invalidity, survives the end of the contract, and is "
            "reserved at all times. It is not valued here.",
            "En assurance collective, la garantie décès est maintenue pendant l'incapacité et l'invalidité, survit à "
            "la résiliation et doit être provisionnée à tout moment. Elle n'est pas évaluée ici.",
        ),
        Phrase(
            "Law 89-1009 (Evin), article 7-1. Its discount rate and formula remain to be established.",
            "Loi 89-1009 (loi Évin), article 7-1. Le taux et la formule applicables restent à préciser.",
        ),
        _READ,
    ),
)
_OF_CERTIFICATES = (
    Rule(
        Phrase(
            "A certificate is said to last five years, or two without a yearly follow-up.",
            "La certification vaudrait cinq ans, ou deux ans en l'absence de suivi annuel.",
        ),
        Phrase(
            "The charter of the commission that approves certifiers, which covers certification and follow-up. These "
            "durations remain to be checked in it.",
            "Charte de la commission d'agrément, qui régit la certification et le suivi. Ces durées restent à "
            "vérifier.",
        ),
        _UNCONFIRMED,
    ),
    Rule(
        Phrase(
            "The BCAC's tables of 2013 are not taken here as regulatory.",
            "Les tables 2013 du BCAC ne sont pas tenues ici pour réglementaires.",
        ),
        Phrase(
            "They are mandatory according to the CASdatasets collection, and were still awaited according to the firm "
            "Actense (2014-15).",
            "Obligatoires selon le recueil CASdatasets ; encore attendues selon le cabinet Actense (2014-2015).",
        ),
        _DISPUTED,
    ),
)


def rules_section() -> Section:
    blocks = rule_blocks([*OF_RESERVES, *_OF_CERTIFICATES])
    return Section(Phrase("Rules that the tables answer to", "Cadre réglementaire"), blocks, name="rules")


def rule_blocks(rules: Sequence[Rule]) -> list[Block]:
    """A caution, and a table of these rules."""
    text = Phrase(
        "These rules are French. Each is given with its source and with how far it has been confirmed. Whether they "
        "apply to this cover, and their wording in force, are for the signer to establish. The discount rate has not "
        "been checked against the TME.",
        "Chaque règle est citée avec sa source et son degré de vérification. Il revient au signataire de s'assurer "
        "qu'elle s'applique à la garantie, et d'en vérifier la rédaction en vigueur. Le taux d'actualisation n'a pas "
        "été rapproché du TME.",
    )
    columns = [Column(Phrase("Rule", "Règle")), Column("Source"), Column(Phrase("Standing", "Vérification"))]
    return [
        Paragraph(text),
        Table(Phrase("Rules and their standing", "Règles et degré de vérification"), columns, rules),
    ]
