"""The functions that give data: from a file, or from objects in memory."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from nnet_core._analysis.provenance import Provenance
from nnet_core._api.given import given_settings
from nnet_core._api.keywords import (
    AlignmentKeywords,
    File,
    MakeKeywords,
    MatrixKeywords,
    TreesKeywords,
    with_settings,
)
from nnet_core._api.objects import read_object
from nnet_core._api.origin import Origin, load, remember
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._read import Reading, companion_files, read_input
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings, warn
from nnet_core._util.files import sha256

_CONTENTS: dict[type, str] = {
    Alignment: "holds characters: read it with read_alignment",
    DistanceMatrix: "is a distance matrix: read it with read_distances",
    GeneTrees: "holds trees: read it with read_trees",
}


@with_settings
def read_alignment(path: File, **settings: Unpack[AlignmentKeywords]) -> Alignment:
    """Read sequences, characters or genotypes from a file, and filter them.

    Parameters
    ----------
    path : str or path
        A file in any format that nnet reads.
    {settings}

    Returns
    -------
    Alignment
        It has `labels`, which are in the order of the names, `alphabet` and `sites`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trees.fasta")
    ...     _ = path.write_text(">oak\\nACGT\\n>ash\\nACGA\\n>elm\\nTCGA\\n")
    ...     alignment = read_alignment(path, exclude="elm")
    >>> alignment.labels, alignment.alphabet, alignment.sites
    (('ash', 'oak'), 'dna', 4)
    """
    chosen = given_settings("read_alignment", settings, AlignmentKeywords)
    return _read_file(path, Alignment, chosen, settings)


@with_settings
def read_distances(path: File, **settings: Unpack[MatrixKeywords]) -> DistanceMatrix:
    """Read a matrix of distances, or a list of pairs, from a file.

    Parameters
    ----------
    path : str or path
        A file in any format that nnet reads.
    {settings}

    Returns
    -------
    DistanceMatrix
        The pair `distances`, `labels`. The taxa are in the order of their names.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "identity.csv")
    ...     _ = path.write_text(",oak,ash\\noak,100,97\\nash,97,100\\n")
    ...     distances, labels = read_distances(path, values="similarity")
    >>> distances.tolist(), labels
    ([[0.0, 3.0], [3.0, 0.0]], ('ash', 'oak'))
    """
    chosen = given_settings("read_distances", settings, MatrixKeywords)
    return _read_file(path, DistanceMatrix, chosen, settings)


@with_settings
def read_trees(path: File, **settings: Unpack[TreesKeywords]) -> GeneTrees:
    """Read gene trees from a file. `distances`, `bootstrap` and `tree_test` take the result.

    Parameters
    ----------
    path : str or path
        A Newick or NEXUS file. Its trees may have polytomies, and may lack some taxa.
    {settings}

    Returns
    -------
    GeneTrees
        It has `labels`, which are in the order of the names. Its `len` is the number of trees.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "genes.nwk")
    ...     _ = path.write_text("((ash,elm),(fir,oak));\\n((ash,fir),(elm,oak));\\n")
    ...     trees = read_trees(path)
    >>> len(trees), trees.labels
    (2, ('ash', 'elm', 'fir', 'oak'))
    """
    chosen = given_settings("read_trees", settings, TreesKeywords)
    return _read_file(path, GeneTrees, chosen, settings)


@with_settings
def make_alignment(sequences: Any, **settings: Unpack[MakeKeywords]) -> Alignment:
    """Make an alignment from data in memory. It is the same as a file of them would give.

    Parameters
    ----------
    sequences : mapping, or an object of DendroPy, Biopython or pandas
        A mapping from each name to its aligned sequence, or to a list of its characters; a
        DendroPy character matrix; a Biopython alignment, or its records; a pandas Series of
        sequences, or a DataFrame with a row for each taxon and a column for each site.
    {settings}

    Returns
    -------
    Alignment
        It has `labels`, which are in the order of the names, `alphabet` and `sites`.

    Examples
    --------
    >>> alignment = make_alignment({"oak": "ACGT", "ash": "AC-A"})
    >>> alignment.labels, alignment.alphabet, alignment.sites
    (('ash', 'oak'), 'dna', 4)
    >>> make_alignment({"oak": [0, 1, 2], "ash": [2, None, 0]}).alphabet
    'genotype'
    """
    chosen = given_settings("make_alignment", settings, MakeKeywords)
    data, provenance = _collected(lambda: read_object(sequences, chosen), Provenance(), chosen)
    if not isinstance(data, Alignment):
        raise InputError(
            "the table looks like a distance matrix: give it to neighbor_net, "
            "or say format='characters'"
        )
    return _filtered(data, provenance, chosen, settings, [])


def _read_file(file: File, wanted: type, settings: Settings, values: Mapping[str, Any]) -> Any:
    if not isinstance(file, str | os.PathLike):
        hint = ": for data in memory, use make_alignment" * (wanted is Alignment)
        raise InputError(f"expected the path of a file, not a {type(file).__name__}{hint}")
    path = Path(file)
    data, provenance = _collected(
        lambda: read_input(path, settings), Provenance(path.name), settings
    )
    if not isinstance(data, wanted):
        hint = {DistanceMatrix: "matrix", GeneTrees: "trees"}.get(wanted)
        raise InputError(
            f"{path} {_CONTENTS[type(data)]}" + f", or say format='{hint}'" * bool(hint)
        )
    provenance = replace(provenance, recipe={"input_sha256": sha256(path)})
    return _filtered(data, provenance, settings, values, [path, *companion_files(path, settings)])


def _collected(
    read: Callable[[], Reading], provenance: Provenance, settings: Settings
) -> tuple[Any, Provenance]:
    """Read, show the warnings, and note them with the rest of what the reading tells."""
    with collected_warnings() as warnings:
        reading = read()
    for text in warnings:
        warn(text)
    provenance = replace(provenance, read_as=reading.read_as, description=reading.description)
    return reading.data, provenance.after(settings, ("read",), warnings)


def _filtered(
    data: Any,
    provenance: Provenance,
    settings: Settings,
    values: Mapping[str, Any],
    files: list[Path],
) -> Any:
    loaded = load(data, Origin(provenance=provenance), settings, values)
    remember(loaded, settings, [*files, *filter(None, [settings.loci, settings.groups])])
    return loaded.data
