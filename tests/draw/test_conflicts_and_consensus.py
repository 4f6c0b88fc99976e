from dataclasses import replace

import numpy as np
import pytest
from draw.measure import Figure, figure_of, numbers, place
from draw.views import HOSTILE, conflict_on, options, view_of
from layout.systems import SMALL, treelike

from nnet_core._draw import draw_figures
from nnet_core._statistics.consensus import circular_consensus

pytestmark = pytest.mark.filterwarnings("error")

PLAIN = view_of(treelike(14, 3, tips=2), [f"t{i}" for i in range(14)], groups=2)
INNER = np.flatnonzero(PLAIN.splits.sizes() > 1).tolist()
VIEW = replace(
    PLAIN, conflicts=(conflict_on(INNER[0], (1, 200)), conflict_on(None), conflict_on(INNER[2]))
)


def says_conflict(figure):
    return any(text.startswith("Conflict") for text in figure.texts("key"))


def test_a_conflict_has_a_band_on_its_split_and_its_number_beside_it():
    figure = figure_of(VIEW)
    bands = {path.get("id"): path.get("d") for path in figure.find("conflicts", "path")}
    edges = {path.get("id"): path.get("d") for path in figure.find("edges", "path")}
    assert bands == {
        "conflict-1": edges[f"split-{INNER[0] + 1}"],
        "conflict-3": edges[f"split-{INNER[2] + 1}"],
    }
    assert figure.texts("tags") == ["1", "3"] and says_conflict(figure)
    for text, split in zip(figure.find("tags", "text"), INNER[::2], strict=False):
        assert np.abs(np.linspace(*figure.edges()[split].T, 50) - place(text)).min() < 25


def test_a_split_in_the_midst_of_others_still_gets_its_number():
    view = view_of(treelike(90, 2, tips=3, conflict=2), support=False)
    inner = np.flatnonzero(view.splits.sizes() > 1)[:12].tolist()
    figure = figure_of(replace(view, conflicts=tuple(map(conflict_on, inner))), labels="none")
    assert figure.texts("tags") == [str(number) for number in range(1, 13)]
    assert figure.faults() == []


def test_without_a_conflict_to_see_there_is_no_mark_and_no_key():
    hidden = figure_of(replace(VIEW, support=np.zeros(len(VIEW.splits))), show_support=50)
    for figure in hidden, figure_of(PLAIN):
        assert not figure.find("conflicts", "path") + figure.find("tags", "text")
        assert not says_conflict(figure)


def profiles(view, folder, **settings):
    draw_figures({"network": view}, folder, options(figures="svg", **settings))
    return Figure((folder / "conflicts.svg").read_bytes())


def test_the_bars_and_the_stretch_lie_where_the_axes_say(tmp_path):
    figure = profiles(VIEW, tmp_path)
    at = {text.text: place(text) for text in figure.find("conflict-1", "text")[::-1]}
    zeros = [place(text) for text in figure.find("conflict-1", "text") if text.text == "0"]
    left, zero = zeros[0].real, zeros[1].imag

    def corners(polygon):
        x, y = np.reshape(numbers(polygon.get("points")), (-1, 2)).T
        return 400 * (x - left) / (at["400"].real - left), 0.2 * (y - zero) / (
            at["0.2"].imag - zero
        )

    stretch, above, below = map(corners, figure.find("conflict-1", "polygon"))
    np.testing.assert_allclose(stretch[0], [0, 0, 200, 200], atol=0.1)
    np.testing.assert_allclose(above[0][1::4], [0, 100, 200, 300], atol=0.1)
    np.testing.assert_allclose(above[1][1::4], [0.3, 0.1, 0, 0], atol=1e-3)
    np.testing.assert_allclose(below[1][1::4], [0, 0, -0.2, -0.4], atol=1e-3)
    assert (
        "t0 is closer to t1 than a tree allows, or else t2 is closer to t3 (p = 0.012). "
        "This is strongest in sites 1–200 (p = 0.004)."
    ) in " ".join(figure.texts("conflict-1"))
    assert len(figure.find("conflict-2", "polygon")) == 2
    assert "No stretch stands out." in " ".join(figure.texts("conflict-2"))


@pytest.mark.parametrize("settings", [{}, {"width": 85}, {"font_size": 14}, {"font_size": 3}])
def test_the_text_of_profiles_touches_nothing(tmp_path, settings):
    odd = [0, 0], [1e-5, 3e-5], [-2, -1], np.sin(np.arange(200))
    conflicts = tuple(conflict_on(None, (1, 100), profile) for profile in odd)
    view = replace(view_of(SMALL["every split"], HOSTILE), conflicts=conflicts)
    figure = profiles(view, tmp_path, labels="none", **settings)
    assert figure.faults() == []
    assert figure.millimetres() == pytest.approx(settings.get("width", 180), abs=0.01)


def test_conflicts_without_profiles_have_no_figure(tmp_path):
    view = replace(PLAIN, conflicts=(conflict_on(INNER[0], profile=()),))
    assert [*draw_figures({"network": view}, tmp_path, options(figures="svg"))] == ["network"]
    assert [path.name for path in tmp_path.iterdir()] == ["network.svg"]


@pytest.mark.parametrize("settings", [{}, {"flip": True}, {"rotate": 40}])
def test_a_consensus_follows_the_network_and_says_what_it_is(tmp_path, settings):
    strong = np.flatnonzero((PLAIN.support >= 50) | (PLAIN.splits.sizes() == 1))
    splits, kept = circular_consensus(
        14, map(PLAIN.splits.members, strong), PLAIN.splits.weight[strong]
    )
    assert (splits.cycle != PLAIN.splits.cycle).any()
    consensus = replace(PLAIN, splits=splits, support=PLAIN.support[strong[kept]])
    views = {"network": PLAIN, "consensus": consensus}
    draw_figures(views, tmp_path, options(figures="svg", **settings))
    network, figure = (Figure((tmp_path / f"{stem}.svg").read_bytes()) for stem in views)
    assert figure.faults() == [] and len(figure.edges()) == len(strong)
    for split, ends in figure.edges().items():
        step = np.diff(network.edges()[strong[kept[split]]][0]) / network.scale()
        assert np.diff(ends[0]) / figure.scale() == pytest.approx(step, abs=0.01)
    key = figure.texts("key")
    assert "< 50" not in key and any(text.startswith("Consensus") for text in key)
