"""The rules of the layout, checked on the import statements."""

import ast
from graphlib import TopologicalSorter

from running import ROOT

FILES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for file in ROOT.glob("nnet_core/**/*.py")
}


def imports(node):
    """Wherever they are, in functions too, but not those that only the type checker makes."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            inner = f"{node.module}.{alias.name}"
            yield inner if inner in FILES else node.module
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


IMPORTS = {module: set(imports(ast.parse(file.read_bytes()))) for module, file in FILES.items()}


def folder(module):
    return ".".join(module.split(".")[:2])


def test_no_import_runs_in_a_circle():
    graph = {module: used & FILES.keys() for module, used in IMPORTS.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES) > 100


def test_no_two_folders_need_each_other():
    graph = {}
    for module, used in IMPORTS.items():
        others = {folder(other) for other in used & FILES.keys()} - {folder(module), "nnet_core"}
        graph.setdefault(folder(module), set()).update(others)
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_one_module_imports_snakemake():
    users = {m for m, used in IMPORTS.items() if any(u.startswith("snakemake") for u in used)}
    assert users == {"nnet_core._workflow.snakemake_internals"}


def test_only_the_commands_know_of_the_workflow():
    users = {folder(m) for m, used in IMPORTS.items() if "nnet_core._workflow" in map(folder, used)}
    assert users == {"nnet_core._cli", "nnet_core._workflow"}
