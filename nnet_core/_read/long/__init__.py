"""Long tables, in which a row is a language, a feature or concept, and a value or cognate set."""

import re
from contextlib import suppress
from itertools import pairwise

from nnet_core._model.size import UNKNOWN_SIZE, Size
from nnet_core._read.cells import Cells
from nnet_core._read.columns import ignored_columns
from nnet_core._read.format import FIXED_MEANING, Format, refused
from nnet_core._read.head import Head
from nnet_core._read.long import cldf
from nnet_core._read.long.entries import Entries
from nnet_core._read.long.table import COGNATE, FEATURE, FORM, INFERRED, LANGUAGE, VALUE, Table
from nnet_core._read.text import TextFile, fault
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, warn

_NO_DATA = frozenset(["", "?", "NA", "N/A", "#N/A", "NaN"])
_DASHES = frozenset("-–—−")
_DECIMAL_ZERO = re.compile(r"(?<=[0-9])\.0$")  # which pandas writes in a column with gaps


def read_long(source: TextFile, settings: Settings) -> Cells:
    table = Table.of(source.lines()) or Table.of(source.lines(), any_titles=True)
    if table is None:
        raise InputError("expected a header with the columns of a language, a feature and a value")
    ignored = ignored_columns([table.titles], settings)
    language, feature = table.find(LANGUAGE, ignored), table.find(FEATURE, ignored)
    absent = _NO_DATA | {*settings.missing}
    if table.is_of_cognates() and None in (language, feature):
        return cldf.read_cognates(source, cldf.partner(source, "forms"), absent)
    if cldf.is_of_forms(table) and cldf.beside(source.path, "cognates").is_file():
        return cldf.read_cognates(cldf.partner(source, "cognates"), source, absent)
    left = [i for i, title in enumerate(table.titles) if title and i not in ignored]
    if language is not None and feature is not None:
        for column in table.find_all(COGNATE + INFERRED, ignored):
            again = Table.of(source.lines())
            if again and (cells := _word_list(again, [language, feature, column], absent)):
                return cells
        if table.find(FORM, ignored) is not None:
            raise InputError(
                "the file is a word list without cognate sets, and words as they are spelled "
                "cannot be compared: add a column COGID, with LingPy or EDICTOR for instance"
            )
        others = [i for i in left if i not in (language, feature)]
        if values := table.find_all(VALUE, ignored) or (others if len(others) == 1 else []):
            return _values(table, [language, feature, *values], absent)
    elif len(left) == 3:
        return _values(table, left, absent)
    raise fault(
        table.line,
        "expected the titles Language_ID, Parameter_ID and Value, or only three columns in that "
        "order: list the others in ignore_columns",
    )


def _values(table: Table, columns: list[int], absent: frozenset[str]) -> Cells:
    """The columns are the language, the feature, the value and perhaps the value's code."""
    entries, coded = Entries(), set[str]()
    for line, (language, feature, value, *code) in table.rows(columns):
        value = _DECIMAL_ZERO.sub("", value) or "".join(code)
        entries.add(line, language, feature, [] if value in absent else [value])
        if {*code} - absent or value == "+":
            coded.add(value)
    if "+" not in coded:  # beside +, or with a code of its own, a dash is a state
        entries.discard(_DASHES - coded)
    return entries.cells("features", table.titles[columns[2]])


def _word_list(table: Table, columns: list[int], absent: frozenset[str]) -> Cells | None:
    """None if the column of cognate sets is empty. The set 0 means that none was assigned."""
    entries, title, absent = Entries(), table.titles[columns[2]], absent | {"0", *_DASHES}
    for line, (language, concept, cell) in table.rows(columns):
        several = title.lower() in ("cogids", "cognacy") and cell not in absent
        sets = re.split(r"[\s,;+]+", cell) if several else [_DECIMAL_ZERO.sub("", cell)]
        entries.add(line, language, concept, [s for s in sets if s not in absent])
    if not entries.any():
        return None
    if title.lower() == "cogids":
        warn(f"{title} holds partial cognates: two words count as cognate if any part is")
    return entries.cells("concepts", title)


def _places(head: Head) -> list[list[str]]:
    """The language and the feature of the rows in the head."""
    places = list[list[str]]()
    if table := Table.of(head.lines()):
        with suppress(InputError):  # the head may end inside a quoted cell
            for _, cells in table.rows([table.find(t) or 0 for t in (LANGUAGE, FEATURE)]):
                places.append(cells)
    return places


def _sniff(head: Head) -> bool:
    """With everyday titles such as "language" and "feature", the languages must also repeat."""
    table = Table.of(head.lines())
    if table is None:
        return False
    if table.is_of_cognates() or table.find(("parameter_id", "feature_id", "doculect")) is not None:
        return True
    if table.find(COGNATE + INFERRED + VALUE + FORM) is None:
        return False
    places = _places(head)
    return 0 < 3 * len({language for language, _ in places}) <= 2 * len(places)


def _estimate(head: Head, settings: Settings) -> Size:
    table = Table.of(head.lines())
    if table and table.is_of_cognates() and table.find(LANGUAGE) is None:
        head = Head.of(cldf.partner(head.source, "forms"))
    places = _places(head)
    if not places:
        return UNKNOWN_SIZE
    taxa, features = (len(set(column)) for column in zip(*places, strict=True))
    if head.whole:
        return Size(taxa, features, exact=not settings.ignore_columns)
    # The rows may be sorted by either column. The one that changes less often has more to come.
    if 2 * sum(a[0] != b[0] for a, b in pairwise(places)) < len(places):
        return Size(round(taxa * head.growth), features)
    return Size(taxa, round(features * head.growth))


LONG = Format(
    name="long",
    title="a long table",
    sniff=_sniff,
    read=read_long,
    estimate=_estimate,
    companions=cldf.companions,
    takes=("missing", "ignore_columns"),
    ignores=FIXED_MEANING,
)
CLDF_METADATA = refused(
    "the description of a CLDF data set",
    lambda head: head.opening.startswith("{") and "cldf.clld.org" in head.opening,
    "give its values.csv or its cognates.csv",
)
