"""Turning, flipping and hiding in the browser give the figure that the shown settings draw."""

import re
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from draw.views import HOSTILE, view_of
from layout.systems import SMALL, treelike
from report.reader import Report
from report.runs import scene_of, summary_of
from selenium.webdriver import Keys

from nnet_core._cli.options import add_settings, complete_switches, given_settings
from nnet_core._model.conflict import Conflict
from nnet_core._report import ComparisonEntry, DatasetEntry, write_report
from nnet_core._settings import Settings

SVG = "{http://www.w3.org/2000/svg}"
BOXES = view_of(treelike(24, 3), groups=3)
TIP = np.flatnonzero(BOXES.splits.sizes() == 1)[0]
INNER = int(np.flatnonzero((BOXES.splits.sizes() > 1) & (BOXES.support > 90))[0])
LONG = replace(
    BOXES,
    splits=replace(
        BOXES.splits,
        weight=np.where(np.arange(len(BOXES.splits)) == TIP, 60, 1) * BOXES.splits.weight,
    ),
    conflicts=(Conflict(4, 0.01, (0,), (1,), (2,), (3,), INNER, None, None, None),),
)
FIGURES = {
    "plain": (BOXES, {}),
    "rooted": (BOXES, {"root": "midpoint", "show_support": 80, "flip": True}),
    "shortened": (LONG, {"long_edges": "shorten", "root": BOXES.labels[0], "rotate": 12.5}),
    "outline": (view_of(treelike(70, 1), groups=4), {"layout": "outline"}),
    "groups": (BOXES, {"labels": "groups"}),
    "hostile": (view_of(SMALL["every split"], HOSTILE), {}),
    "compared": (replace(BOXES, support_name="Concordance"), {"root": "midpoint"}),
}
CLASHES = Path(__file__).with_name("clashes.js").read_text()


@pytest.fixture(scope="module")
def report(browser, tmp_path_factory):
    path = tmp_path_factory.mktemp("controls") / "report.html"
    scenes = {name: scene_of(view, **settings) for name, (view, settings) in FIGURES.items()}
    scenes["bare"] = scene_of(view_of(SMALL["all identical"], support=False))
    comparison = ComparisonEntry("compared", [], {}, scenes.pop("compared"), None, [])
    entries = [DatasetEntry(name, summary_of(), scene, [], None) for name, scene in scenes.items()]
    write_report(path, entries, [comparison])
    opened = Report(browser, path)
    opened.downloads = tmp_path_factory.mktemp("downloads")
    behaviour = {"behavior": "allow", "downloadPath": str(opened.downloads)}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    yield opened
    opened.assert_quiet()


def saved(report, section, name):
    file = report.downloads / f"{name}.svg"
    file.unlink(missing_ok=True)
    report.centre(report.find(f"{section} .save")).click().perform()
    return report.until(lambda: file.exists() and file.read_text(encoding="utf-8"))


def parts(svg):
    """By id, the colour and the ends of each split's edges, as x + iy; and the names."""
    edges, names = {}, {}
    for group in ElementTree.fromstring(svg).iter():
        for element in group:
            name = element.get("id", "")
            element = element[0][0] if name == "root" else element
            if re.fullmatch(r"root|(split|conflict)-\d+", name):
                ends = np.array(re.findall(r"-?[\d.]+", element.get("d")), float).view(complex)
                edges[name] = group.get("stroke"), ends.reshape(-1, 2)
            elif re.fullmatch(r"taxon-\d+", name):
                names[name] = element.text
            elif name == "key":  # but for the length of the scale bar, and classes that no edge has
                texts = {text.text for text in element.iter(f"{SVG}text")}
                names[name] = {text for text in texts if re.search("[a-z]|≥", text)}
    return edges, names


def assert_same_figure(svg, scale, scene):
    """The same edges in the same colours and places, but for the scale, and the same texts."""
    (edges, names), (expected, expected_names) = parts(svg), parts(scene["svg"])
    assert names == expected_names and edges.keys() == expected.keys()
    for name, (colour, ends) in edges.items():
        others = expected[name][1] * scale / scene["scale"]
        apart = np.minimum(*(abs(ends[:, None] - own).max(2) for own in (others, others[:, ::-1])))
        assert max(apart.min(0).max(), apart.min(1).max()) < 0.1, name
        assert colour == expected[name][0]


def shown_settings(report, section):
    """They are read as the command and the config read them."""
    flags, config = (report.find(f"{section} {part}").text for part in (".flags", ".config"))
    parser = ArgumentParser()
    add_settings(parser, "draw")
    given = given_settings(parser.parse_args(complete_switches(flags.split())))
    assert Settings.of(given) == Settings.of(yaml.safe_load(config))
    return given


@pytest.mark.parametrize("name", FIGURES)
def test_the_shown_settings_draw_the_saved_figure(report, name):
    view, settings = FIGURES[name]
    section = "#comparison-network" if name == "compared" else "#dataset"
    if section == "#dataset":
        report.open(name)
    first = scene_of(view, **settings)
    report.find(f"{section} .turn").send_keys(Keys.HOME, Keys.PAGE_UP, Keys.RIGHT)
    report.centre(report.find(f"{section} .flip")).click().perform()
    report.find(f"{section} .least").send_keys(Keys.HOME, *6 * [Keys.PAGE_UP])
    report.settle()

    given = shown_settings(report, section)
    assert given == {"rotate": "323", "flip": str(not first["flip"]).lower(), "show_support": "60"}
    assert_same_figure(
        saved(report, section, name), first["scale"], scene_of(view, **settings | given)
    )
    assert report.browser.execute_script(CLASHES, section) == []


def test_flip_mirrors_the_screen_and_undo_gives_the_figure_of_the_run(report):
    report.open("shortened")
    first = scene_of(LONG, **FIGURES["shortened"][1])
    report.click("//section[@id='dataset']//button[.='Flip']")
    mirrored = saved(report, "#dataset", "shortened")
    for name, (_, ends) in parts(first["svg"])[0].items():
        assert abs(parts(mirrored)[0][name][1].mean() + ends.mean().conjugate()) < 0.1
    assert report.texts("#dataset [data-id=breaks]")
    tags = ElementTree.fromstring(first["svg"]).findall(f".//*[@id='tags']//{SVG}text")
    assert sorted(report.texts("#dataset [data-id=tags] text")) == sorted(tag.text for tag in tags)

    report.click("//section[@id='dataset']//button[.='Undo']")
    assert saved(report, "#dataset", "shortened") == first["svg"]
    assert not report.find("#dataset .undo").is_enabled()


def test_a_turned_figure_still_answers_to_the_pointer(report):
    report.open("plain")
    report.find("#dataset .degrees").send_keys(Keys.CONTROL, "a", Keys.NULL, "-30")
    report.settle()
    assert shown_settings(report, "#dataset")["rotate"] == "330"
    report.centre(report.find(f"#dataset [data-id=split-{TIP + 1}]")).perform()
    assert report.texts("#dataset text.lit") == [BOXES.labels[BOXES.splits.members(TIP)[0]]]
    report.centre(report.find("#dataset [data-id=group-1]")).perform()
    assert len(report.texts("#dataset text.lit")) == BOXES.groups.group.count("pop1")


def test_a_network_without_support_or_splits_has_no_slider_but_turns(report):
    report.open("bare")
    report.click("//section[@id='dataset']//button[.='Flip']")
    assert not report.find("#dataset .least").is_displayed()
    assert "show_support" not in shown_settings(report, "#dataset")
    assert len(report.texts("#dataset [data-id=names] text")) == 5
