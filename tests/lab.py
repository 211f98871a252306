"""Fixtures that drive a real browser and a real JupyterLab.

page = lab.run("import fmteach as fm", "fm.stepper(...)")  # a cell for each string
lab.value("widget.position")                               # the repr of an expression
"""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from playwright.sync_api import Error, expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "msedge")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PATIENCE = 120_000
KERNEL = "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    found = os.environ.get("FMTEACH_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=found, args=QUIET)
        except Error:
            if os.environ.get("CI") or found:
                raise
            pytest.skip("no browser: install Chromium, or name one in FMTEACH_BROWSER")
        yield chromium
        chromium.close()


class Server:
    """JupyterLab on a free local port, with settings of its own."""

    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.folder, self.url = folder / "work", f"http://127.0.0.1:{port}"
        self.token = secrets.token_hex(12)
        self.folder.mkdir(exist_ok=True)
        own = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
        env = os.environ | {name: str(folder / name) for name in own}
        env.pop("MPLBACKEND", None)
        settings = folder / "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/apputils-extension"
        settings.mkdir(parents=True, exist_ok=True)
        (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
        options = [
            "--no-browser",
            "--allow-root",
            "--expose-app-in-browser",
            "--ip=127.0.0.1",
            f"--port={port}",
            f"--IdentityProvider.token={self.token}",
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ]
        log = folder / "log"
        with log.open("w") as output:
            command = [sys.executable, "-m", "fmteach", "lab", str(self.folder), *options]
            self.process = subprocess.Popen(command, env=env, stdout=output, stderr=output)
        for _ in range(PATIENCE // 200):
            try:
                build_opener(ProxyHandler({})).open(f"{self.url}/api", timeout=5).close()
                return
            except OSError:
                assert self.process.poll() is None, log.read_text()
                time.sleep(0.2)
        self.stop()
        raise TimeoutError(log.read_text())

    def stop(self):
        self.process.terminate()
        self.process.wait(60)


class Lab:
    """One browser tab, the size of a small laptop's screen."""

    def __init__(self, browser, server):
        self.server, self.folder = server, server.folder
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(PATIENCE)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def run(self, *cells):
        """Make a notebook of these cells, open it and run it."""
        name = f"test-{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / name)
        self.open(name)
        return self.run_all()

    def open(self, name):
        workspace = f"{self.server.url}/lab/workspaces/{secrets.token_hex(4)}"
        self.page.goto(f"{workspace}/tree/{name}?token={self.server.token}")
        self.wait_for_kernel()
        return self.page

    def wait_for_kernel(self):
        self.page.wait_for_function(
            f"window.jupyterapp && {KERNEL}?.connectionStatus == 'connected'"
        )
        self.value("0")

    def run_all(self):
        self.command("notebook:run-all-cells")
        return self.page

    def restart(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        self.wait_for_kernel()

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([n, a]) => { await jupyterapp.commands.execute(n, a) }", [name, arguments]
        )

    def value(self, expression):
        """The repr of a Python expression in the notebook's kernel."""
        reply = self.page.evaluate(
            f"""async (it) => (await {KERNEL}.requestExecute(
                {{code: "", silent: true, user_expressions: {{it}}}}).done).content""",
            expression,
        )["user_expressions"]["it"]
        assert reply["status"] == "ok", reply
        return reply["data"]["text/plain"]

    def close(self):
        self.page.evaluate("window.jupyterapp?.shell.currentWidget?.sessionContext?.shutdown()")
        self.page.close()


@pytest.fixture(scope="session")
def lab_server(browser, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("lab"))
    yield server
    server.stop()


@pytest.fixture
def lab(browser, lab_server):
    (lab_server.folder / "fmteach-progress.json").unlink(missing_ok=True)
    tab = Lab(browser, lab_server)
    yield tab
    tab.close()
