"""Saying on standard error what each file was taken for, once for each kind of file."""

import sys

from nnet_core._analysis.provenance import Provenance


class Announcer:
    def __init__(self) -> None:
        self._kinds: set[str] = set()

    def say(self, provenance: Provenance) -> None:
        if line := self.line(provenance):
            print(line, file=sys.stderr, flush=True)

    def line(self, provenance: Provenance) -> str:
        """Empty, if a file of the same format and alphabet was named before."""
        without_names = (provenance.description or "").partition(": ")[0]
        kind = "".join(filter(str.isalpha, without_names))
        if not kind or kind in self._kinds:
            return ""
        self._kinds.add(kind)
        return f"nnet: read {provenance.input} as {provenance.description}"
