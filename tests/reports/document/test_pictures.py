"""No text of a chart is cut, or lies over another or over the data. Matplotlib's own renderer measures them."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from sojourn.reports.document.model import Chart, Number, Panel, Series
from sojourn.reports.document.pictures import pictures_of

NAMES = [f"Établissement de la région Nouvelle-Aquitaine, site des Landes numéro {number}" for number in range(30)]
AGES = np.arange(20.0, 60.0)
LINES = [Series(name, AGES, AGES * 1e9 * colour, colour=colour) for colour, name in enumerate(NAMES[:12])]
CHANGES = np.array([4e6, -3e6, 1e3])
BARS = Series("Écart", CHANGES, np.arange(3), "steps", bar_labels=[Number(each, "+spoken") for each in CHANGES])
POINTS = Series(NAMES[0], np.arange(30), np.linspace(0, 1, 30), "points")


@pytest.mark.parametrize(
    "panels",
    [
        [Panel(NAMES[0] * 3, NAMES[1], LINES), Panel("Part", "Site", [POINTS], "percent", x_names=NAMES)],
        [Panel("Écarts", "Montant", [BARS], x_scale="number", y_names=[NAMES[0] * 2, *NAMES[1:3]])],
    ],
    ids=["lines", "bars"],
)
def test_every_text_has_room_of_its_own(monkeypatch, panels):
    def check(figure, *_, **__):
        figure.set_dpi(300)
        renderer = FigureCanvasAgg(figure).get_renderer()
        outside = [*figure.texts, *figure.artists, *figure.legends]
        assert len(figure.artists) > 4 * len(figure.axes)
        figure.draw_without_rendering()
        boxes = [each.get_window_extent(renderer) for each in (*outside, *figure.axes)]
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
        assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
        for axes in figure.axes:
            assert all(axes.bbox.count_contains(text.get_window_extent().corners()) == 4 for text in axes.texts)
            written.extend(text.get_text() for text in axes.texts)

    written = []
    monkeypatch.setattr(Figure, "savefig", check)
    assert len(pictures_of(Chart("Caption", panels), "fr")) == 1
    assert len(written) == sum(len(series.bar_labels) for series in panels[0].series)
