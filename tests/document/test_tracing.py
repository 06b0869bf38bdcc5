"""A plot as ink, against what was asked of matplotlib."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from keelbook.base.language import Text
from keelbook.document.drawings.plots import plot
from keelbook.document.drawings.tracing import traced
from keelbook.document.wording import read_wording
from keelbook.record import model


@pytest.fixture
def axes():
    """One unit is one point."""
    axes = Figure(figsize=(100 / 72, 100 / 72), frameon=False).add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, 100), ylim=(0, 100))
    axes.set_axis_off()
    return axes


def test_lines_and_letters_keep_their_places(axes):
    axes.plot([10, 50, 90], [20, 80, 30], color="#9c2f1f", lw=1, ls=(0, (6, 2)))
    axes.text(30, 40, "GZ", size=9, color="white", rotation=90, rotation_mode="anchor")
    ink = traced(axes.figure)
    (line,), (text,) = ink.strokes, ink.letters
    assert (ink.width, ink.height) == pytest.approx((100, 100))
    assert line.points == pytest.approx(np.array([[10, 20], [50, 80], [90, 30]]))
    assert (line.paint.colour, line.paint.dashes, line.paint.fill) == ("#9c2f1f", (6, 2), "none")
    assert (text.x, text.y, text.size) == pytest.approx((30, 40, 9))
    assert (text.text, text.turned, text.colour) == ("GZ", True, "#ffffff")


def test_hatching_stays_inside_a_hollow_outline(axes):
    # A square with its upper right quarter taken out.
    x, y = [10, 90, 90, 50, 50, 10], [10, 10, 50, 50, 90, 90]
    axes.fill(x, y, fc="#00000018", ec="black", hatch="\\\\")
    tint, *hatching, outline = traced(axes.figure).strokes
    assert (tint.paint.fill, outline.closed) == ("#e7e7e7", True)
    lengths = [np.hypot(*np.diff(line.points, axis=0)[0]) for line in hatching]
    # Lines 4 points apart cover the area of 80² − 40².
    assert 4 * sum(lengths) == pytest.approx(4800, rel=0.03)
    assert not any((line.points.mean(axis=0) > 50).all() for line in hatching)


def test_a_legend_of_long_labels_stays_on_the_sheet():
    labels = (
        "Выше линии остойчивость недостаточна",
        "Лимитирует: Метацентрическая высота по аварийной остойчивости",
    )
    series = tuple(model.Series(label=Text(each), x=(0, 1), y=(0, 1)) for each in labels)
    figure = model.Figure(name="limits", order=0, x=model.Axis(), y=model.Axis(), series=series)
    ink = plot(figure, read_wording("ru"))
    assert {run.text for run in ink.letters} >= set(labels)
    assert min(stroke.points[:, 0].min() for stroke in ink.strokes) >= 0
