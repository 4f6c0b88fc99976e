"""CLDF's word lists, in which cognates.csv gives the cognate sets of the words in forms.csv."""

from collections.abc import Iterator
from pathlib import Path

from nnet_core._read.cells import Cells
from nnet_core._read.long.entries import Entries
from nnet_core._read.long.table import FEATURE, LANGUAGE, Table
from nnet_core._read.text import TextFile
from nnet_core._util.errors import InputError, naming, warn

_OTHER = {"cognates": "forms", "forms": "cognates"}


def read_cognates(cognates: TextFile, forms: TextFile, absent: frozenset[str]) -> Cells:
    sets: dict[str, list[str]] = {}
    with naming(cognates.path.name):
        for _, (form, cognate_set) in _rows(cognates, ("form_id",), ("cognateset_id",)):
            sets.setdefault(form, []).extend({cognate_set} - absent)
    if partial := sum(len(set(own)) > 1 for own in sets.values()):
        warn(
            f"{partial:,} words are in several cognate sets: two count as cognate if any is shared"
        )
    entries, unjudged = Entries(), 0
    with naming(forms.path.name):
        for line, (form, language, concept) in _rows(forms, ("id",), LANGUAGE, FEATURE):
            unjudged += not sets.get(form)
            entries.add(line, language, concept, sets.pop(form, []))
    if sets:
        raise InputError(
            f"{cognates.path.name} has the word {min(sets)!r}, which is not in {forms.path.name}"
        )
    if unjudged:
        warn(f"{unjudged:,} words are in no cognate set, and were read as missing data")
    return entries.cells("concepts", "Cognateset_ID")


def _rows(source: TextFile, *titles: tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    table = Table.of(source.lines())
    columns = [table.find(choices) if table else None for choices in titles]
    if table is None or None in columns:
        raise InputError(f"expected the columns {', '.join(t[0] for t in titles)} of CLDF")
    return table.rows([column or 0 for column in columns])


def is_of_forms(table: Table) -> bool:
    titles = ("id", "language_id", "parameter_id", "form")
    return len(table.find_all(titles)) == len(titles)


def beside(path: Path, stem: str) -> Path:
    """forms.csv for cognates.csv, or the reverse; with the same prefix and compression if it is."""
    renamed = path.with_name(path.name.replace(_OTHER[stem], stem))
    return renamed if renamed != path and renamed.is_file() else path.with_name(f"{stem}.csv")


def partner(source: TextFile, stem: str) -> TextFile:
    path = beside(source.path, stem)
    if not path.is_file():
        raise InputError(f"this CLDF table of cognates needs {path.name} in the same folder")
    return TextFile(path, source.encoding)


def companions(path: Path) -> list[Path]:
    table = Table.of(TextFile(path).lines())
    if table and table.is_of_cognates():
        return [beside(path, "forms")]
    return [beside(path, "cognates")] if table and is_of_forms(table) else []
