import base64
import io

import numpy as np
import pytest
from draw.measure import Figure, numbers
from draw.poppler import pdf_picture
from draw.views import HOSTILE, options
from PIL import Image

from nnet_core._draw import draw_heatmap

pytestmark = pytest.mark.filterwarnings("error")


def two_kinds(n):
    """Names and differences of genes of two kinds, shuffled. A third of them are of kind b."""
    random = np.random.default_rng(n)
    kind = random.permutation(n) < n / 3
    noise = np.triu(random.uniform(0.1, 0.4, (n, n)), 1)
    return [f"{'ab'[int(k)]}{i}" for i, k in enumerate(kind)], noise + noise.T + (
        kind[:, None] != kind
    )


@pytest.mark.parametrize("n", [2, 3, 20, 78, 120, 500])
def test_the_two_kinds_separate(tmp_path, n):
    names, differences = two_kinds(n)
    scene = draw_heatmap(names, differences, tmp_path, options(figures="svg"))
    kinds = "".join(name[0] for name in scene["names"])
    assert kinds.count("ab") + kinds.count("ba") == 1
    figure = Figure((tmp_path / "datasets.svg").read_bytes())
    assert sorted(figure.texts("names")) == (sorted(2 * names) if n <= 120 else [])
    assert figure.faults() == []


@pytest.mark.parametrize("kind", ["svg", "png", "pdf"])
def test_the_cell_where_two_names_meet_shows_their_difference(tmp_path, kind):
    names, differences = two_kinds(9)
    differences[0, 1] = differences[1, 0] = np.nan
    figure = Figure(draw_heatmap(names, differences, tmp_path, options(figures=kind))["svg"])
    if kind == "svg":
        (cells,) = figure.find("cells", "image")
        data = cells.get("{http://www.w3.org/1999/xlink}href").split(",")[1]
        picture = Image.open(io.BytesIO(base64.b64decode(data)))
        corner, side = (
            np.array([float(cells.get(axis)) for axis in "xy"]),
            float(cells.get("width")),
        )
    else:
        picture = (Image.open if kind == "png" else pdf_picture)(tmp_path / f"datasets.{kind}")
        corner, side = figure.page[0], np.ptp(figure.page[:, 0])

    at = {}  # name: the x of its column and the y of its row, in pixels
    for text in figure.find("names", "text"):
        x, y, *turned = numbers(text.get("transform"))
        place = ((x, y) - corner) * picture.width / side
        at.setdefault(text.text, [0, 0])[not turned] = int(place[int(not turned)])
    pixels = np.array(picture.convert("RGB"), int)
    colours = np.array([[pixels[at[a][1], at[b][0]] for b in names] for a in names])
    assert colours[0, 1].tolist() == colours[1, 0].tolist() == [189] * 3
    assert "not comparable" in figure.texts("key")
    known = ~np.isnan(differences)
    lightness = (colours @ [0.3, 0.6, 0.1])[known][np.argsort(differences[known])]
    assert (np.diff(lightness) >= 0).all() and np.ptp(lightness) > 200


@pytest.mark.parametrize("value", [0, np.nan])
def test_data_sets_that_are_all_alike_or_all_apart(tmp_path, value):
    differences = np.where(np.eye(len(HOSTILE)), 0, value)
    figure = Figure(draw_heatmap(HOSTILE, differences, tmp_path, options(figures="none"))["svg"])
    assert set(figure.texts("names")) == set(HOSTILE)
