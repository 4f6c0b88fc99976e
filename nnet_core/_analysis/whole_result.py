"""All the files of one data set in one go, for `nnet network` and `Network.write`."""

from dataclasses import replace
from pathlib import Path

from nnet_core._analysis.network_result import NetworkResult
from nnet_core._analysis.result_files import write_tables
from nnet_core._conflict import run_tests
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings, warn
from nnet_core._write.distances import write_distances


def tested(result: NetworkResult, settings: Settings) -> NetworkResult:
    """The result with the tests that the settings ask for."""
    assert result.kind, "a stored result has to be given its data first"
    with collected_warnings() as warnings:
        tests = run_tests(result.kind, result.splits, settings)
    return replace(result, tests=tests, provenance=result.provenance.after(settings, (), warnings))


def write_everything(result: NetworkResult, folder: Path, settings: Settings) -> NetworkResult:
    """Write into the empty folder of a `ResultFolder`. Returns the result as it was written.

    The tests run, unless the result has them. distances.tsv may be there already.
    """
    result = result if result.tests else tested(result, settings)
    if result.distances is not None and not (folder / "distances.tsv").exists():
        write_distances(folder / "distances.tsv", result.labels, result.distances)
    views, provenance = write_tables(result, folder, settings)
    for text in provenance.warnings:
        warn(text)
    if settings.figures:
        from nnet_core._draw import draw_figures

        draw_figures(views, folder, DrawingOptions.of(settings))
    return replace(result, provenance=provenance)
