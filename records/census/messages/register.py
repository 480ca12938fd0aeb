"""What is said of a staff register."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages.places import cited_fields

OUTSIDE_WINDOW = Phrase("not employed in the observed years", "absent de l'effectif sur la période d'observation")
CONTRACT_CONTINUED = Phrase("another contract continues this one", "contrat prolongé par un autre")
EXIT_WITHOUT_DATE = Phrase("an exit has a reason, but no date", "motif de sortie sans date de sortie")
TWO_BIRTHS = Phrase("the employee has different dates of birth", "plusieurs dates de naissance pour un même salarié")
CONTRACT_WITH_TWO_ENDS = Phrase(
    "the employee has different exit dates for one hire date", "plusieurs dates de sortie pour une même date d'embauche"
)


def register_cut(file: str, first: int, last: int, *, before: int, after: int) -> Notice:
    """`first` and `last` are the years that are observed. `before` and `after` count the exits of other years."""
    text = Phrase(
        "{file} is read as a staff register, and cut into year-ends. It is taken to hold every exit of the years "
        "{first} to {last}. Exits left out: {before} before, {after} after.",
        "{file} est un registre du personnel, à partir duquel l'effectif de chaque clôture est reconstitué. Les "
        "sorties des années {first} à {last} y sont supposées exhaustives. Sorties écartées : {before} avant cette "
        "période, {after} après.",
        file=file,
        first=str(first),
        last=str(last),
        before=before,
        after=after,
    )
    remedy = Phrase(
        "--observed-from and --observed-to set other bounds.",
        "--observed-from et --observed-to fixent d'autres bornes.",
    )
    return Notice("register-cut", text, "note", remedy=remedy)


def many_exits_left_out(file: str, share: float, first: int, last: int) -> Notice:
    """`share` is that of the exits which fall outside the years `first` to `last`."""
    text = Phrase(
        "{file}: {share:.0%} of the exits are left out, as only the years {first} to {last} seem whole.",
        "{file} : {share:.0%} des sorties sont écartées, car seules les années {first} à {last} semblent complètes.",
        file=file,
        share=share,
        first=str(first),
        last=str(last),
    )
    remedy = Phrase(
        "Give the period for which the register holds every exit, with --observed-from and --observed-to.",
        "Indiquez la période sur laquelle les sorties sont exhaustives, avec --observed-from et --observed-to.",
    )
    return Notice("register-window", text, remedy=remedy)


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
        "{file}: a register has only the last value of {names}, which is not used, as it would tell who left long ago. "
        "A salary law needs yearly censuses.",
        "{file} : un registre ne conserve que la dernière valeur connue ({names}). Elle n'est pas utilisée, car elle "
        "dépend de la date de sortie. Une loi d'évolution des salaires nécessite des fichiers annuels du personnel.",
        file=file,
        names=cited_fields(*columns),
    )
    return Notice("register-pay", text, "note")


def last_values_may_leak(file: str, columns: Sequence[str]) -> Notice:
    """`columns` are the covariates that a register gives only as they last stood."""
    text = Phrase(
        "{file}: a register has only the last value of {names}, which is used for every year. It shows no promotion, "
        "and may bias turnover, as those who stayed had longer to move up.",
        "{file} : un registre ne conserve que la dernière valeur connue ({names}), qui est appliquée à toutes les "
        "années. Aucune promotion n'est donc observée, et le turnover peut être biaisé, les salariés restés ayant eu "
        "plus de temps pour progresser.",
        file=file,
        names=cited_fields(*columns),
    )
    remedy = Phrase(
        "To do without, give --column category=, and no --covariates.",
        "Pour ne pas l'utiliser, indiquez --column category=, sans --covariates.",
    )
    return Notice("register-leak", text, remedy=remedy)


def window_unused() -> Notice:
    text = Phrase(
        "--observed-from and --observed-to bound only a staff register, and these are yearly censuses.",
        "--observed-from et --observed-to ne s'appliquent qu'à un registre du personnel, et non à des fichiers "
        "annuels.",
    )
    remedy = Phrase(
        "Remove them; --from-year and --last-year choose among censuses.",
        "Retirez-les ; le choix des années se fait par --from-year et --last-year.",
    )
    return Notice("not-a-register", text, remedy=remedy, for_client=False)
