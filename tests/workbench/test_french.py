"""The console in French: from the flag or from a study, for every command and every kind of error."""

from pathlib import Path

import pytest
import typer
from support import DATA, contents

from sojourn.workbench.cli import app
from sojourn.workbench.output import console

CLAIMS = "claim_id,entry,exit,event\nA,0,40,1\nB,0,70,1\nC,9,3,1\n"
FIT = "maintenance claims.csv --no-report --max-rejected 0.5"
BUNDLE = DATA / "format-1/raw.bundle"


def commands(group, path=()):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, (*path, name))
        else:
            yield (*path, name), command


def test_every_command_takes_the_shared_flags():
    for name, command in commands(typer.main.get_command(app)):
        assert {"--lang", "--verbose"} <= {flag for parameter in command.params for flag in parameter.opts}, name


def test_a_fit_speaks_french_and_writes_the_same_files(sojourn, write):
    write(CLAIMS)
    french = sojourn(FIT, "--out fr --lang fr")
    english = sojourn(FIT, "--out en")
    assert "3 lignes lues = 2 utilisées" in french.out
    assert "3 rows read = 2 used" in english.out
    assert "Rejet : claims.csv, ligne 4" in french.err
    reason = next(line for line in english.err.splitlines() if line.startswith("Rejected")).rpartition(": ")[2]
    assert reason not in french.err
    assert contents("fr") == contents("en")


@pytest.mark.parametrize(
    ("command", "fact"),
    [
        ("check absent.toml --lang fr", "n'existe pas"),
        ("--lang fr bundle show absent", "n'existe pas"),
        ("bundle verify absent --lang=fr", "n'existe pas"),
        ("maintenance a.csv --out o --period x --lang fr", "doit être un entier"),
        ("maintenance a.csv --out o --perod 7 --lang fr", "--perod n'existe pas. Vouliez-vous dire"),
        ("maintenance a.csv --out o --zzzzzzzzzzzz --lang fr", "--zzzzzzzzzzzz n'existe pas."),
        ("maintenance a.csv --lang fr", "manque l'option --out"),
        ("bundle show --lang fr", "manque l'argument"),
        ("maintenance a.csv --lang fr --out", "--out demande une valeur"),
        ("maintenance a.csv --out o --lang fr --dossier=oui", "--dossier ne prend pas de valeur"),
        ("check mon etude.toml --lang fr", "en trop : etude.toml"),
        ("valeu --lang fr", "commande 'valeu' n'existe pas"),
    ],
)
def test_errors(sojourn, command, fact):
    run = sojourn(command)
    assert (run.status, run.err[:9]) == (2, "Erreur : ")
    assert fact in run.err
    assert console.language() == "en"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("command", ["run s.toml --out o", "run s.toml", "maintenance a.csv --out o --study=s.toml"])
def test_a_study_sets_the_language_even_if_it_is_not_valid(sojourn, write, command, encoding):
    write('[output]\r\nformats = ["html"]\r\nlang = "fr"\r\n[reserve]\r\nrate = 2 %'.encode(encoding), "s.toml")
    assert sojourn(command).err.startswith("Erreur : ")
    assert "Erreur" not in sojourn(command, "--lang en").err


def test_a_language_that_is_commented_out_is_not_spoken(sojourn, write):
    write('[output]\n# lang = "fr"\n[other]\nlang = "fr"', "s.toml")
    assert sojourn("run s.toml --out o").err.startswith("Error: ")


def test_an_unknown_language_is_refused_and_help_stays_in_english(sojourn):
    assert sojourn("bundle show a --lang de").code == "invalid-setting"
    for command in ("check --lang fr --help", "--lang fr --help"):
        run = sojourn(command)
        assert (run.status, "Usage" in run.out) == (0, True)


def test_the_commands_on_a_bundle(sojourn):
    assert "jusqu'au jour" in sojourn("bundle show --lang fr", BUNDLE).out
    assert "est intact" in sojourn("bundle verify --lang fr", BUNDLE).out
    assert "Écrit dans" in sojourn("bundle export --out tables --lang fr", BUNDLE).out
    assert "loi maintenance : identique" in sojourn("bundle diff --no-report --out o --lang fr", BUNDLE, BUNDLE).out
    assert "up to day" in Path("o/changes.csv").read_text("utf-8")
