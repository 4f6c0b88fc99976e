"""Which columns of a list of pairs hold the two names and the value, and whether it is one."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from nnet_core._read.matrix import number
from nnet_core._read.tables import title_rows
from nnet_core._settings import limits

_Rows = Sequence[Sequence[str]]
_IDENTITY = re.compile(r"(?i)(mean )?a[an]i")
_DISTANCE = re.compile(r"(?i)(\w+[ _.-])?(dist(ances?|s)?|fst|dxy)")
# The titles of the two names and of the value, for programs that put them elsewhere.
_HEADERS = (
    ("EzAAI", "Label 1", "Label 2", "AAI"),
    ("CompareM", "Genome A", "Genome B", "Mean AAI"),
    ("CompareM", "Genome Id A", "Genome Id B", "Mean AAI"),
    ("sourmash", "query_name", "match_name", "jaccard"),
)


class Layout(NamedTuple):
    first: int
    second: int
    value: int
    skipped: int  # rows of title and header
    program: str = ""  # where its signs are certain
    title: str = ""  # of the value
    is_titled: bool = False  # whether the header is like "ID1, ID2, Distance"

    @property
    def is_ani(self) -> bool:
        return self.program == "fastANI" or bool(_IDENTITY.fullmatch(self.title))

    @property
    def is_similarity(self) -> bool:
        return self.is_ani or self.program == "sourmash"

    @property
    def is_known(self) -> bool:
        """Whether the program or the title says what the values are."""
        return bool(self.program or self.is_ani or _DISTANCE.fullmatch(self.title))


def find_layout(top: _Rows) -> Layout | None:
    """The layout that the first rows would have, if they were a list of pairs."""
    if not top or len(top[-1]) < 3:
        return None
    last, above = top[-1], title_rows(top)
    titles = [title.removeprefix("#") for title in top[above]]
    for program, *wanted in _HEADERS:
        if set(wanted) <= set(titles):
            first, second, value = map(titles.index, wanted)
            return Layout(first, second, value, above + 1, program, wanted[2])
    firsts = [row[0] for row in top[len(top) // 2 :]]
    numbered = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    has_header = any(len(row) > 2 and number(row[-1]) is None for row in top[:1])
    start = int(numbered and len(last) == 4 and (has_header or number(last[2]) is None))  # from R
    value = start + 2
    if len(titles) == len(last) and (titled := _titled_values(titles, value)):
        value = titled[0]
    if number(last[value]) is None:
        return None
    given = (len(row) > value and row[value] and number(row[value]) is not None for row in top)
    skipped = next((i for i, is_given in enumerate(given) if is_given), len(top) - 1)
    body, header = top[skipped:], list(top[skipped - 1]) if skipped else []
    header = [""] * (len(last) - len(header)) + header
    titled = _titled_values(header[: len(last)], value)
    value = titled[0] if titled else value
    if header[:3] == ["Ref_file", "Query_file", "ANI"]:
        by_contig = len({tuple(row[:2]) for row in body}) < len(body)
        if by_contig and {"Ref_name", "Query_name"} <= set(header):
            start, second = header.index("Ref_name"), header.index("Query_name")
            return Layout(start, second, 2, skipped, "skani", "ANI")
        return Layout(0, 1, 2, skipped, "skani", "ANI")
    program = "" if skipped > above else _program([list(filter(None, row)) for row in body])
    one, other = (title.removeprefix("#").lower() for title in header[start : start + 2])
    paired = one[:-1] == other[:-1] and one[-1:] + other[-1:] in ("12", "ab")
    is_titled = bool(titled and paired and re.match("id|s[aep]|pop|tax|name|genome|ind", one))
    return Layout(start, start + 1, value, skipped, program, header[value], is_titled)


def _titled_values(header: Sequence[str], start: int) -> list[int]:
    """The columns from `start` on that are titled as distances or identities."""
    titles = enumerate(header[start:], start)
    return [i for i, title in titles if _IDENTITY.fullmatch(title) or _DISTANCE.fullmatch(title)]


def _program(rows: _Rows) -> str:
    if any(len(row) != 5 or number(row[2]) is None for row in rows):
        return ""
    values = [number(row[2]) or 0 for row in rows]
    hashes = all(re.fullmatch(r"[0-9]+/[0-9]{3,}", row[4]) for row in rows)
    if hashes and all(0 <= x <= 1 for x in values):
        return "Mash"
    counts = [(number(row[3]) or 0, number(row[4]) or 0) for row in rows]
    fragments = all(0 < found <= tried and found % 1 == tried % 1 == 0 for found, tried in counts)
    files = all(re.search(r"[./]\w*[A-Za-z]", name) for row in rows for name in row[:2])
    paired = {row[0] for row in rows} & {row[1] for row in rows} and any(x % 1 for x in values)
    is_ani = fragments and (files or paired) and all(60 <= x <= 100 for x in values)
    return "fastANI" if is_ani else ""


def are_pairs(rows: Iterable[Sequence[str]], layout: Layout) -> bool:
    """Whether both columns draw on the same names, in pairs that do not repeat.

    The first column of a plain table never has a name twice, so such a table is not claimed.
    """
    most = 2 * limits.MAX_TAXA + 2
    pairs: set[tuple[str, str]] = set()
    count = 0
    for count, row in enumerate(islice(rows, most), 1):
        if len(row) <= layout.value:
            return False
        pairs.add((row[layout.first].strip(), row[layout.second].strip()))
        if count > 2 * len(pairs):
            return False
    firsts, seconds = {a for a, _ in pairs}, {b for _, b in pairs}
    names = firsts | seconds
    if len(firsts) == count or not firsts & seconds or "" in names:
        return False
    possible = len(names) * (len(names) - 1) // 2
    found = len({frozenset(pair) for pair in pairs if pair[0] != pair[1]})
    numeric = any(number(name) is not None for name in names)
    if numeric and all(len(n) < 2 or number(n) is not None for n in names):
        # These could be characters without names, so the list must be complete.
        return count == most or (len(names) > 3 and found == possible and count == len(pairs))
    return count == most or 2 * found > possible > 0
