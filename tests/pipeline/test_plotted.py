"""The numbers that are read from a drawn figure, and how far they may move."""

import json

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from spikedyn.pipeline import catalog
from spikedyn.pipeline.nightly import plotted, series

X = np.linspace(0, 1, 480)
WAVE = np.sin(2 * np.pi * X)
KINDS = {
    "line": lambda axes, y: axes.plot(X, y),
    "dots": lambda axes, y: axes.scatter(X, y),
    "band": lambda axes, y: axes.fill_between(X, y - 0.05, y + 0.05),
    "bars": lambda axes, y: axes.bar(X[::40], y[::40], width=0.05),
    "strokes": lambda axes, y: axes.vlines(X, y, y + 0.1),
    "shape": lambda axes, y: axes.stairs(y),
    "image": lambda axes, y: axes.imshow(y.reshape(24, 20)),
    "mesh": lambda axes, y: axes.pcolormesh(y.reshape(24, 20)),
    "box": lambda axes, y: axes.boxplot(y),
    "violin": lambda axes, y: axes.violinplot(y),
    "raster": lambda axes, y: axes.eventplot(y.reshape(24, 20)),
    "contours": lambda axes, y: axes.contour(y.reshape(24, 20), levels=[0.25]),
    "inset": lambda axes, y: (axes.plot(X, X), axes.inset_axes((0, 0, 1, 1)).plot(X, y)),
}


def record(draw, *arguments, **options):
    figure = Figure()
    draw(figure.add_subplot(**options), *arguments)
    if options:
        figure.draw_without_rendering()
    return json.loads(json.dumps(plotted.of_figure(figure), allow_nan=False))


def changes(old, new, backend="numpy", figure="mine"):
    return series.changes(figure, old, {"plotted": new, "backends": [backend]})


def events(*arguments, **options):
    return [(change.event, change.series["name"]) for change in changes(*arguments, **options)]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_artist_passes_rounding_and_fails_a_small_fault(kind):
    old, rounded, wrong = (record(KINDS[kind], WAVE * gain) for gain in (1, 1 + 1e-12, 0.9))
    assert not changes(old, rounded)
    assert "moved" in dict(events(old, wrong))


def test_a_cloud_in_three_dimensions_is_compared():
    old, same, wrong = (
        record(lambda axes, z: axes.scatter(X, WAVE, z), z, projection="3d") for z in (X, X, -X)
    )
    assert not changes(old, same)
    assert events(old, wrong) == [("moved", "")]


def test_a_move_is_given_in_the_units_of_a_logarithmic_axis():
    old, new = (
        record(lambda axes, y: axes.semilogy([1, 2, 3], y), [1e-6, y, 1]) for y in (1e-5, 2e-5)
    )
    ((_, what, before, after),) = (change.move for change in changes(old, new))
    assert what == "y near x = 2"
    assert (before, after) == pytest.approx((1e-5, 2e-5), rel=0.01)


def noisy(seed, signal=WAVE):
    return record(KINDS["line"], signal + 0.1 * np.random.default_rng(seed).normal(size=len(X)))


def test_a_fresh_sample_of_noise_passes_only_where_there_is_a_simulator():
    assert not any(changes(noisy(0), noisy(seed), "compiled") for seed in range(1, 20))
    assert changes(noisy(0), noisy(1))


@pytest.mark.parametrize(
    "broken",
    [
        0.7 * WAVE,
        np.roll(WAVE, 24),
        np.where(X > 0.7, 0, WAVE),
        np.where(abs(X - 0.5) < 0.04, np.nan, WAVE),
        WAVE + 0.6 * (-1) ** np.arange(len(X)),
    ],
    ids=["weaker", "late", "silent", "gap", "ringing"],
)
def test_a_broken_curve_fails_in_spite_of_noise(broken):
    assert events(noisy(0), noisy(1, broken), "compiled") == [("moved", "")]


def test_a_mean_may_move_as_far_as_its_band_suggests():
    def draw(axes, shift, width):
        y = X[::60] + shift
        axes.plot(X[::60], y, color="C0", label="mean")
        axes.fill_between(X[::60], y - width, y + width, color="C0")

    assert not changes(record(draw, 0, 0.1), record(draw, 0.25, 0.1), "compiled")
    assert changes(record(draw, 0, 0.01), record(draw, 0.25, 0.01), "compiled")


def lines(axes, orders, label="q = {}", **look):
    for order in orders:
        axes.plot(X, X**order, label=label.format(order), **look)


def test_the_series_that_came_or_went_is_the_one_named():
    three, two = record(lines, [1, 2, 3]), record(lines, [1, 3])
    assert events(three, two) == [("dropped", "q = 2")]
    assert events(two, three) == [("added", "q = 2")]


def test_a_new_look_or_a_new_number_in_a_label_changes_nothing():
    restyled = record(lambda axes: (lines(axes, [1, 2], "q = {}.01", lw=3), axes.margins(0.3)))
    assert not changes(record(lines, [1, 2]), restyled)


def test_a_timed_panel_moves_freely_but_keeps_its_series():
    old, slower = (record(lines, orders, "ESN") for orders in ([1], [9]))
    assert not changes(old, slower, figure="fig_6_12")
    assert ("dropped", "ESN") in events(old, record(lines, [1], "LSM"), figure="fig_6_12")


@pytest.mark.parametrize(
    "draw",
    [
        lambda axes: None,
        lambda axes: axes.remove(),
        lambda axes: (axes.plot(X, np.nan * X), axes.axhline(1)),
        lambda axes: (axes.plot(X, X), axes.set_ylim(2, 3)),
        lambda axes: axes.imshow(np.full((3, 3), np.nan)),
    ],
    ids=["blank", "no panel", "only a guide", "out of view", "no pixel"],
)
def test_an_empty_panel_is_noticed_without_a_baseline(draw):
    assert events(None, record(draw)) == [("empty", "")]


def test_a_colour_bar_or_a_message_is_no_empty_panel():
    assert not changes(None, record(lambda axes: axes.figure.colorbar(axes.imshow([X]))))
    assert not changes(None, record(lambda axes: (axes.text(0, 0, "Not run"), axes.axis("off"))))


def test_the_cells_of_a_table_are_compared():
    table = pd.DataFrame({"model": ["dn", "lstm"], "error": [0.1, 0.2], "epoch": [None, 3]})
    old = plotted.of_table(table.astype({"epoch": "Int64"}))
    assert not changes(old, plotted.of_table(table))
    assert events(old, plotted.of_table(table.assign(error=[0.11, 0.2]))) == [("moved", "dn")]
    assert events(old, plotted.of_table(table[1:])) == [("dropped", "dn")]
    assert events(None, plotted.of_table(table[:0])) == [("empty", "")]


def test_each_declared_tolerance_names_a_figure_and_a_class():
    assert set(series.declared()) <= {entry.id for entry in catalog.figures()}
    for found in series.declared().values():
        assert set([found] if isinstance(found, str) else found.values()) <= set(series.SHARES)
