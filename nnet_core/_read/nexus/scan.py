"""The commands of a NEXUS file, as a stream and without their comments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby

from nnet_core._read.text import Lines, fault, shown
from nnet_core._settings.limits import MAX_NESTING

QUOTED = r"""'(?:[^']|'')*+'|"[^"]*+\""""
_SPECIAL = re.compile(rf"""[\[;]|(?<![^\s=;,(\]])(?:{QUOTED})""")
COMMENT = "\x1f"  # what is left of a comment; it counts as white space
_BRACKET = re.compile(r"[\[\]]")
_WORD = re.compile(rf"\s*({QUOTED}|\S+)")
_OPTION = re.compile(rf"([^\s=]+)(?:\s*=\s*({QUOTED}|\w*\s*\([^()]*\)|\S+))?")


@dataclass
class Command:
    block: str  # in lower case, as is the name
    name: str
    line: int
    lines: Lines  # what follows the name; it can be read once, before the next command

    def text(self) -> str:
        return " ".join(text for _, text in self.lines)

    def words(self) -> list[str]:
        return [word for _, text in self.lines for word in words(text)]

    def options(self) -> dict[str, str]:
        """Each `key=value`, with "yes" for a key that stands alone."""
        found = _OPTION.findall(self.text())
        return {name.lower(): unquoted(value) if value else "yes" for name, value in found}

    def counts(self) -> dict[str, int]:
        counts = {k: v for k, v in self.options().items() if k in ("ntax", "nchar")}
        for name, value in counts.items():
            if not re.fullmatch("0*[1-9][0-9]{0,17}", value[:100]) or len(value) > 100:
                raise fault(
                    self.line, f"expected a number for {name.upper()}, found {shown(value)}"
                )
        return {name: int(value) for name, value in counts.items()}


def unquoted(word: str) -> str:
    if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"":
        return word[1:-1].replace("''", "'").strip()
    return word


def key(name: str) -> str:
    """One spelling for a name, in which case, quotes and underscores make no difference."""
    return name.strip("'\"").lower().replace("_", " ")


def words(text: str) -> list[str]:
    if "'" not in text and '"' not in text:
        return text.split()
    return [unquoted(word) for word in _WORD.findall(text.rstrip())]


def first_word(text: str) -> tuple[str, str]:
    """A name, perhaps quoted, and the rest of the text."""
    found = _WORD.match(text)
    return (unquoted(found[1]), text[found.end() :]) if found else ("", "")


def is_on(options: dict[str, str], name: str, default: bool = False) -> bool:
    if f"no{name}" in options:
        return False
    return options[name].lower() not in ("no", "false") if name in options else default


def commands(lines: Lines) -> Iterator[Command]:
    block = ""
    for _, group in groupby(_pieces(lines), key=lambda piece: piece[0]):
        pieces = ((number, text) for _, number, text in group)
        line, text = next(pieces)
        name, text = first_word(text)
        command = Command(
            block, name.lower(), line, chain([(line, text)] * bool(text.strip()), pieces)
        )
        if command.name == "begin":
            block = first_word(command.text())[0].lower()
            command.block = block
        elif command.name in ("end", "endblock"):
            block = ""
        yield command


def _pieces(lines: Lines) -> Iterator[tuple[int, int, str]]:
    """The number of the command, that of the line, and text that is not blank."""
    command = depth = opened = number = 0
    unfinished = ""  # the start of the command that has had no semicolon yet
    for number, line in lines:
        if not command:
            line = re.sub(r"(?i)^\s*#nexus", "", line)
            if not depth and not unfinished and re.fullmatch(r"\s*+#[^;\[]*+", line):
                continue  # a comment as other formats have them
        parts, at = [[""]], 0
        plain = not depth and "[" not in line and ";" not in line
        while not plain:
            found = (_BRACKET if depth else _SPECIAL).search(line, at)
            if not found:
                break
            if not depth:
                parts[-1].append(line[at : found.start()])
            at = found.end()
            if found[0] == "[":
                depth, opened = depth + 1, opened if depth else number
                if depth > MAX_NESTING:
                    raise fault(
                        number, f"over the limit of {MAX_NESTING:,} levels of nested comments"
                    )
            elif found[0] == "]":
                depth -= 1
                parts[-1].append(COMMENT)
            elif found[0] == ";":
                parts.append([""])
            else:
                parts[-1].append(found[0])
        if not depth:
            parts[-1].append(line[at:])
        for i, text in enumerate(map("".join, parts)):
            if i:
                command, unfinished = command + 1, ""
            if text and not text.isspace():
                unfinished = unfinished or text.lstrip()[:6].lower()
                yield command, number, text
    if depth:
        raise fault(opened, "a comment opens here with [ and is never closed")
    if unfinished == "matrix":
        raise fault(number, "the file ends inside a MATRIX, before its semicolon")
