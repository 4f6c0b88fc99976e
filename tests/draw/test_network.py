import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from draw.measure import Figure, numbers, place
from draw.views import view_of, write
from layout.systems import SMALL, all_runs, crossings, system, treelike

from nnet_core._distances import Distances
from nnet_core._layout import count_edges
from nnet_core._model.groups import Groups
from nnet_core._network import compute_network
from nnet_core._read import read
from nnet_core._settings import Settings
from nnet_core._util.errors import DataWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")
TWO_COLUMNS = 180 / 25.4 * 72

HARD = {
    **{name: view_of(splits, groups=2) for name, splits in SMALL.items()},
    "tight clusters": view_of(treelike(35, 2, tips=0.03), length=25),
    "twins among 45": view_of(treelike(45, 3, tips=0), groups=5),
    "long names": view_of(treelike(60, 4), length=90),
    "100 spread": view_of(treelike(100, 5, tips=3), groups=11),
    "100 in clusters": view_of(treelike(100, 6, tips=0.02), length=20),
    "100 with twins": view_of(treelike(100, 7, tips=0, conflict=0.3)),
    "100 identical": view_of(system(range(100), [], [])),
    "97 against 3": view_of(system(range(100), [(0, 3)], [1])),
    "one far outlier": view_of(
        system(range(40), [(p, p + 1) for p in range(39)], [1e6] + [1] * 38)
    ),
    "170": view_of(treelike(170, 8, tips=3), groups=6),
}


@pytest.fixture
def draw(tmp_path):
    def draw(view, layout="auto"):
        write(view, tmp_path, layout=layout, figures=["svg"])
        return Figure((tmp_path / "network.svg").read_bytes())

    return draw


def assert_legible(figure, labels):
    assert sorted(figure.texts("names")) == sorted(labels)
    assert figure.faults() == []
    assert crossings(figure.segments("leaders") @ [1, 1j]) == 0


def edges_by_split(figure):
    """Each split's number from 0, the group that styles it, and the lengths of its edges."""
    for path, group in figure.painted("edges", "stroke"):
        ends = np.reshape(numbers(path.get("d")), (-1, 2, 2)) @ [1, 1j]
        yield int(path.get("id").removeprefix("split-")) - 1, group, np.abs(np.diff(ends))


@pytest.mark.parametrize("view", HARD.values(), ids=HARD)
def test_labels_touch_nothing_and_stay_on_the_page(draw, view):
    assert_legible(draw(view), view.labels)


@pytest.mark.parametrize(
    "name",
    [
        "alignments/woodmouse.fasta",
        "alignments/dunn2005.nex",
        "alignments/mammals.nex",
        "alignments/100taxaExample.nex",
        "variants/scrubjay.vcf",
        "genes/psbT.fasta",
        "genes/rbcL.fasta",
    ],
)
def test_real_data_is_legible_at_the_width_of_a_journal(draw, shared, name):
    data = read(shared / "data" / name, Settings())
    given = getattr(data, "distances", None)
    distances = Distances(data, Settings()).observed()[0] if given is None else given
    figure = draw(view_of(compute_network(distances, Settings()).splits, data.labels, groups=3))
    assert_legible(figure, data.labels)
    assert np.ptp(figure.page[:, 0]) <= TWO_COLUMNS


def test_the_measure_sees_faults(draw):
    figure = draw(view_of(SMALL["three taxa"], "abc"))
    a, b, c = sorted(figure.find("names", "text"), key=lambda text: text.text)
    a.attrib = b.attrib
    c.set("transform", "translate(9999 0)")
    number = figure.find("key", "text")[0]
    number.attrib |= {"text-anchor": "middle"}
    number.set("transform", "translate({} {})".format(*figure.segments("edges")[0].mean(axis=0)))
    assert set(figure.faults()) == {
        "a touches b",
        f"{number.text} touches edges",
        "c leaves the page",
    }


