import json
import socket
import threading
from http.client import HTTPConnection

import pytest

from hpbasic.cli.main import main
from hpbasic.web.local import interpreters
from hpbasic.web.local.server import LARGEST_REQUEST, PageServer

FILES = {"index.html": b"page", "start.json": b"{}", "styles/base.css": b"css"}
PING = '{"do":\n"ping"}'


@pytest.fixture(scope="module")
def server():
    with PageServer(FILES, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def request(server, path, body=None, **headers):
    connection = HTTPConnection(*server.server_address, timeout=60)
    path = path.replace("TOKEN", f"?token={server.token}")
    connection.request("GET" if body is None else "POST", path, body, headers)
    with connection.getresponse() as response:
        return response.status, response.read()


def test_it_listens_on_the_loopback_address_only(server):
    assert server.address.startswith(f"http://127.0.0.1:{server.server_port}/?token=")
    assert server.socket.getsockname()[0] == "127.0.0.1"


def test_the_page_and_its_source_need_the_token(server):
    assert request(server, "/TOKEN") == (200, b"page")
    assert request(server, "/styles/base.css") == (200, b"css")
    for path in ("/", "/index.html", "/start.json", "/?token=wrong", "/?token=%C3%A9"):
        assert request(server, path)[0] == 403
    assert request(server, "/python/a/start", PING)[0] == 403


@pytest.mark.parametrize(
    "header", [{"Host": "other.test"}, {"Origin": "http://other.test"}, {"Origin": "null"}]
)
def test_another_site_is_refused_even_with_the_token(server, header):
    assert request(server, "/TOKEN", **header)[0] == 403
    assert request(server, "/python/a/startTOKEN", PING, **header)[0] == 403


@pytest.mark.parametrize(
    "path", ["/../__init__.py", "/styles/../index.html", "/%2e%2e/pyproject.toml"]
)
def test_no_address_leads_to_the_disk(server, path):
    assert request(server, f"{path}TOKEN")[0] == request(server, f"{path}TOKEN", "")[0] == 404


@pytest.mark.parametrize("length", [str(LARGEST_REQUEST + 1), "-1", "many"])
def test_a_request_that_is_too_large_is_refused_unread(server, length):
    assert request(server, "/python/a/startTOKEN", "", **{"Content-Length": length})[0] == 413


def test_an_interpreter_lives_until_it_is_ended_or_crowded_out(server, monkeypatch):
    monkeypatch.setattr(interpreters, "MOST_INTERPRETERS", 1)
    for path in ("a/start", "a/ask", "b/start"):
        assert request(server, f"/python/{path}TOKEN", PING) == (200, b'{"value": null}\n')
    assert request(server, "/python/a/askTOKEN", PING)[0] == 410
    assert request(server, "/python/b/endTOKEN", "")[0] == 204
    assert request(server, "/python/b/startTOKEN", PING)[0] == 410


def test_an_interpreter_that_has_died_says_so():
    interpreter = interpreters.Interpreter()
    interpreter.end()
    assert [list(json.loads(line)) for line in interpreter.ask(PING.encode())] == [["lost"]]


def test_the_command_prints_the_address_and_hands_over_its_source(tmp_path, monkeypatch, capsys):
    source, served = tmp_path / "mine.bas", []
    source.write_text("10 END\n")

    def serve_forever(server):
        served.append((server, capsys.readouterr().out))
        raise KeyboardInterrupt

    monkeypatch.setattr(PageServer, "serve_forever", serve_forever)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr("hpbasic.cli.commands.web.USUAL_PORT", port)
        assert main(["web", str(source), "--no-browser"]) == 0
        assert main(["web", "--port", str(port)]) == 2
    [(server, printed)] = served
    assert printed == f"{server.address}\n"
    assert json.loads(server.files["start.json"])["source"]["opened"]["text"] == "10 END\n"
    assert f"cannot serve on port {port}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--pyodide x", "only for --export"),
        ("--export x --port 1", "cannot be used with --port"),
        ("--port 70000", "no port 70000"),
        ("--listing 1", "needs a SOURCE"),
        ("missing.bas", "cannot read missing.bas"),
    ],
)
def test_a_wrong_call_names_its_cause(arguments, cause, capsys):
    assert main(["web", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
