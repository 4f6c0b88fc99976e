"""XMFA, from Mauve, parsnp and BIGSdb: blocks of FASTA, each closed by a line with "="."""

import re
from collections import Counter
from collections.abc import Mapping

from nnet_core._model.size import Size
from nnet_core._read.blocks import Blocks
from nnet_core._read.cells import Cells
from nnet_core._read.format import Format
from nnet_core._read.head import Head
from nnet_core._read.text import TextFile, fault, shown
from nnet_core._settings import Settings

_PLACED = re.compile(r">\s*+(\S.*?):[0-9]++-[0-9]++(?:\s*+[+-])?(\s.*)?")  # > 1:5-70 + ash.fa
_MAUVE_FILE = re.compile(r"#Sequence([0-9]+)File\s++(.+)")
_PARSNP_FIELD = re.compile(r"##Sequence(Index|File)\s++(.+)")
_EXTENSIONS = re.compile(r"(?i)(\.(fasta|fas?|fna|fsa|mfa|gb[kf]?|gbff|seq|gz|ref|sml)){1,4}$")


def read_xmfa(source: TextFile, settings: Settings) -> Cells:
    blocks, taxon, index = Blocks(), None, ""
    files: dict[str, str] = {}  # for each number of a sequence, from the top of the file
    comments: dict[str, str] = {}  # likewise from the headers; blank if they disagree
    for number, line in source.lines():
        line = line.strip()
        if line[0] == ">":
            placed = _PLACED.fullmatch(line)
            taxon = placed[1] if placed else line[1:].strip()
            if not taxon:
                raise fault(number, "expected the name of a taxon, found none")
            comment = (placed[2] or "").strip() if placed else ""
            if comments.setdefault(taxon, comment) != comment:
                comments[taxon] = ""
            blocks.start(taxon, number)
        elif line[0] == "=":
            blocks.close()
            taxon = None
        elif found := _MAUVE_FILE.fullmatch(line):
            files[found[1]] = found[2]
        elif found := _PARSNP_FIELD.fullmatch(line):
            index = found[2] if found[1] == "Index" else index
            files[index] = found[2]
        elif line[0] in "#;":
            continue
        elif taxon is None:
            raise fault(number, f"expected an XMFA header that starts with >, found {shown(line)}")
        else:
            blocks.extend(taxon, line, number)
    cells = blocks.cells()
    cells.names = _names(cells.names, files, comments)
    return cells


def _names(keys: list[str], files: Mapping[str, str], comments: Mapping[str, str]) -> list[str]:
    """A numbered sequence is named after its file, without the folder and the extension."""
    if all(key in files for key in keys):
        paths = [files[key] for key in keys]
    elif all(key.isdigit() for key in keys) and len({*comments.values()} - {""}) == len(keys):
        paths = [comments[key] for key in keys]
    else:
        return keys
    stems = [_EXTENSIONS.sub("", re.split(r"[/\\]", path)[-1]) for path in paths]
    times = Counter(stems)
    return [s if s and times[s] == 1 else f"{s}_{key}" for s, key in zip(stems, keys, strict=True)]


def _sniff(head: Head) -> bool:
    if re.match(r"(?i)#FormatVersion\s+(mauve|parsnp|multisnip)", head.opening):
        return True
    lines = (line.strip() for line in head.opening.split("\n"))
    first = next((line for line in lines if line[:1] not in "#;"), "")
    if not first.startswith(">"):
        return False
    long_block = head.suffix == ".xmfa" or re.match(r">\s*[0-9]+:[0-9]+-[0-9]+ [+-] \S", first)
    return bool(re.search(r"\n[ \t]*+=", head.text) or (long_block and not head.whole))


def _estimate(head: Head, settings: Settings) -> Size:
    headers = [line.strip() for _, line in head.lines() if line.lstrip().startswith(">")]
    seen = {found[1] if (found := _PLACED.fullmatch(line)) else line for line in headers}
    listed = len(re.findall(r"(?m)^#+Sequence[0-9]*File", head.text))
    taxa = max(len(seen), listed)
    return Size(taxa, round(head.length / max(taxa, 1)), exact=head.whole or listed == taxa)


XMFA = Format(name="xmfa", title="XMFA", sniff=_sniff, read=read_xmfa, estimate=_estimate)