@pytest.mark.parametrize("unit", [1e-9, 1e-4, 1, 1e6])
def test_edges_are_as_long_as_the_scale_bar_says(draw, unit):
    splits = replace(SMALL["treelike"], weight=SMALL["treelike"].weight * unit)
    figure = draw(view_of(splits))
    bar = figure.scale()
    edges = {split: lengths for split, _, lengths in edges_by_split(figure)}
    assert sum(map(len, edges.values())) == count_edges(splits)
    for split, weight in enumerate(splits.weight):
        np.testing.assert_allclose(edges[split], weight * bar, atol=0.02, rtol=1e-3)


@pytest.mark.parametrize("tree", [False, True])
def test_each_edge_has_the_pen_that_the_key_gives_its_support(draw, tree):
    splits = SMALL["treelike"]
    classes = {0: "< 50", 49.9: "< 50", 50: "50–69", 70: "70–94", 94.9: "70–94", 95: "≥ 95"}
    support = np.resize([*classes, np.nan], len(splits))
    in_tree = np.arange(len(splits)) % 2 == 0
    figure = draw(replace(view_of(splits), support=support, in_tree=in_tree if tree else None))

    key, items = {}, [*figure.root.find("*[@id='key']")][2:]
    for before, item in zip([items[0], *items], items, strict=False):
        if item.text.startswith("Bootstrap"):
            heading = item.text
        elif before.get("stroke"):
            key[before.get("stroke"), before.get("stroke-width")] = heading, item.text
    for split, pen, _ in edges_by_split(figure):
        heading, meaning = key[pen.get("stroke"), pen.get("stroke-width")]
        if splits.sizes()[split] == 1 or np.isnan(support[split]):
            assert meaning == "terminal or not rated"
        else:
            assert meaning == classes[support[split]]
            assert ("of the tree" in heading) == (tree and in_tree[split])


def test_the_tree_stands_out_without_support(draw):
    splits = SMALL["half"]
    in_tree = np.arange(len(splits)) < 5
    figure = draw(replace(view_of(splits, support=False), in_tree=in_tree))
    pens = {(in_tree[split], pen.get("stroke")) for split, pen, _ in edges_by_split(figure)}
    assert len(pens) == len({colour for _, colour in pens}) == 2
    assert "splits of the tree" in figure.texts("key")


def test_major_splits_carry_their_own_numbers(draw):
    splits = SMALL["tree"]
    view = replace(
        view_of(splits), support=np.arange(len(splits)) + 60.9, support_name="Concordance"
    )
    figure = draw(view)
    assert "Concordance (%)" in figure.texts("key")
    assert str(60 + np.flatnonzero(splits.sizes() > 1)[0]) in figure.texts("support")
    lines = figure.segments("edges") @ [1, 1j]
    owner = [split for split, _, lengths in edges_by_split(figure) for _ in lengths]
    along = np.linspace(*lines.T, 300)
    for text in figure.find("support", "text"):
        away = np.abs(along - place(text)).min(axis=0)
        assert int(text.text) == 60 + owner[away.argmin()]


def test_groups_have_the_users_colours_and_labels(draw):
    groups = Groups(("b10", "b2", None), ("first", None, None), {"b10": "Dark Red"})
    figure = draw(replace(view_of(SMALL["three taxa"], "xyz"), groups=groups))
    assert sorted(figure.texts("names")) == ["first", "y", "z"]
    assert figure.texts("key")[-3:] == ["b2", "b10", "(no group)"]
    legend = [group.get("fill") for _, group in figure.painted("key", "fill")]
    assert legend == ["#d55e00", "#8b0000", "#ffffff"]
    markers = {
        place(shape): group.get("fill") for shape, group in figure.painted("markers", "fill")
    }
    for text in figure.find("names", "text"):
        at = place(text)
        nearest = min(markers, key=lambda centre: abs(centre - at))
        assert markers[nearest] == legend[["y", "first", "z"].index(text.text)]


