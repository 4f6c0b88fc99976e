"""The report as a user meets it, in headless Chromium."""

import json
from dataclasses import replace

import numpy as np
import pytest
from draw.views import HOSTILE, view_of
from layout.systems import SMALL, treelike
from report.reader import Report
from report.runs import scene_of, summary_of
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.select import Select

from nnet_core._draw import draw_heatmap
from nnet_core._model.conflict import Conflict
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._report import ComparisonEntry, DatasetEntry, write_report
from nnet_core._store.versions import upgraded

MICE = view_of(SMALL["tree"], [f"{'Mus' if i < 3 else 'Rattus'}_{i}" for i in range(20)], groups=2)
MANY = view_of(treelike(400, 1), [f"strain{i:03}" for i in range(400)], support=False)
RUNS = tuple((site, site + 99) for site in range(1, 1200, 100))
PROFILE = (-0.01,) * 3 + (0.04,) * 3 + (-0.01,) * 6
CONFLICT = Conflict(
    4.2, 0.002, (0,), (5, 6), (1, 2), (7, 8, 9, 10), 2, 301, 600, 0.01, PROFILE, RUNS
)
CONCORDANCE = [split + 0.25 for split in range(len(MICE.splits))]


@pytest.fixture(scope="module")
def entries(tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")

    odd = scene_of(view_of(SMALL["every split"], HOSTILE))
    matrix = summary_of(taxa=400, alphabet=None, sites=None, replicates=0, delta=float("nan"))
    matrix |= {
        "tree_p": None,
        "phi_p": None,
        "not_tested": dict.fromkeys(["tree", "phi"], "no sites"),
    }
    mice = summary_of({"thin": 5}, taxa=20, delta=0.3, tree_p=0.002, filtered={"thin": 7})
    more = {"consensus": scene_of(view_of(SMALL["every split"])), "conflicts": {"svg": ""}}
    marked = scene_of(replace(MICE, conflicts=(CONFLICT,)))
    tested = {"tree_q": 0.006, "conflicts": [CONFLICT]}
    drawn = {"more_scenes": more, "concordance": CONCORDANCE}
    datasets = [
        DatasetEntry("gene10", mice, marked, [], None, **tested, **drawn),
        DatasetEntry("gene9", summary_of({"model": "k80"}, input=HOSTILE[1]), odd, HOSTILE, None),
        DatasetEntry("broken", None, None, [], f"ragged at {HOSTILE[0]}"),
        DatasetEntry("matrix", matrix, scene_of(MANY), [], None),
        DatasetEntry(
            "same", summary_of(taxa=5), scene_of(view_of(SMALL["all identical"])), [], None
        ),
    ]
    names = ["gene10", "gene9"]
    heatmap = draw_heatmap(
        names, np.array([[0, 0.75], [0.75, 0]]), folder, DrawingOptions(figures=())
    )
    combined = scene_of(replace(MICE, support_name="Concordance"))
    return datasets, [
        ComparisonEntry("all", names, {"same": "it has no variation"}, combined, heatmap, []),
        ComparisonEntry("alone", [], {"matrix": "there is no other"}, None, None, []),
    ]


@pytest.fixture
def report(browser, entries, tmp_path):
    """Every test also checks for script errors and requests. An alert fails it by itself."""
    write_report(tmp_path / "report.html", *entries)
    opened = Report(browser, tmp_path / "report.html")
    yield opened
    opened.assert_quiet()


def test_the_table_sorts_and_filters(report):
    report.click("//th[.='Taxa']")
    assert report.names() == ["same", "gene9", "gene10", "matrix", "broken"]
    report.click("//th[.='Taxa']")
    assert report.names() == ["matrix", "gene10", "gene9", "same", "broken"]
    report.click("//table[@id='summary']//th[.='Data set']")
    assert report.names() == ["broken", "gene9", "gene10", "matrix", "same"]
    report.find("#filter").send_keys("GENE")
    assert report.names() == ["gene9", "gene10"]
    assert not report.find("#next").is_enabled()
    report.click("//button[@id='previous']")
    assert report.find("#dataset-name").text == "gene9"


@pytest.mark.parametrize(
    ("section", "kind"), [("#dataset", "Bootstrap support"), ("#comparison-network", "Concordance")]
)
def test_pointing_at_an_edge_lights_its_split(report, section, kind):
    split = np.flatnonzero(MICE.splits.sizes() > 1)[0]
    taxa = [MICE.labels[taxon] for taxon in MICE.splits.members(split)]
    edge = report.find(f"{section} [data-id=split-{split + 1}]")
    report.centre(edge).perform()
    assert report.find(f"{section} .tooltip").text.splitlines() == [
        f"Split {split + 1}",
        f"Weight: {MICE.splits.weight[split]:.4g}",
        f"{kind}: {MICE.support[split]:.0f}%",
        *[f"Concordance: {split}.2%"] * (section == "#dataset"),
        f"{len(taxa)} taxa: {', '.join(taxa)}",
    ]
    assert report.find(f"{section} .lit-edges").get_attribute("d") == edge.get_attribute("d")
    assert sorted(report.texts("text.lit")) == sorted(taxa)

    report.centre(report.find("h1")).perform()
    assert not report.texts("text.lit") and not report.find(f"{section} .tooltip").is_displayed()
    report.centre(edge).click().perform()
    report.centre(report.find("h1")).perform()
    assert sorted(report.texts("text.lit")) == sorted(taxa), "a click keeps the split lit"


def test_a_search_marks_the_taxa(report):
    report.find("#dataset .search").send_keys("mus ")
    assert sorted(report.texts("text.found")) == ["Mus_0", "Mus_1", "Mus_2"]
    report.find("#dataset .search").send_keys("1")
    assert report.texts("text.found") == ["Mus_1"]


def test_a_search_finds_a_taxon_that_the_figure_does_not_name(report):
    report.open("matrix")
    name = min(set(MANY.labels) - set(report.texts("#dataset text")))
    report.find("#dataset .search").send_keys(name, Keys.ENTER)
    report.until(lambda: len(report.texts("#dataset .extra-names text")) > 1)
    assert name in report.texts("#dataset .extra-names text")


def test_the_network_pans_and_zooms(report):
    edge, canvas = report.find("#dataset [data-id=split-1]"), report.find("#dataset .canvas")
    report.centre(canvas).perform()
    before = edge.rect
    report.centre(canvas).click_and_hold().move_by_offset(40, -30).release().perform()
    assert edge.rect["x"] == pytest.approx(before["x"] + 40, abs=1)
    assert edge.rect["y"] == pytest.approx(before["y"] - 30, abs=1)
    report.centre(canvas).scroll_from_origin(ScrollOrigin.from_element(canvas), 0, -200).perform()
    report.until(lambda: edge.rect["width"] > 1.5 * before["width"])
    report.click("//section[@id='dataset']//button[.='Fit']")
    assert edge.rect == pytest.approx(before, abs=1)


def test_a_name_stays_by_its_tip_however_far_one_zooms(report):
    report.find("#dataset .search").send_keys("Mus_1", Keys.ENTER)
    for _ in range(6):
        report.click("//section[@id='dataset']//button[.='+']")
    name, tip = report.find("text.found").rect, report.find("#dataset .found-taxa").rect
    assert name["height"] < 25
    assert name["y"] - 30 < tip["y"] < name["y"] + name["height"] + 30
    assert name["x"] - 30 < tip["x"] < name["x"] + name["width"] + 30


def test_hostile_names_are_only_text(report):
    report.open("gene9")
    assert sorted(report.texts("#dataset [data-id=names] text")) == sorted(HOSTILE)
    assert report.texts("#dataset .warning") == [*HOSTILE]
    assert report.find("#dataset-about").text.startswith(HOSTILE[1])
    report.find("#dataset .search").send_keys("<script")
    assert report.texts("#dataset .matches button") == [HOSTILE[0]]
    assert not report.texts("img, main script")


def test_failed_and_empty_data_sets(report):
    assert "1 failed" in report.find("#overview").text
    report.open("broken")
    assert report.texts("#dataset .error") == [f"ragged at {HOSTILE[0]}"]
    assert not report.texts("#dataset svg")
    report.open("same")
    assert len(report.texts("#dataset [data-id=names] text")) == 5


def test_the_methods_follow_the_data_set(report):
    text = report.find("#methods-text").text
    assert "p-distances" in text and "concordance" in text and "Kimura" not in text
    report.open("gene9")
    assert "Kimura M (1980)" in report.find("#methods-text").text
    report.open("matrix")
    assert "concordance" not in report.find("#methods-text").text


def test_the_table_and_the_data_set_say_what_was_read_and_tested(report):
    titles = report.texts("#summary th")
    cells = report.texts(f"#summary td:nth-child({titles.index('Tree test') + 1})")
    assert cells == ["conflict (0.006)", "none found (0.4)", "–", "not tested", "none found (0.4)"]
    assert "1 in conflict with a tree" in report.find("#overview").text
    assert "p = 0.002; 0.006 when adjusted for 3 data sets" in report.find(".verdict").text
    read, filters = report.texts("#dataset-reading p")
    assert read.startswith("Read as FASTA, 9 taxa") and "7 sites by thinning" in filters
    report.click("//th[.='Tree test']")
    assert report.names()[0] == "gene10" and set(report.names()[3:]) == {"broken", "matrix"}
    report.open("matrix")
    assert "was not made: no sites" in report.find(".verdict").text


def test_a_conflict_lights_its_taxa_and_its_split_and_shows_its_stretch(report):
    card = report.find(".conflict")
    assert "Mus_0 is closer to Rattus_5, Rattus_6 than a tree allows, or else Mus_1" in card.text
    assert "sites 301 to 600" in card.text and "p = 0.002 · split 3" in card.text
    whole, stretch, above = (
        report.find(f".profile .{name}").rect for name in ("zero", "stretch", "for")
    )
    for part in (stretch, above):
        assert (part["x"] - whole["x"]) / whole["width"] == pytest.approx(0.25, abs=0.01)
        assert part["width"] / whole["width"] == pytest.approx(0.25, abs=0.01)
    report.centre(card).click().perform()
    report.centre(report.find("h1")).perform()
    assert sorted(report.texts("text.lit")) == ["Mus_0", "Rattus_5", "Rattus_6"]
    assert len(report.texts("text.sister")) == 6
    edges = report.find("#dataset [data-id=split-3]").get_attribute("d")
    assert report.find("#dataset .lit-edges").get_attribute("d") == edges

    report.click("//button[.='Bootstrap consensus']")
    assert len(report.texts("#dataset [data-id=names] text")) == len(SMALL["every split"].cycle)
    assert not report.texts(".conflict"), "the conflicts name splits of the network alone"


@pytest.mark.parametrize("section", ["#dataset", "#comparison-network"])
def test_pointing_at_the_key_lights_a_group(report, section):
    entry = report.find(f"{section} [data-id=group-2]")
    report.centre(entry).perform()
    members = [
        name for name, own in zip(MICE.labels, MICE.groups.group, strict=True) if own == "pop2"
    ]
    assert entry.text == "pop2" and sorted(report.texts("text.lit")) == sorted(members)
    report.centre(report.find("h1")).perform()
    assert not report.texts("text.lit")


def test_the_comparison_and_its_heat_map(report):
    assert report.texts("#comparison .warning") == ["Left out same: it has no variation"]
    report.centre(report.find("#comparison-heatmap image")).move_by_offset(-9, 9).perform()
    assert report.find("#comparison-heatmap .tooltip").text == "gene9 and gene10\nDifference: 0.75"
    ActionChains(report.browser).click().perform()
    assert report.find("#dataset-name").text == "gene9"
    Select(report.find("#comparison-choice")).select_by_visible_text("alone")
    report.settle()
    assert "Fewer than two" in report.find("#comparison-about").text
    assert not report.texts("#comparison svg")


def test_figures_that_the_first_release_stored_still_answer(browser, entries, tmp_path):
    keys = "layout svg taxa labels groups tips turn cycle start stop weight support_name support"
    scene, heatmap = scene_of(MICE), entries[1][0].heatmap
    stored = {
        "format_version": 1,
        "network": {key: scene[key] for key in keys.split()},
        "heatmap": {key: heatmap[key] for key in ("svg", "names", "cell")},
    }
    stored["heatmap"]["below_diagonal"] = [[], [0.75]]
    new = upgraded("scene", json.loads(json.dumps(stored)), "scene.json")
    assert {key: new["heatmap"][key] for key in heatmap} == heatmap
    old = new["figures"]["network"]
    assert np.exp(1j * np.array(old["directions"])) == pytest.approx(
        np.exp(1j * np.array(scene["directions"])), abs=1e-3
    )
    write_report(tmp_path / "old.html", [DatasetEntry("x", summary_of(), old, [], None)], [])
    report = Report(browser, tmp_path / "old.html")
    report.centre(report.find("#dataset [data-id=split-1]")).perform()
    assert report.texts("text.lit") and not report.texts("#dataset .controls")
    report.assert_quiet()


def test_a_thousand_data_sets_stay_small_and_only_one_is_drawn(browser, entries, tmp_path):
    path = tmp_path / "report.html"
    write_report(path, [replace(entries[0][0], name=f"g{i}") for i in range(1000)], [])
    assert path.stat().st_size < 20e6
    report = Report(browser, path)
    report.open("g999")
    assert len(report.names()) == 1000 and len(report.texts(".canvas svg")) == 1
    report.assert_quiet()


def test_the_same_run_gives_the_same_bytes_anywhere(entries, tmp_path):
    for folder in "ab":
        write_report(tmp_path / folder / "report.html", *entries)
    assert (tmp_path / "a/report.html").read_bytes() == (tmp_path / "b/report.html").read_bytes()
