"""The warnings and errors of bundles, and of the laws that they hold."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath

from sojourn import __version__
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment, segment_name

_LONGEST_CAUSE = 300
_WITH_REMEDY = re.compile(r"(?P<finding>.+?\.) (?P<remedy>(?:[^.]*--[a-z]|(?:See|Voir) \w+\.csv).*)")


def damaged(file: str, error: Exception) -> InputError:
    """The cause is technical, and may come from a library, so it is in English. The French leaves it out."""
    cause = " ".join(str(error).split())[:_LONGEST_CAUSE]
    text = Phrase(
        "{file} is damaged, or is not a Sojourn bundle{cause}. Copy it again from its source, or refit.",
        "{file} est endommagé, ou n'est pas un bundle Sojourn{cause}. Recopiez-le depuis sa source, ou réajustez.",
        file=file,
        cause=Phrase(f": {cause}", "") if cause else Phrase(": it is cut short", " : il est tronqué"),
    )
    return InputError(text, code="bundle-damaged")


def newer_format(file: str, found: object, known: int) -> InputError:
    text = Phrase(
        "{file} is in bundle format {found}, newer than the format {known} that Sojourn {version} reads. Upgrade "
        "Sojourn.",
        "{file} est au format de bundle {found}, plus récent que le format {known} que lit Sojourn {version}. Mettez "
        "Sojourn à jour.",
        file=file,
        found=str(found),
        known=known,
        version=__version__,
    )
    return InputError(text, code="bundle-too-new")


def newer_kind(file: str, law: str, kind: str) -> InputError:
    text = Phrase(
        "{file}: the law '{law}' is of the kind '{kind}', newer than Sojourn {version}. Upgrade Sojourn.",
        "{file} : la loi '{law}' est du type '{kind}', plus récent que Sojourn {version}. Mettez Sojourn à jour.",
        file=file,
        law=law,
        kind=kind,
        version=__version__,
    )
    return InputError(text, code="bundle-too-new")


def no_such_law(name: str, laws: Sequence[str], setting: str | None) -> InputError:
    text = Phrase(
        "The bundle has no law '{name}'.{suggestion} It has {laws}.",
        "Le bundle n'a pas de loi '{name}'.{suggestion} Il a {laws}.",
        name=name,
        suggestion=nearest(name, laws),
        laws=quoted(laws),
    )
    return InputError(text, code="no-such-law", setting=setting)


def nothing_to_keep(name: str, laws: Sequence[str]) -> InputError:
    text = Phrase(
        "The parent has no law '{name}' to keep.{suggestion} It has {laws}.",
        "Le parent n'a pas de loi '{name}' à conserver.{suggestion} Il a {laws}.",
        name=name,
        suggestion=nearest(name, laws),
        laws=quoted(laws),
    )
    return InputError(text, code="no-such-law", setting="keep")


def no_such_segment(given: Mapping[str, str], by: Sequence[str], segments: Iterable[Segment]) -> InputError:
    text = Phrase(
        "The law has no segment {given}. It is by {by}, with the segments {segments}.",
        "La loi n'a pas de segment {given}. Elle est segmentée par {by}, avec les segments {segments}.",
        given=str(dict(given)),
        by=quoted(by) or Phrase("nothing", "rien"),
        segments=quoted(segment_name(segment) for segment in segments),
    )
    return InputError(text, code="no-such-segment")


def days_not_whole() -> InputError:
    text = Phrase("Days are whole numbers, from 0.", "Les jours sont des nombres entiers, à partir de 0.")
    return InputError(text, code="days-not-whole")


def age_outside_law(youngest: float, oldest: float) -> InputError:
    text = Phrase(
        "The law is by age at entry: give an age from {youngest} to {oldest}.",
        "La loi est par âge à l'entrée : donnez un âge de {youngest} à {oldest}.",
        youngest=str(youngest),
        oldest=str(oldest),
    )
    return InputError(text, code="age-outside-law")


def covariate_missing(name: str) -> InputError:
    text = Phrase("The law needs the column '{name}'.", "La loi demande la colonne '{name}'.", name=name)
    return InputError(text, code="covariate-missing")


def unknown_level(name: str, value: object, levels: Sequence[str]) -> InputError:
    text = Phrase(
        "The law does not know the {name} '{value}'. It has {levels}.",
        "La loi ne connaît pas la modalité '{value}' de {name}. Elle a {levels}.",
        name=name,
        value=str(value),
        levels=quoted(levels),
    )
    return InputError(text, code="unknown-level")


def too_many_coefficients(limit: int, label: str) -> InputError:
    text = Phrase(
        "The terms make more than the limit of {limit} coefficients, at '{label}'. Group the levels of that column, or "
        "correct it if it should hold numbers.",
        "Les termes dépassent la limite de {limit} coefficients, à '{label}'. Regroupez les modalités de cette "
        "colonne, ou corrigez-la si elle doit contenir des nombres.",
        limit=limit,
        label=label,
    )
    return InputError(text, code="too-many-coefficients", setting="terms")


def category_is_no_number(name: str) -> InputError:
    text = Phrase(
        "'{name}' is read as a category, so it has no log, power or bands. Write it plain in --terms.",
        "'{name}' est lue comme une catégorie : elle n'a ni logarithme, ni puissance, ni tranches. Écrivez-la seule "
        "dans --terms.",
        name=name,
    )
    return InputError(text, code="category-is-no-number", setting="terms")


def log_undefined(form: str, name: str, lowest: float) -> InputError:
    remedy = Phrase("Write log1p, which allows zero.", "Écrivez log1p, qui admet zéro.")
    if lowest <= -1:
        remedy = Phrase("Write it plain, or in bands.", "Écrivez-la seule, ou en tranches.")
    text = Phrase(
        "{form}({name}) is undefined: {name} goes down to {lowest:g}. {remedy}",
        "{form}({name}) n'est pas défini : {name} descend à {lowest:g}. {remedy}",
        form=form,
        name=name,
        lowest=lowest,
        remedy=remedy,
    )
    return InputError(text, code="log-undefined", setting="terms")


def rows_end_at_several_ages(file: str) -> InputError:
    text = Phrase(
        "The rows of {file} do not end at one age. Give --age-limit.",
        "Les lignes de {file} ne finissent pas toutes au même âge. Donnez --age-limit.",
        file=file,
    )
    return InputError(text, code="age-limit-needed", setting="age_limit")


def stored(code: str, level: Level, english: str, french: str) -> Notice:
    """A notice as a bundle or the record of a run kept it, with its values already filled in.

    Format 1 kept no remedy apart. It starts at the first sentence that names a flag or points to a table.

    >>> old = stored("grids", "serious", "Grids are made up. Give --grids.", "Grilles fictives. Donnez --grids.")
    >>> str(old.text), str(old.remedy)
    ('Grids are made up.', 'Give --grids.')
    """
    in_english = _WITH_REMEDY.fullmatch(english)
    in_french = _WITH_REMEDY.fullmatch(french)
    if not in_english or not in_french:
        return Notice(code, Phrase(english, french), level)
    remedy = Phrase(in_english["remedy"], in_french["remedy"])
    return Notice(code, Phrase(in_english["finding"], in_french["finding"]), level, remedy=remedy)


def from_the_fit(notice: Notice) -> Notice:
    text = Phrase(
        "The fit of the laws raised this point. {text}",
        "L'ajustement des lois appelle la réserve suivante. {text}",
        text=notice.text,
    )
    return Notice("from-the-fit", text, "serious", remedy=notice.remedy, for_client=notice.for_client)


def own_laws(file: str, replaced: Mapping[str, str], level: Level) -> Notice:
    """`replaced` gives the bundle that each key of the file names. An absolute path is cut to its last part."""
    keys = []
    for key, name in replaced.items():
        shown = PurePath(name).name if PurePath(name).is_absolute() else name
        keys.append(f"{key} = '{shown}'")
    text = Phrase(
        "{file}: the study's own laws are used in place of {keys}.",
        "{file} : les lois de l'étude remplacent {keys}.",
        file=file,
        keys=keys,
    )
    return Notice("own-laws", text, level, for_client=False)


def pay_history_too_short(level: float, years: int) -> Notice:
    text = Phrase(
        "The history of pay is too short to test its general level, of {level:.2%} a year: {n:year|years} of rises "
        "cannot tell a passing shock from a lasting level, so it is not tested, and has no alternative.",
        "L'historique des salaires est trop court pour tester leur niveau général, de {level:.2%} par an : "
        "sur {n:année|années}, une hausse ponctuelle ne se distingue pas d'une tendance durable. Ce niveau ne fait "
        "donc l'objet ni d'un test ni d'une variante.",
        level=level,
        n=years,
    )
    remedy = Phrase("State pay_level in the basis.", "Fixez pay_level dans la base d'évaluation.")
    return Notice("too-short", text, remedy=remedy)
