"""Where everything lies in a results folder."""

from dataclasses import dataclass
from pathlib import Path

from nnet_core._store.result_folder import ResultFolder


@dataclass(frozen=True)
class ResultPaths:
    """One data set, comparison or bundle, or with no name the run as a whole."""

    root: Path
    name: str = ""  # such as datasets/mice

    @property
    def results(self) -> Path:
        return self.root / self.name

    @property
    def work(self) -> Path:
        return self.root / "intermediate" / self.name

    @property
    def logs(self) -> Path:
        return self.root / "logs" / self.name

    @property
    def packed(self) -> Path:
        return self.work / "input.npz"

    @property
    def network(self) -> Path:
        return self.work / "network.npz"

    @property
    def view(self) -> Path:
        return self.work / "view.npz"

    @property
    def scene(self) -> Path:
        return self.work / "scene.json"

    @property
    def tests(self) -> Path:
        return self.work / "tests.json"

    @property
    def steps(self) -> Path:
        return self.work / "steps.json"

    @property
    def file_list(self) -> Path:
        return self.work / "files.json"

    def result_folder(self) -> ResultFolder:
        return ResultFolder(self.results, file_list=self.file_list)

    def confirmed_batches(self, key: str) -> Path:
        return self.work / f"confirmed-{key}.json"

    def batches(self, key: str) -> Path:
        return self.work / f"batches-{key}"

    def batch(self, key: str, first: int | str, last: int | str) -> Path:
        return self.batches(key) / f"{first}-{last}.npz"

    def batch_log(self, key: str, first: int | str, last: int | str) -> Path:
        return self.log(f"bootstrap-{key}-{first}-{last}")

    def stamp(self, stage: str) -> Path:
        return self.work / f"{stage}.done"

    def log(self, stage: str) -> Path:
        return self.logs / f"{stage}.log"

    def dataset(self, name: str) -> "ResultPaths":
        return ResultPaths(self.root, f"datasets/{name}")

    def comparison(self, name: str) -> "ResultPaths":
        return ResultPaths(self.root, f"comparisons/{name}")

    def bundle(self, key: str) -> "ResultPaths":
        return ResultPaths(self.root, f"bundles/{key}")