@pytest.mark.parametrize(("count", "shapes"), [(8, 1), (9, 7), (84, 7)])
def test_shapes_vary_beyond_eight_groups(draw, count, shapes):
    figure = draw(view_of(treelike(300, 1), groups=count))
    legend = [(g.get("fill"), shape.get("points")) for shape, g in figure.painted("key", "fill")]
    assert len(set(legend)) == count
    assert len({points for _, points in legend}) == shapes
    assert figure.faults() == []


def test_too_many_groups_get_a_warning(draw):
    with pytest.warns(DataWarning, match="85 groups, so some share a marker"):
        draw(view_of(treelike(300, 1), groups=85))


def test_identical_taxa_of_several_groups_share_a_pie(draw):
    slices = draw(view_of(SMALL["all identical"], groups=3)).painted("markers", "fill")
    assert len({group.get("fill") for _, group in slices}) == 3
    assert len({shape.get("transform") for shape, _ in slices}) == 1


@pytest.mark.parametrize("colour", ["blurple", '"/><script>', "#12345"])
def test_a_bad_colour_is_named_and_nothing_is_written(draw, tmp_path, colour):
    groups = Groups(("a", "a", "a"), (None,) * 3, {"a": colour})
    with pytest.raises(InputError) as caught:
        draw(replace(view_of(SMALL["three taxa"]), groups=groups))
    assert f"group 'a' has the colour {colour!r}" in str(caught.value)
    assert not [*tmp_path.iterdir()]


def test_many_taxa_get_an_outline_markers_and_the_names_that_fit(tmp_path):
    view = view_of(treelike(1500, 1, conflict=6), groups=4)
    scene = write(view, tmp_path, figures=["svg", "pdf", "png"])
    figure = Figure(scene["svg"])
    assert scene["layout"] == "outline"
    assert len(figure.segments("edges")) <= 2 * len(view.splits)
    assert len(figure.find("markers", "circle")) == 1500
    assert f"1,500 taxa, {len(figure.texts('names'))} named" in figure.texts("key")
    assert figure.texts("names") and figure.faults() == []
    assert all(path.stat().st_size < 10e6 for path in tmp_path.iterdir())


def test_a_layout_can_be_asked_for_unless_it_is_huge(draw):
    splits = SMALL["every split"]
    assert len(draw(view_of(splits), "equal-angle").segments("edges")) == 36 + 2 * 126
    assert len(draw(view_of(splits), "outline").segments("edges")) == 9 + 2 * 27
    runs = all_runs(52)
    with pytest.warns(DataWarning, match="shows the outline, since .* has 542,776 edges"):
        draw(view_of(system(range(52), runs, np.ones(len(runs)))), "equal-angle")


def test_a_scene_is_plain_json_and_needs_no_file(tmp_path):
    view = view_of(SMALL["half"])
    view.support[0] = np.nan
    scene = write(view, tmp_path, figures="none")
    assert json.loads(json.dumps(scene, allow_nan=False)) == scene
    assert not [*tmp_path.iterdir()]


def test_another_process_writes_the_same_bytes_and_loads_matplotlib_only_to_paint(
    tmp_path, request
):
    script = """if True:
        import sys, pathlib
        from draw.views import view_of, write
        from layout.systems import SMALL
        import nnet_core._report, nnet_core._write.nexus
        for figures in ["svg"], ["pdf", "png"]:
            assert not {"matplotlib", "numba"} & sys.modules.keys()
            view = view_of(SMALL["no leaves"], groups=9)
            write(view, pathlib.Path(sys.argv[1]), figures=figures)
    """
    tests = request.path.parents[1]
    subprocess.run([sys.executable, "-c", script, tmp_path / "a"], cwd=tests, check=True)
    figures = ["svg", "pdf", "png"]
    write(view_of(SMALL["no leaves"], groups=9), tmp_path, figures=figures)
    for name in (f"network.{kind}" for kind in figures):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / name).read_bytes()
