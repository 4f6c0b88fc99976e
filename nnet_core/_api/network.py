"""A network as the Python API gives it: by the names of the taxa."""

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import numpy as np

from nnet_core._api.analysis import Analysis
from nnet_core._api.given import given_settings
from nnet_core._api.graph import Graph, graph_of
from nnet_core._api.keywords import (
    File,
    GraphKeywords,
    PlotKeywords,
    WriteKeywords,
    with_settings,
)
from nnet_core._api.split import Split
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._ordering.cycles import tour_length
from nnet_core._statistics.fit import fit_statistics
from nnet_core._util.arrays import Floats, Ints
from nnet_core._util.errors import InputError
from nnet_core._write.newick import newick

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIGURE_INCHES = 7.0, 6.0


class Network:
    """What `neighbor_net` and `bootstrap` return. A notebook shows it as a figure.

    Attributes
    ----------
    labels : tuple of str
        The names of the taxa, in the order in which they were given.
    """

    def __init__(self, labels: tuple[str, ...], rows: Ints, analysis: Analysis) -> None:
        """Inside, taxon i is the caller's row `rows[i]`."""
        self.labels = labels
        self._rows, self._analysis = rows, analysis
        self._distances, self._solution = analysis.distances, analysis.solution
        self._counted = analysis.counted

    def _names(self, taxa: Ints) -> list[str]:
        return [self.labels[row] for row in self._rows[taxa].tolist()]

    @cached_property
    def cycle(self) -> tuple[str, ...]:
        """The labels in circular order."""
        return tuple(self._names(self._solution.splits.cycle))

    @cached_property
    def splits(self) -> tuple[Split, ...]:
        """The splits, heaviest first, as in splits.tsv."""
        columns = [self._solution.splits.weight]
        if self._counted:
            own = self._counted.of(self._solution.splits.keys())
            columns += [own.support, own.lower, own.upper]
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return tuple(Split(self, index, *row) for index, row in enumerate(rows))

    def fitted_distances(self) -> Floats:
        """The distances through the network, n × n, with rows in the order of `labels`."""
        taxa = self._rows.argsort()
        return self._solution.splits.distances()[np.ix_(taxa, taxa)]

    @cached_property
    def _statistics(self) -> dict[str, float]:
        return fit_statistics(self._distances, self._solution.splits)

    @property
    def rss(self) -> float:
        """The sum over pairs of the squared difference between distance and fitted distance."""
        return self._statistics["rss"]

    @property
    def fit(self) -> float:
        """100 × (1 − Σ|distance − fitted| / Σ distance)."""
        return self._statistics["fit"]

    @property
    def ls_fit(self) -> float:
        """100 × (1 − Σ(distance − fitted)² / Σ distance²)."""
        return self._statistics["ls_fit"]

    @property
    def optimality(self) -> float | None:
        """Below 1e-9 at the optimum; None for closed-form weights."""
        return self._solution.optimality

    @property
    def tour_length(self) -> float:
        """The sum of the distances between neighbours in the cycle."""
        return tour_length(self._distances, self._solution.splits.cycle)

    @property
    def tree(self) -> str | None:
        """The tree in Newick, if the ordering builds one or was given one."""
        if not (tree := self._solution.tree):
            return None
        support = self._counted.of(tree.keys()).support if self._counted else None
        return newick(tree, self._names(np.arange(len(self.labels))), support)

    @with_settings
    def plot(self, ax: "Axes | None" = None, **settings: Unpack[PlotKeywords]) -> "Axes":
        """Draw the network with matplotlib.

        A network from `bootstrap` shows its support and the conflicts of the tree test.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default, in a new figure.
        {settings}

        Returns
        -------
        matplotlib Axes

        Examples
        --------
        >>> import nnet_core
        >>> from matplotlib.figure import Figure
        >>> d = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
        >>> net = nnet_core.neighbor_net(d, ["ash", "elm", "fir", "oak"])
        >>> left, right = Figure(figsize=(8, 4)).subplots(1, 2)
        >>> net.plot(left, root="fir") is left
        True
        """
        from matplotlib.axes import Axes

        from nnet_core._draw import plot_on

        if ax is not None and not isinstance(ax, Axes):
            raise InputError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}")
        view, options = self._analysis.figure(settings)
        if ax is None:
            import matplotlib.pyplot as plt

            ax = plt.figure(figsize=_figure_size(options)).add_axes((0, 0, 1, 1))
        return plot_on(view, ax, options)

    @with_settings
    def write(self, folder: File, **settings: Unpack[WriteKeywords]) -> list[Path]:
        """Write the files of `nnet network`.

        For a network from `bootstrap`, the `tests` run and the files are those that `nnet run`
        writes for a data set. Files in the folder that nnet did not make are left as they are.

        Parameters
        ----------
        folder : str or path
            It is made if it does not exist.
        {settings}

        Returns
        -------
        list of Path
            The files that were written.

        Examples
        --------
        >>> import nnet_core, tempfile
        >>> net = nnet_core.neighbor_net([[0, 3, 5], [3, 0, 4], [5, 4, 0]])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     files = net.write(folder, figures="svg")
        >>> [file.name for file in files if file.stem == "network"]
        ['network.nex', 'network.svg']
        """
        if not isinstance(folder, str | os.PathLike):
            raise InputError(f"expected the path of a folder, not a {type(folder).__name__}")
        if (path := Path(folder).expanduser()).is_file():
            raise InputError(f"{folder} is a file, and write needs a folder")
        return self._analysis.write(path, settings)

    @with_settings
    def graph(self, **settings: Unpack[GraphKeywords]) -> Graph:
        """The points and edges of the network, to draw it in a way of your own.

        Parameters
        ----------
        {settings}

        Returns
        -------
        Graph
            It has the arrays `points`, `edges`, `edge_splits` and `tips`.

        Examples
        --------
        >>> import nnet_core
        >>> d = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
        >>> graph = nnet_core.neighbor_net(d).graph()
        >>> graph.points.shape, graph.edges.shape, graph.tips.shape
        ((8, 2), (8, 2), (4,))
        >>> graph.edge_splits.tolist().count(0)  # the heaviest split is two sides of the box
        2
        """
        layout = given_settings("graph", settings, GraphKeywords).layout
        return graph_of(self._solution.splits, layout, self._rows.argsort())

    def _repr_svg_(self) -> str:
        from nnet_core._draw import network_svg

        return network_svg(*self._analysis.figure({}))

    def __repr__(self) -> str:
        return f"<Network of {len(self.labels)} taxa and {len(self._solution.splits)} splits>"


def _figure_size(options: DrawingOptions) -> tuple[float, float]:
    width, height = _FIGURE_INCHES
    times = options.width / 25.4 / width if options.width else 1
    return times * width, times * height
