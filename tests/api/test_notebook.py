"""A notebook makes a figure of two panels from sequences in memory."""

import base64
import io
from xml.etree import ElementTree

import nbformat
import numpy as np
from nbclient import NotebookClient
from PIL import Image

CELLS = [
    """
import matplotlib.pyplot as plt
import numpy as np
import nnet_core

rng = np.random.default_rng(1)

def child(parent):
    return np.where(rng.random(900) < 0.04, rng.choice(list("ACGT"), 900), parent)

root = rng.choice(list("ACGT"), 900)
north, south = child(root), child(root)
rows = {"ash": child(north), "elm": child(north), "fir": child(south), "oak": child(south)}
rows |= {"yew": child(child(root)), "mix": child(np.r_[rows["elm"][:450], rows["oak"][450:]])}
alignment = nnet_core.make_alignment({name: "".join(row) for name, row in rows.items()})
net = nnet_core.bootstrap(alignment, replicates=20)
net
""",
    """
groups = {"ash": "north", "elm": "north", "fir": "south", "oak": "south", "mix": "hybrid"}
figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.5))
net.plot(left, groups=groups | {"yew": "outgroup"}, root="yew").set_title("All taxa")
pure = nnet_core.distances(alignment, include=set(rows) - {"mix"})
nnet_core.neighbor_net(pure).plot(right, root="yew").set_title("Without the hybrid")
print([sorted({text.get_text() for text in ax.texts} & set(rows)) for ax in (left, right)])
""",
]


def test_a_notebook_shows_a_network_and_draws_two_panels(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, CELLS)])
    NotebookClient(notebook, timeout=300, kernel_name="python3").execute(cwd=tmp_path)
    (shown,), (printed, panels) = (cell.outputs for cell in notebook.cells)

    names = ["ash", "elm", "fir", "mix", "oak", "yew"]
    svg = ElementTree.fromstring(shown.data["image/svg+xml"])
    assert sorted(text.text for text in svg.find("*[@id='names']")) == names
    assert printed.text.strip() == str([names, [name for name in names if name != "mix"]])
    image = Image.open(io.BytesIO(base64.b64decode(panels.data["image/png"])))
    image.save(tmp_path / "panels.png")
    left, right = np.array_split(np.asarray(image.convert("RGB")), 2, axis=1)
    north = [0x00, 0x72, 0xB2]
    assert (left == north).all(axis=2).any() and not (right == north).all(axis=2).any()
    assert (right < 100).all(axis=2).any()
