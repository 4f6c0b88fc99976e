"""Ways to read a text and to look at what was read."""

import io
import warnings
import zlib
from contextlib import suppress
from unittest.mock import patch

import numpy as np
import openpyxl

from nnet_core._kinds import kind_of
from nnet_core._model.alignment import Alignment
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._read import dendropy_readers, read
from nnet_core._read.groups import read_groups
from nnet_core._read.size import estimate_size
from nnet_core._settings import SETTINGS, Settings
from nnet_core._util.errors import DataWarning, InputError, collected_warnings


def spelled(alignment: Alignment):
    """Each taxon's calls as text, with ? for missing data and brackets round several states."""
    words = ["".join(alignment.states[state] for state in call) or "?" for call in alignment.calls]
    words = np.array([word if len(word) == 1 else f"({word})" for word in words])
    sites = alignment.site_pattern[alignment.site_pattern >= 0]
    rows = words[alignment.patterns[sites].T]
    return dict(zip(alignment.labels, map("".join, rows), strict=True))


def p_distances(rows, states="ACGT"):
    """By the definition, with the taxa sorted."""

    def p(first, second):
        pairs = zip(first, second, strict=True)
        return np.mean([a != b for a, b in pairs if a in states and b in states])

    return np.array([[p(rows[i], rows[j]) for j in sorted(rows)] for i in sorted(rows)])


def workbook(*sheets):
    """The bytes of an .xlsx file. Each sheet is a list of rows."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def distances_of(data, **settings):
    with collected_warnings():
        return kind_of(data, Settings(**settings), None).distances()[0]


def pair_distances(data):
    """The p-distances by the names of a pair, such as "ash birch"."""
    rows = zip(data.labels, distances_of(data).tolist(), strict=True)
    return {f"{a} {b}": x for a, row in rows for b, x in zip(data.labels, row, strict=True)}


def _outcome(path, settings):
    try:
        data = read(path, settings)
        d = distances_of(data)
    except InputError:
        return None
    assert np.isfinite(d).all() and (d >= 0).all() and (d == d.T).all() and not d.diagonal().any()
    assert list(data.labels) == sorted(set(data.labels)) and all(data.labels)
    return data.labels, isinstance(data, DistanceMatrix), d.tolist()


_OTHER_SETTINGS = [
    Settings.of(given)
    for given in (
        {"transpose": True},
        {"transpose": True, "ignore_columns": "1", "alphabet": "genotype"},
        {"ignore_columns": "2", "missing": "0,x"},
        {"allele_columns": 2},
        {"values": "similarity"},
        {"repair": True, "missing": "1"},
        {"values": "similarity", "repair": True},
        {"gaps": "state", "encoding": "cp1251"},
        {"alphabet": "genotype"},
        {"ambiguity": "heterozygous"},
        {"ignore_columns": "3-4", "transpose": True, "allele_columns": 2},
    )
]


def survive(content, path):
    """Any bytes give a sound result or an InputError, and the same with DendroPy as without."""
    path.write_bytes(content)
    formats = SETTINGS["format"]["parser"].values
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", DataWarning)
        choice = zlib.crc32(content)
        told = Settings(format=formats[choice % len(formats)])
        for settings in (Settings(), told, _OTHER_SETTINGS[choice // 99 % len(_OTHER_SETTINGS)]):
            outcome, size = _outcome(path, settings), estimate_size(path, settings)
            if outcome:
                assert outcome[1] or size.may_have_replicates
                assert size.taxa >= len(outcome[0]) or not size.exact
            with patch.object(dendropy_readers, "MOST_CHARACTERS", 0):
                assert _outcome(path, settings) == outcome
        with suppress(InputError):
            read_groups(path, ["a", "b c", "1"])
