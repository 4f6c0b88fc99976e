"""Finding a name with a space and no quotes, which makes a MATRIX fail for some other cause."""

import re

from nnet_core._read.text import Lines, fault
from nnet_core._util.errors import InputError

_MOST_WORDS = 4  # after the first


class UnquotedNames:
    """Watches the lines of a MATRIX. If reading it fails, `fault` may be the true cause."""

    def __init__(self, sites: int) -> None:
        self._sites = sites
        self.fault: InputError | None = None

    def watch(self, lines: Lines) -> Lines:
        for number, line in lines:
            if self.fault is None and (name := self._name(line)):
                self.fault = fault(
                    number, f"the name {name} has a space, so it needs quotes: write '{name}'"
                )
            yield number, line

    def _name(self, line: str) -> str:
        first, *rest = line.split(None, _MOST_WORDS + 1)
        if len(rest) < 2 or first[0] in "'\"" or len(rest[0]) > 40:
            return ""
        lengths = [len(word) - word.count(" ") for word in rest]
        for words in range(1, len(rest)):
            if sum(lengths[words:]) == self._sites and lengths[0] != self._sites:
                return " ".join([first, *rest[:words]])
        # In an interleaved block the length says nothing, but a word differs from capital letters.
        worded = re.fullmatch(r"\S*[a-z]{2}\S*", rest[0]) and rest[-1].isupper()
        return f"{first} {rest[0]}" if worded else ""
