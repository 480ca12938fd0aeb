"""What the steps of a study pass on to each other, and where they read one file in two ways."""

from collections.abc import Sequence

from sojourn.common.errors import quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.reading import Condition


def passed_on(taker: str, giver: str, keys: Sequence[str]) -> Notice:
    text = Phrase(
        "[{taker}] reads the same file as [{giver}], and takes from it: {keys}.",
        "[{taker}] lit le même fichier que [{giver}], et en reprend les paramètres suivants : {keys}.",
        taker=taker,
        giver=giver,
        keys=list(keys),
    )
    return Notice("passed-on", text, "note", for_client=False)


def other_column(taker: str, giver: str, name: str, found: str, named: str) -> Notice:
    """The giver has `named` one header for a field, and the taker has `found` another by itself."""
    text = Phrase(
        "Two calculations take the {field} from different columns of the same file: '{named}' and '{found}'.",
        "Deux calculs lisent la donnée « {field} » dans des colonnes différentes du même fichier : '{named}' et "
        "'{found}'.",
        field=field_title(name),
        found=str(found),
        named=named,
    )
    remedy = Phrase(
        "[{giver}] reads the first, and [{taker}] the second. If both should read the first, write column.{name} = "
        '"{named}" under [{taker}] too. If not, name its own column there.',
        "[{giver}] lit la première, et [{taker}] la seconde. Si la première vaut pour les deux, écrivez aussi "
        'column.{name} = "{named}" sous [{taker}]. Sinon, indiquez-y la colonne à lire.',
        taker=taker,
        giver=giver,
        name=name,
        named=named,
    )
    return Notice("steps-read-other-columns", text, "serious", remedy=remedy)


def steps_disagree(taker: str, givers: Sequence[str], key: str) -> Notice:
    text = Phrase(
        "Two calculations read one file by different conventions, and a third that reads it follows neither.",
        "Deux calculs lisent un même fichier selon des conventions différentes ; un troisième n'en suit aucune.",
    )
    remedy = Phrase(
        "{givers} give different values of {key}. Write {key} under [{taker}].",
        "{givers} donnent à {key} des valeurs différentes. Écrivez {key} sous [{taker}].",
        taker=taker,
        givers=[f"[{giver}]" for giver in givers],
        key=key,
    )
    return Notice("steps-disagree", text, remedy=remedy)


def other_scope(unfiltered: str, filtered: str, conditions: Sequence[str]) -> Notice:
    """The conditions are named by their columns alone, as their values could be those of people."""
    text = Phrase(
        "Two calculations differ in scope: one filters a file on {headers}, and the other takes all its rows.",
        "Deux calculs n'ont pas le même périmètre : l'un filtre un fichier sur {headers}, l'autre en retient toutes "
        "les lignes.",
        headers=quoted(Condition.parse(condition).header for condition in conditions),
    )
    remedy = Phrase(
        "Copy the line where of [{filtered}] under [{unfiltered}]; or, if all the rows are meant, write where = [] "
        "there.",
        "Recopiez la ligne where de [{filtered}] sous [{unfiltered}] ; ou, pour retenir toutes les lignes, écrivez-y "
        "where = [].",
        filtered=filtered,
        unfiltered=unfiltered,
    )
    return Notice("steps-differ-in-scope", text, "serious", remedy=remedy)
