"""The settings with which an author controls a figure."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from draw.measure import Figure, figure_of, place
from draw.views import conflict_on, options, view_of, write
from layout.systems import SMALL, crossings, system, treelike

from nnet_core._draw import check_drawing, draw_figures
from nnet_core._draw.clusters import clusters
from nnet_core._model.groups import Groups
from nnet_core._settings import settings_of
from nnet_core._util.errors import DataWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

CHOICES = {
    "root": ["none", "midpoint", "pop2"],
    "rotate": ["auto", 0, 90, -137.5],
    "flip": [False, True],
    "labels": ["auto", "level", "radial", "all", "groups", "none"],
    "font_size": ["auto", 4, 14],
    "width": ["auto", 40, 85, 300],
    "show_support": [0, 70, 100],
    "long_edges": ["full", "shorten"],
    "layout": ["auto", "outline", "equal-angle"],
}


def hard(splits, **looks):
    """With two very long edges, and with conflicts."""
    longer = np.r_[30, 15, np.ones(len(splits))][: len(splits)]
    view = view_of(replace(splits, weight=splits.weight * longer), **looks)
    inner = np.flatnonzero(splits.sizes() > 1)[:3].tolist()
    return replace(view, conflicts=tuple(map(conflict_on, inner)))


VIEWS = {
    "few": hard(treelike(9, 1), groups=3, length=22),
    "twins": hard(treelike(18, 2, tips=0), groups=9),
    "many": hard(treelike(48, 3, tips=2), groups=4),
}
TREE = view_of(SMALL["tree"], groups=4)
NETWORK = view_of(treelike(12, 5), groups=3)


def every_pair_of_choices():
    """Few sets of settings, in which each value meets each value of every other setting."""
    random, seen = np.random.default_rng(1), set()
    while True:
        drawn = [random.integers(len(values), size=200).tolist() for values in CHOICES.values()]
        pairs = {
            row: {(i, a, j, b) for i, a in enumerate(row) for j, b in enumerate(row[:i])} - seen
            for row in zip(*drawn, strict=True)
        }
        best = max(pairs, key=lambda row: len(pairs[row]))
        if not pairs[best]:
            return
        seen |= pairs[best]
        yield {name: values[i] for (name, values), i in zip(CHOICES.items(), best, strict=True)}


def assert_sound(view, settings):
    figure = figure_of(view, **settings)
    assert figure.faults() == []
    lines = np.concatenate([figure.segments(layer) for layer in ("edges", "root")]) @ [1, 1j]
    assert crossings(lines, rounding=0.02) == 0
    assert crossings(figure.segments("leaders") @ [1, 1j], rounding=0.02) == 0
    expected = {"none": set(), "groups": set(view.groups.group)}.get(settings.get("labels"))
    assert set(figure.texts("names")) == (set(view.labels) if expected is None else expected)
    return figure


def tips(view, **settings):
    """Where the tips are, in the units of the distances, with y running up."""
    scene = write(view, Path(), figures="none", **settings)
    return np.array(scene["tips"]) @ [1, -1j] / scene["scale"]


def test_every_drawing_setting_has_choices_here():
    assert {*CHOICES, "figures"} == set(settings_of("draw"))


@pytest.mark.filterwarnings("ignore:no split of the network separates")
@pytest.mark.parametrize(("case", "settings"), [*enumerate(every_pair_of_choices())])
def test_under_any_settings_names_touch_nothing_and_no_edges_cross(case, settings, recwarn):
    figure = assert_sound([*VIEWS.values()][case % len(VIEWS)], settings)
    if settings["font_size"] != "auto":
        sizes = {float(text.get("font-size")) for text in figure.find("names", "text")}
        assert sizes <= {settings["font_size"]}
    if settings["width"] != "auto":
        warned = any("does not fit" in str(warning.message) for warning in recwarn)
        assert figure.millimetres() > settings["width"] - 0.01
        assert warned == (figure.millimetres() > settings["width"] + 0.05)


@pytest.mark.filterwarnings("ignore::nnet_core._util.errors.DataWarning")
@pytest.mark.parametrize("name", [*SMALL][:6])
@pytest.mark.parametrize("labels", ["level", "radial", "groups", "none"])
def test_the_least_networks_take_all_settings(name, labels):
    settings = {"root": "midpoint", "long_edges": "shorten", "show_support": 100, "width": 50}
    assert_sound(view_of(SMALL[name], groups=1), settings | {"labels": labels})


@pytest.mark.parametrize("root", ["none", "midpoint"])
def test_all_of_400_taxa_get_their_names(root):
    view = view_of(treelike(400, 1, tips=3, conflict=0.2), groups=5)
    assert assert_sound(view, {"labels": "all", "root": root}).millimetres() > 180


def test_a_font_that_cannot_hold_in_a_width_grows_the_page_with_a_warning():
    with pytest.warns(DataWarning, match="does not fit 60 mm with text of 12 points") as caught:
        figure = figure_of(VIEWS["few"], width=60, font_size=12)
    assert f"so it is {np.ceil(figure.millimetres()):.0f} mm wide" in str(caught[0].message)


def test_without_a_font_size_the_text_shrinks_to_keep_the_width():
    figure = figure_of(VIEWS["few"], width=85)
    assert figure.millimetres() == pytest.approx(85, abs=0.01)
    assert 5 <= float(figure.find("names", "text")[0].get("font-size")) < 8


@pytest.mark.parametrize("root", ["none", "midpoint"])
def test_a_figure_is_mirrored_and_then_turned_anticlockwise(root):
    level, turn = tips(NETWORK, root=root, rotate=0), np.exp(1j * np.radians(30))
    close = {"atol": 1e-3 * np.abs(level).max()}
    np.testing.assert_allclose(tips(NETWORK, root=root, rotate=30), level * turn, **close)
    both = tips(NETWORK, root=root, rotate=30, flip=True)
    np.testing.assert_allclose(both, -level.conj() * turn, **close)
    mirrored = -tips(NETWORK, root=root).conj()
    np.testing.assert_allclose(tips(NETWORK, root=root, flip=True), mirrored, **close)


def with_outgroup(view, taxa):
    group = tuple("out" if taxon in taxa else "in" for taxon in range(len(view.labels)))
    return replace(view, groups=Groups(group, view.groups.label, {}))


def test_the_root_lies_on_the_split_of_its_taxa_or_group_and_below_all_else():
    split = np.flatnonzero(TREE.splits.sizes() == 3)[0]
    taxa = TREE.splits.members(split)
    view = with_outgroup(TREE, taxa)
    figure = figure_of(view, root="out")
    for same in "in", [view.labels[taxon] for taxon in taxa]:
        assert figure_of(view, root=same).edges()[split].shape == (2, 2)
    ((foot, root),) = figure.segments("root") @ [1, 1j]
    assert foot.real == root.real and foot.imag > root.imag
    assert (figure.edges()[split][:, 0] == root).all()
    assert figure.segments("edges")[..., 1].max() == root.imag


def test_an_outgroup_without_a_split_gets_the_smallest_side_and_a_warning():
    runs = [(0, 3), (0, 4), *((p, p + 1) for p in range(7)), (0, 7)]
    view = view_of(system(range(8), runs, [3, 2, *[1] * 8]), "abcdefgh")
    with pytest.warns(DataWarning, match=r"smallest side .* also holds b$"):
        figure = figure_of(view, root="a,c")
    assert [split for split, ends in figure.edges().items() if len(ends) == 2] == [0]
    with pytest.warns(DataWarning, match="rooted at the midpoint"):
        figure_of(view_of(SMALL["bare box"], "abcd"), root="a,c")


@pytest.mark.parametrize(
    ("root", "message"),
    [
        ("Musculus", "Musculus is not a taxon or a group of the data.*musculus"),
        ("caroli,rtas", "rtas is not a taxon or a group of the data.*rats"),
        ("midpont", "midpoint"),
        ("mice,rats", "holds every taxon"),
    ],
)
def test_a_bad_root_is_an_error_with_a_suggestion(root, message):
    groups = Groups(("mice", "mice", "rats"), (None,) * 3, {})
    with pytest.raises(InputError, match=message):
        check_drawing(["M_musculus", "caroli", "norvegicus"], groups, options(root=root))


def test_hidden_splits_are_the_weak_inner_ones_and_the_rest_keep_their_numbers():
    splits = NETWORK.splits
    view = replace(NETWORK, support=np.resize([70, 69.9, 100, 0, np.nan], len(splits)))
    inner = splits.sizes() > 1
    shown = ~inner | (view.support >= 70)
    figure = figure_of(view, show_support=70)
    assert sorted(figure.edges()) == np.flatnonzero(shown).tolist()
    for split, ends in figure.edges().items():
        length = splits.weight[split] * figure.scale()
        np.testing.assert_allclose(np.abs(np.diff(ends)), length, atol=0.02, rtol=1e-3)
    note = f"Inner splits with support below 70% are hidden ({(~shown).sum()} of {inner.sum()})"
    assert note in figure.texts("key") and "50–69" not in figure.texts("key")
    assert "hidden" not in " ".join(figure_of(view).texts("key"))


def test_a_setting_that_can_do_nothing_gets_a_warning(tmp_path):
    bare = replace(NETWORK, support=None, groups=None)
    with pytest.warns(DataWarning, match="show_support hides nothing"):
        assert len(figure_of(bare, show_support=50).edges()) == len(bare.splits)
    with pytest.warns(DataWarning, match="the taxa have no groups"):
        assert set(figure_of(bare, labels="groups").texts("names")) == set(bare.labels)
    views = {"network": bare, "tree_consensus": NETWORK}
    draw_figures(views, tmp_path, options(show_support=50, figures="none"))


@pytest.mark.parametrize("name", VIEWS)
def test_each_shortened_edge_has_a_break_and_its_true_length(name):
    view = replace(VIEWS[name], conflicts=())
    figure = figure_of(view, long_edges="shorten")
    assert figure.scale() > 2 * figure_of(view).scale()
    gaps = [
        path for path, pen in figure.painted("breaks", "stroke") if pen.get("stroke") == "#ffffff"
    ]
    written = re.findall(r"[\d.]+", " ".join(figure.texts("tags") + figure.texts("key")))
    cut = 0
    for split, ends in figure.edges().items():
        true = view.splits.weight[split]
        if abs(ends[0, 1] - ends[0, 0]) < 0.99 * true * figure.scale() - 0.02:
            cut += len(ends)
            assert float(f"{true:.3g}") in map(float, written)
    assert len(gaps) == cut >= 2
    assert any(text.startswith("Shortened edge") for text in figure.texts("key"))


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        ("aaabbbccc", "aaa bbb ccc"),
        ("aabbbaa", "aaaa bbb"),  # the cycle closes
        ("aabbaabb", "aa aa bb bb"),
        ("aa--aabb", "aaaa bb"),  # taxa without a group divide nothing
        ("a" * 30 + "b" + "a" * 30 + "c" * 9, f"{'a' * 60} b {'c' * 9}"),
        ("aaaa", "aaaa"),
    ],
)
def test_the_clusters_of_groups(groups, expected):
    found = clusters(np.arange(len(groups)), [None if g == "-" else g for g in groups])
    assert sorted("".join(groups[taxon] for taxon in taxa) for taxa in found) == expected.split()


def test_each_cluster_has_its_name_once_and_beside_it():
    view = view_of(treelike(120, 2, tips=4, conflict=0.2))
    group = np.array([*"abacd"])[view.splits.positions() // 24]
    view = replace(view, groups=Groups(tuple(group.tolist()), (None,) * 120, {}))
    scene = write(view, Path(), labels="groups", figures="none")
    names, at = Figure(scene["svg"]).find("names", "text"), scene["tips"]
    nearest = [np.abs(np.array(at) @ [1, 1j] - place(name)).argmin() for name in names]
    assert [name.text for name in names] == group[nearest].tolist()
    assert sorted(view.splits.positions()[nearest] // 24) == [0, 1, 2, 3, 4]


def test_tips_that_are_groups_need_a_key_only_without_their_names():
    view = replace(view_of(SMALL["three taxa"], "abc"), groups=Groups((*"abc",), (None,) * 3, {}))
    assert "a" not in figure_of(view).texts("key")
    assert "a" in figure_of(view, labels="none").texts("key")
