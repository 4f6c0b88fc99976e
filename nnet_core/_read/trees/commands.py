"""Cutting a Newick or NEXUS file at its semicolons, and finding the trees among the pieces."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings.limits import MAX_NESTING

QUOTED = r"""'(?:[^'\n]|'')*+'|"[^"\n]*+\""""
_MARK = re.compile(r"""\[(?:[^\[\]]*+\])?|[;'"]""")  # a simple comment is matched whole
_QUOTED = re.compile(rf"(?<![^\s=;,()\]])(?:{QUOTED})")
_BRACKET = re.compile(r"[\[\]]")
_WORD = re.compile(rf"{QUOTED}|[^\s,]+|,")
_TREE_NAME = re.compile(rf"""(?:{QUOTED}|[^=])*+=""")


class TreeText(NamedTuple):
    line: int
    text: str  # Newick without comments or a semicolon, with its line ends
    names: dict[str, str]  # what the labels of its tips stand for, in NEXUS


def unquoted(word: str) -> str:
    return word[1:-1].replace("''", "'").strip() if re.fullmatch(QUOTED, word) else word


def commands(lines: Lines) -> Iterator[tuple[int, str]]:
    """The text between semicolons, without comments, and the line on which it starts."""
    parts: list[str] = []
    first = last = depth = opened = 0
    for number, line in lines:
        parts.append("\n" * (number - last))
        last, at = number, 0
        while found := (_BRACKET if depth else _MARK).search(line, at):
            mark, before, at = found[0], line[at : found.start()], found.end()
            if not depth:
                parts.append(before)
            if mark == ";":
                yield from _trimmed(first, parts)
                first, parts = number, []
            elif mark in "'\"":
                if quoted := _QUOTED.match(line, found.start()):
                    mark, at = quoted[0], quoted.end()
                parts.append(mark)
            elif mark == "[":
                depth, opened = depth + 1, opened if depth else number
                if depth > MAX_NESTING:
                    limit = f"{MAX_NESTING:,} levels of nested comments"
                    raise fault(number, f"over the limit of {limit}")
            elif mark == "]":
                depth -= 1
            else:
                parts.append(" ")
        if not depth:
            parts.append(line[at:])
    if depth:
        raise fault(opened, "a comment opens here with [ and is never closed")
    yield from _trimmed(first, parts)


def _trimmed(line: int, parts: list[str]) -> Iterator[tuple[int, str]]:
    text = "".join(parts).rstrip()
    if rest := text.lstrip():
        yield line + text.count("\n", 0, len(text) - len(rest)), rest


def tree_texts(found: Lines) -> Iterator[TreeText]:
    """The trees among the commands. Several NEXUS files may have been joined into one."""
    block: str | None = None  # None as long as nothing shows that the file is NEXUS
    taxa: dict[str, str] = {}
    names = taxa
    for line, text in found:
        start = re.match(r"(?i)(#nexus\s*)?([a-z]*)\b", text)
        word, at = (start[2].lower(), start.end()) if start else ("", 0)
        if word == "begin" or (start and start[1]):
            block = text[at:].strip().lower()
            names = taxa = {} if start and start[1] else taxa
        elif block is None:
            yield _from(line, text, _name_length(text), {})
        elif word == "taxlabels":
            labels = [unquoted(label) for label in _WORD.findall(text, at) if label != ","]
            taxa = {str(k): label for k, label in enumerate(labels, 1)} | {s: s for s in labels}
        elif word == "translate" and block == "trees":
            names = _translation(line, text[at:])
        elif word in ("tree", "utree") and block == "trees":
            if not (name := _TREE_NAME.match(text)):
                raise fault(line, f"expected TREE name = (...), found {shown(text)}")
            yield _from(line, text, name.end(), names)
        elif block == "trees" and text.startswith("("):
            yield TreeText(line, text, names)


def _name_length(text: str) -> int:
    """Some files have the name of the gene before each tree, or their number before the first."""
    name = re.match(r"[^(),]*(?=\()", text)
    return name.end() if name else 0


def _from(line: int, text: str, at: int, names: dict[str, str]) -> TreeText:
    rest = text[at:].lstrip()
    return TreeText(line + text.count("\n", 0, len(text) - len(rest)), rest, names)


def _translation(line: int, text: str) -> dict[str, str]:
    entries: list[list[str]] = [[]]
    for word in _WORD.findall(text):
        if word == ",":
            entries.append([])
        else:
            entries[-1].append(unquoted(word))
    names: dict[str, str] = {}
    for entry in filter(None, entries):
        if len(entry) != 2:
            found = shown(" ".join(entry))
            raise fault(line, f"expected a label and a name in TRANSLATE, found {found}")
        if names.setdefault(entry[0], entry[1]) != entry[1]:
            raise fault(line, f"TRANSLATE gives two names for {shown(entry[0])}")
    return names
