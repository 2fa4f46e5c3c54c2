from support import edits_page


def test_the_manual_has_every_edit():
    edits = edits_page.edits_by_file()
    assert sum(map(len, edits.values())) >= 40
    assert edits_page.PAGE.read_text() == edits_page.page_text(edits), "Run edits_page.py."
