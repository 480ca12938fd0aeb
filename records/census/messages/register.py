"""What is said of a staff register."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

OUTSIDE_WINDOW = Phrase("not employed in the observed years", "non employé pendant les années observées")
CONTRACT_CONTINUED = Phrase("another contract continues this one", "un autre contrat prolonge celui-ci")
EXIT_WITHOUT_DATE = Phrase("an exit has a reason, but no date", "une sortie a un motif, mais pas de date")
TWO_BIRTHS = Phrase("the employee has different dates of birth", "le salarié a des dates de naissance différentes")
CONTRACT_WITH_TWO_ENDS = Phrase(
    "the employee has different exit dates for one hire date",
    "le salarié a des dates de sortie différentes pour une même date d'entrée",
)


def register_cut(file: str, first: int, last: int, *, before: int, after: int) -> Notice:
    """`first` and `last` are the years that are observed. `before` and `after` count the exits of other years."""
    text = Phrase(
        "{file} is read as a staff register, and cut into year-ends. It is taken to hold every exit of the years "
        "{first} to {last}. Exits left out: {before} before, {after} after. --observed-from and --observed-to set "
        "other bounds.",
        "{file} est lu comme un registre du personnel, et découpé en effectifs annuels. Il est censé contenir toutes "
        "les sorties des années {first} à {last}. Sorties écartées : {before} avant, {after} après. --observed-from et "
        "--observed-to fixent d'autres bornes.",
        file=file,
        first=str(first),
        last=str(last),
        before=before,
        after=after,
    )
    return Notice("register-cut", text, "note")


def many_exits_left_out(file: str, share: float, first: int, last: int) -> Notice:
    text = Phrase(
        "{file}: {share:.0%} of the exits are left out, as only the years {first} to {last} seem whole. Give the "
        "period for which the register holds every exit, with --observed-from and --observed-to.",
        "{file} : {share:.0%} des sorties sont écartées, car seules les années {first} à {last} semblent complètes. "
        "Indiquez la période dont le registre contient toutes les sorties, avec --observed-from et --observed-to.",
        file=file,
        share=share,
        first=str(first),
        last=str(last),
    )
    return Notice("register-window", text)


def no_whole_year(file: str) -> InputError:
    text = Phrase(
        "{file} is read as a staff register, but no whole year of exits seems to be observed. If it holds every exit "
        "of one year or more, give that period with --observed-from and --observed-to.",
        "{file} est lu comme un registre du personnel, mais aucune année entière de sorties ne semble observée. S'il "
        "contient toutes les sorties d'un an au moins, indiquez cette période avec --observed-from et --observed-to.",
        file=file,
    )
    return InputError(text, code="register-without-whole-year", setting=("observed_from", "observed_to"))


def last_values_unread(file: str, columns: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: a register has only the last value of {names}, which is not read, as it would tell who left long ago. "
        "A salary law needs yearly censuses.",
        "{file} : un registre n'a que la dernière valeur de {names}, qui n'est pas lue, car elle révélerait qui est "
        "parti depuis longtemps. Une loi de salaire demande des effectifs annuels.",
        file=file,
        names=quoted(columns),
    )
    return Notice("register-pay", text, "note")


def last_values_may_leak(file: str, columns: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: a register has only the last value of {names}, which is used for every year. It shows no promotion, "
        "and may leak the outcome, as those who stayed had longer to move up. To do without, give --column category=, "
        "and no --covariates.",
        "{file} : un registre n'a que la dernière valeur de {names}, qui sert pour toutes les années. Elle ne montre "
        "aucune promotion, et peut révéler le résultat, car ceux qui sont restés ont eu plus de temps pour progresser. "
        "Pour s'en passer, indiquez --column category=, et aucun --covariates.",
        file=file,
        names=quoted(columns),
    )
    return Notice("register-leak", text)


def window_unused() -> Notice:
    text = Phrase(
        "--observed-from and --observed-to bound only a staff register, and these are yearly censuses. Remove them; "
        "--from-year and --last-year choose among censuses.",
        "--observed-from et --observed-to ne bornent qu'un registre du personnel, et il s'agit ici d'effectifs "
        "annuels. Retirez-les ; --from-year et --last-year choisissent parmi les effectifs.",
    )
    return Notice("not-a-register", text)
