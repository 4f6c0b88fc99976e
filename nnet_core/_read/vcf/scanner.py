"""A compiled shortcut for the usual records of a large VCF.

It takes only lines with tabs, GT first, and calls that have been seen before. Every other line is
left to `splitting.py`, which also finds the faults.
"""

import numpy as np
from numpy.typing import NDArray

from nnet_core._read.vcf.calls import Calls
from nnet_core._util.arrays import Ints
from nnet_core._util.compiling import kernel, signed, unsigned

Bytes = NDArray[np.uint8]
_TAB, _END, _COLON, _HASH, _G, _T = b"\t\n:#GT"
_MOST_NODES = 2**14


class Scanner:
    """Knows the calls as a trie: `trie[node + byte]` is the next node, −1 − a call's code, or 0."""

    def __init__(self, calls: Calls) -> None:
        self._calls, self._known = calls, 0
        self._trie, self._nodes = np.zeros(256 * _MOST_NODES, np.int32), 1
        self._fixed, self._codes = np.empty(0, np.uint8), np.empty(0, np.int32)

    def scan(self, data: bytes, start: int) -> tuple[int, list[str], Ints]:
        """Where it stopped, and the fixed columns and the calls of the lines before that.

        `data` ends with a line feed.
        """
        for code in range(self._known, len(self._calls.spelled)):
            self._learn(code)
        self._known, samples = len(self._calls.spelled), len(self._calls.names)
        if len(self._fixed) < len(data):  # a call takes two bytes or more
            self._fixed = np.empty(2 * len(data), np.uint8)
            self._codes = np.empty(len(data) + samples, np.int32)
        text = np.frombuffer(data, np.uint8)
        end, records, used = _scan(text, start, samples, self._trie, self._fixed, self._codes)
        fixed = str(self._fixed[:used].data, "utf-8", "surrogatepass").split("\t")[:-1]
        return end, fixed, self._codes[: records * samples].reshape(records, samples).copy()

    def _learn(self, code: int) -> None:
        call, node = self._calls.spelled[code].encode(), 0
        if self._nodes + len(call) <= _MOST_NODES:
            for byte in call:
                if not self._trie[node + byte]:
                    self._trie[node + byte] = 256 * self._nodes
                    self._nodes += 1
                node = int(self._trie[node + byte])
            self._trie[[node + _TAB, node + _END, node + _COLON]] = -1 - code


@kernel
def _scan(
    text: Bytes, start: int, samples: int, trie: Ints, fixed: Bytes, codes: Ints
) -> tuple[int, int, int]:
    """Returns where it stopped, the number of records, and the bytes that it put in `fixed`."""
    one, records, used = unsigned(1), 0, 0
    while start < len(text) and _HASH < text[start] < 128:
        at, copied, tabs, format = unsigned(start), unsigned(used), 0, unsigned(start)
        while tabs < 9 and text[at] != _END:
            fixed[copied] = text[at]
            if text[at] == _TAB:
                tabs += 1
                format = at + one if tabs == 8 else format
            at, copied = at + one, copied + one
        if tabs < 9 or text[format] != _G or text[format + one] != _T:
            break
        if text[format + one + one] != _TAB and text[format + one + one] != _COLON:
            break
        place, last, byte = unsigned(records * samples), unsigned((records + 1) * samples), _TAB
        while place < last and byte == _TAB:
            node = trie[text[at]]
            while node > 0:
                at += one
                node = trie[unsigned(node) + text[at]]
            if node == 0:
                return start, records, used
            codes[place] = -1 - node
            while text[at] > _END:
                at += one
            place, byte, at = place + one, text[at], at + one
        if place < last or byte != _END:
            break
        start, records, used = signed(at), records + 1, signed(copied)
    return start, records, used
