"""What must not lie where a run writes: its own inputs, and files of a user or another program."""

import tempfile
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from nnet_core._read import companion_files
from nnet_core._store.recognise import looks_like_a_result
from nnet_core._util.errors import InputError
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.study import Study

_OWN_FILES = ("summary.tsv", "report.html")


def check_results_folder(study: Study, run: ResultPaths) -> None:
    if run.root.exists() and not run.root.is_dir():
        raise InputError(f"{run.root} is a file, and results need a folder")
    _check_case("data sets", study.datasets, run.root)
    _check_case("comparisons", study.comparisons(), run.root)
    if run.root.exists():
        _check_inputs(study, run)
        _check_other_files(run)


def _check_inputs(study: Study, run: ResultPaths) -> None:
    units = [*map(run.dataset, study.datasets), *map(run.comparison, study.comparisons())]
    places = [folder for unit in units for folder in (unit.results, unit.work, unit.logs)]
    places += [run.root / name for name in _OWN_FILES]
    written = {place.resolve() for place in places if place.exists()}
    for dataset in study.datasets.values() if written else ():
        for file in [*dataset.files(), *companion_files(dataset.path, dataset.settings)]:
            if written & {file.resolve(), file.resolve().parent, file.parent.resolve()}:
                raise InputError(
                    f"{file} lies where this run writes: copy it, or choose another -o"
                )


def _check_other_files(run: ResultPaths) -> None:
    """The files of the run as a whole. `DatasetPlan.check_outputs` sees to each data set's."""
    files = [run.root / name for name in _OWN_FILES]
    if not (run.work / "lock").exists() and not looks_like_a_result(run.root / "summary.tsv"):
        files += [run.log("snakemake"), run.log("report"), run.work / "run.json"]
    for file in files:
        if file.exists() and file.stat().st_size and not looks_like_a_result(file):
            raise InputError(
                f"{file} is not as nnet made it, and this run would replace it: "
                "move it, or choose another -o"
            )


def _check_case(what: str, names: Iterable[str], root: Path) -> None:
    seen: dict[str, str] = {}
    for name in names:
        other = seen.setdefault(unicodedata.normalize("NFD", name).casefold(), name)
        if other != name and are_one_file(root, name, other):
            raise InputError(
                f"the {what} {other} and {name} would share a folder, since the file system of "
                f"{root} does not tell these names apart: rename one"
            )


def are_one_file(root: Path, name: str, other: str) -> bool:
    """Try it, in the nearest folder that exists."""
    existing = next(folder for folder in (root, *root.absolute().parents) if folder.is_dir())
    with tempfile.TemporaryDirectory(dir=existing, prefix=".nnet-") as scratch:
        Path(scratch, name).touch()
        return Path(scratch, other).exists()
