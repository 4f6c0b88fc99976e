"""The keywords that an editor and `help()` show are the settings."""

import inspect
import pydoc

import pytest

import nnet_core
from nnet_core import InputError, Network
from nnet_core._settings import SETTINGS, Settings, settings_of

FILTERS = settings_of("filter", "groups")
STAGES = {
    nnet_core.read_alignment: {*settings_of("read"), *FILTERS} - {"values", "repair"},
    nnet_core.distances: {*settings_of("distances"), *FILTERS},
    nnet_core.neighbor_net: {*settings_of("network")},
    nnet_core.tree_test: {*settings_of("distances", "network", "bootstrap"), *FILTERS},
    Network.plot: {*settings_of("draw", "groups", "tests")} - {"figures"},
    Network.write: {*settings_of("draw", "groups", "tests", "support", "write")} - {"replicates"},
}
STAGES[nnet_core.bootstrap] = STAGES[nnet_core.tree_test] | {"replicates"}
STAGES[nnet_core.make_alignment] = STAGES[nnet_core.read_alignment] - {"encoding"}
FUNCTIONS = [f for name in nnet_core.__all__ if inspect.isfunction(f := getattr(nnet_core, name))]
FUNCTIONS += [Network.plot, Network.write, Network.graph]


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {own.name: own.default for own in parameters if own.kind is own.KEYWORD_ONLY}


@pytest.mark.parametrize("function", STAGES)
def test_a_function_takes_the_settings_of_its_stages(function):
    assert keywords(function).keys() == STAGES[function]
    assert Settings.of(keywords(function)) == Settings(), "the defaults shown are the true ones"


def test_every_setting_but_those_of_the_workflow_is_a_keyword_somewhere():
    taken = {name for function in FUNCTIONS for name in keywords(function)}
    assert SETTINGS.keys() - taken == set(settings_of("plan"))


@pytest.mark.parametrize("function", [f for f in FUNCTIONS if f is not nnet_core.snakefile])
def test_help_has_every_parameter_what_is_returned_and_an_example(function):
    text = pydoc.render_doc(function)
    for name in inspect.signature(function).parameters.keys() - {"self"}:
        assert f" {name} : " in text
    assert "Returns\n" in text and "Examples\n" in text and ">>> " in text


def test_the_methods_of_a_network_refuse_other_settings(tmp_path):
    net = nnet_core.neighbor_net([[0, 1], [1, 0]], "ab")
    for call, message in [
        (lambda: net.plot(model="k80"), "plot has no use for the setting model"),
        (lambda: net.plot(rotat=5), "did you mean rotate"),
        (lambda: net.plot("left"), "matplotlib Axes"),
        (lambda: net.plot(root="c"), "root"),
        (lambda: net.write(tmp_path, replicates=5), "no use for the setting replicates"),
        (lambda: net.write(None), "path of a folder"),
        (lambda: net.write(__file__), "is a file"),
        (lambda: nnet_core.neighbor_net(nnet_core.make_alignment({"a": "A"})), "call distances"),
        (lambda: net.graph(layout="round"), "one of auto"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
    assert not list(tmp_path.iterdir())
