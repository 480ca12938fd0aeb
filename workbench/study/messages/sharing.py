"""What the steps of a study pass on to each other, and where they read one file in two ways."""

from collections.abc import Sequence

from sojourn.common.errors import quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.reading import Condition


def passed_on(taker: str, giver: str, keys: Sequence[str]) -> Notice:
    text = Phrase(
        "[{taker}] reads the same file as [{giver}], and takes from it: {keys}.",
        "[{taker}] lit le même fichier que [{giver}], et en reprend : {keys}.",
        taker=taker,
        giver=giver,
        keys=list(keys),
    )
    return Notice("passed-on", text, "note")


def other_column(taker: str, giver: str, name: str, found: str, named: str) -> Notice:
    """The giver has `named` one header for a field, and the taker has `found` another by itself."""
    text = Phrase(
        "[{giver}] reads {name} from '{named}', but [{taker}] finds '{found}' in the same file, and reads that. If "
        'both should read the first, write column.{name} = "{named}" under [{taker}] too. If not, name its own column '
        "there.",
        "[{giver}] lit {name} dans '{named}', mais [{taker}] trouve '{found}' dans le même fichier, et lit celle-ci. "
        'Si les deux doivent lire la première, écrivez aussi column.{name} = "{named}" sous [{taker}]. Sinon, '
        "nommez-y sa propre colonne.",
        taker=taker,
        giver=giver,
        name=name,
        found=str(found),
        named=named,
    )
    return Notice("steps-read-other-columns", text, "serious")


def steps_disagree(taker: str, givers: Sequence[str], key: str) -> Notice:
    text = Phrase(
        "{givers} give different values of {key} for the file that [{taker}] reads, so it takes none. Write {key} "
        "under [{taker}].",
        "{givers} donnent des valeurs différentes de {key} pour le fichier que lit [{taker}], qui n'en reprend donc "
        "aucune. Écrivez {key} sous [{taker}].",
        taker=taker,
        givers=[f"[{giver}]" for giver in givers],
        key=key,
    )
    return Notice("steps-disagree", text)


def other_scope(unfiltered: str, filtered: str, conditions: Sequence[str]) -> Notice:
    """The conditions are named by their columns alone, as their values could be those of people."""
    text = Phrase(
        "[{filtered}] filters its rows on {headers}, but [{unfiltered}] reads all the rows of the same file. Copy its "
        "line where under [{unfiltered}]; or, if all the rows are meant, write where = [] there.",
        "[{filtered}] filtre ses lignes sur {headers}, mais [{unfiltered}] lit toutes les lignes du même fichier. "
        "Copiez sa ligne where sous [{unfiltered}] ; ou, si toutes les lignes sont voulues, écrivez-y where = [].",
        filtered=filtered,
        unfiltered=unfiltered,
        headers=quoted(Condition.parse(condition).header for condition in conditions),
    )
    return Notice("steps-differ-in-scope", text, "serious")
