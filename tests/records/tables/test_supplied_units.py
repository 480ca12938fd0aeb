"""Tables in the BCAC layout that are in another unit of time, or out of another number, than they are taken for."""

from functools import partial

import pytest
from support import age_table, codes, refused
from support.remedies import complaint, remedy_for
from support.reserves import BORN, TODAY, open_claims, table_with_no_exit

from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.sources import open_grid
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.reading import Reading
from sojourn.simulation import reserve
from sojourn.workbench.drafting import kinds
from sojourn.workbench.drafting.side_tables import kind_of_side_table


def titled(folder, title, columns="0;1;2"):
    path = folder / "table.csv"
    path.write_text(f"{title}\nAge;{columns}\n40;10000;4000;2500\n41;10000;4100;2600\n", "utf-8")
    return path


@pytest.mark.parametrize(
    ("title", "step"),
    [
        ("Maintien en invalidité - ancienneté en années", "month"),
        ("Ancienneté en semaines", "month"),
        ("Durée (jours)", "month"),
        ("Maintien en invalidité", "month"),
        ("Âge à l'entrée et ancienneté en mois", "year"),
        ("Maintien en incapacité", "year"),
    ],
)
def test_a_title_that_gives_another_step_refuses_bare_columns(tmp_path, title, step):
    with refused("table-step"):
        read_age_table(titled(tmp_path, title), step, Reading(), survivors=True)
    lettered = titled(tmp_path, title, ";".join(f"{step[0]}{number}" for number in range(3)))
    assert read_age_table(lettered, step, Reading(), survivors=True).values[0].tolist() == [10_000, 4000, 2500]


@pytest.mark.parametrize(
    "title",
    ["Âge en années, ancienneté en mois", "Âge à l'entrée (ans)", "Incapacité et invalidité", "BCAC année 2013"],
)
def test_other_titles_leave_months(tmp_path, title):
    assert read_age_table(titled(tmp_path, title), "month", Reading(), survivors=True).ages.tolist() == [40, 41]


@remedy_for("passages-out-of-one")
def test_passages_must_be_out_of_the_radix_of_the_survivors(tmp_path):
    table = age_table(tmp_path / "table.csv", {59: [10_000, 10_000, 0]})
    settings = {"date": TODAY, "rate": 0, "invalidity": table_with_no_exit(tmp_path), "age_limit": 62}

    def valued(passages):
        passage = age_table(tmp_path / "passage.csv", {59: [0, passages]})
        return reserve(table, open_claims(10, birth_date=BORN), passage=passage, **settings)

    complaint("passages-out-of-one", partial(valued, 0.05))
    assert "few-passages" in codes(valued(5))
    assert "few-passages" not in codes(valued(500)) | codes(valued(0))


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        ({40: [366, 133, 87], 41: [364, 132, 87]}, kinds.PASSAGES),
        ({40: [10_000, 4000, 2500], 41: [10_000, 4100, 2600]}, kinds.MAINTENANCE_TABLE),
    ],
)
def test_init_tells_passages_from_survivors_by_their_numbers(tmp_path, rows, kind):
    path = age_table(tmp_path / "t.csv", rows)
    grid = open_grid(path, WantedColumns(["entry_age"]), Reading()).grid
    assert kind_of_side_table(path, grid, Reading()) is kind
