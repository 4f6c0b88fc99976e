"""PLINK's files of genotypes: .bed, .ped, .tped, .raw and .traw."""

from dataclasses import replace

from nnet_core._read.format import refused
from nnet_core._read.head import Head
from nnet_core._read.plink.bed import BED
from nnet_core._read.plink.companions import beside
from nnet_core._read.plink.dosages import RAW, TRAW
from nnet_core._read.plink.ped import PED, TPED

_MAIN_FILES = {".bim": [".bed"], ".fam": [".bed"], ".map": [".ped"], ".tfam": [".tped"]}


def _is_companion(head: Head) -> bool:
    mains = _MAIN_FILES.get(head.suffix, [])
    shaped = len(head.first_line.split()) == 6 and head.suffix != ".map"
    return any(shaped or beside(head.source.path, main).is_file() for main in mains)


_COMPANION = refused(
    "a PLINK list of markers or individuals, without genotypes",
    _is_companion,
    "give the .bed, .ped or .tped that belongs to it",
)
FORMATS = (BED, *(replace(f, is_fallback=False) for f in (RAW, TRAW, TPED)), PED, _COMPANION)
