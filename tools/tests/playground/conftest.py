"""A real `tk playground` on a free loopback port, and a real browser that looks at it."""

import http.client
import json
import os
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from quadsmith_tools.playground import STATIC

PLUGINS = Path(__file__).with_name("plugins")
ENTRY_POINTS = "[quadsmith.dialects]\ntally = tally\nunsound = no_such_module\n"
PATIENCE_MS = 30_000


class Server:
    def __init__(self, process):
        self.process = process
        greeting = process.stdout.readline()
        found = re.search(r"http://127\.0\.0\.1:(\d+)/", greeting)
        assert found, greeting
        self.url, self.port = found[0], int(found[1])

    def request(self, method, path, body=None, headers=None):
        """The status, the body and the headers of the answer."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            data = response.read()
        is_json = response.headers["Content-Type"] == "application/json"
        return response.status, json.loads(data) if is_json else data, response.headers

    def get(self, route):
        return self.request("GET", f"/api/{route}")[:2]

    def post(self, route, headers=None, **fields):
        headers = {"Content-Type": "application/json"} | (headers or {})
        return self.request("POST", f"/api/{route}", json.dumps(fields), headers)[:2]

    def run(self, dialect, source, route="run", **fields):
        status, answer = self.post(route, dialect=dialect, source=source, **fields)
        assert status == 200, answer
        return answer


class Playground:
    """The page, in the terms of a user."""

    def __init__(self, page):
        self.page = page
        self.editor = page.locator(".editor-panel .cm-content")
        self.output = page.locator("pre[aria-label=Output]")
        self.errors = page.get_by_role("list", name="Errors")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        return self.page.get_by_role("tabpanel")

    def choose(self, dialect):
        with self.page.expect_response(f"**/api/dialects/{dialect}"):
            self.page.get_by_label("Dialect").select_option(dialect)
        self.page.wait_for_function(
            "name => JSON.parse(localStorage['quadsmith/1/session']).dialect === name", arg=dialect
        )

    def write(self, source):
        self.editor.focus()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(source)

    def run(self, source=None):
        if source is not None:
            self.write(source)
        with self.page.expect_response("**/api/run"):
            self.button("Run").click()
        expect(self.button("Stop")).to_be_disabled()

    def upload(self, button, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.button(button).click()
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def download(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        return download.value.suggested_filename, Path(download.value.path()).read_text("utf-8")

    def source(self):
        """The editor draws only the lines in view, so the whole text is read where it is kept."""
        return self.page.evaluate(
            """() => {
                const { dialect } = JSON.parse(localStorage["quadsmith/1/session"]);
                return JSON.parse(localStorage[`quadsmith/1/work/${dialect}`]).source;
            }"""
        )


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """Starts a server that also has the dialect `tally` and the broken plugin `unsound`."""
    metadata = tmp_path_factory.mktemp("site") / "tally-1.0.dist-info"
    metadata.mkdir()
    (metadata / "entry_points.txt").write_text(ENTRY_POINTS)

    @contextmanager
    def start(*options, python=None):
        if python is None and not STATIC.is_dir():
            missing = pytest.fail if os.environ.get("QUADSMITH_FULL_TESTS") else pytest.skip
            missing("the front end is not built")
        command = [python or sys.executable, "-m", "quadsmith_tools", "playground", "--port", "0"]
        paths = os.pathsep.join(map(str, [PLUGINS, metadata.parent]))
        with subprocess.Popen(
            [*command, *options],
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": paths},
            cwd=metadata.parent,
        ) as process:
            try:
                yield Server(process)
            finally:
                process.kill()

    return start


@pytest.fixture(scope="session")
def server(serve):
    with serve("--timeout", "100") as started:
        yield started


# Playwright keeps an event loop running, which must be gone before other packages' tests begin.
@pytest.fixture(scope="module")
def browser(need):
    expect.set_options(timeout=PATIENCE_MS)
    path = need("chromium")
    with (
        sync_playwright() as playwright,
        closing(playwright.chromium.launch(executable_path=path)) as it,
    ):
        yield it


@pytest.fixture
def visit(browser):
    """Opens the page. It must raise no error and ask nothing of another host."""
    contexts, faults = [], []

    def open_page(server, dialect, width=1440, height=900):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
        own = (server.url, "data:", "blob:")
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.goto(server.url)
        playground = Playground(page)
        playground.choose(dialect)
        return playground

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
