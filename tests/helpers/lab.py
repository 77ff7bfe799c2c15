"""Notebooks in real JupyterLab, and the site, in headless Chromium: for tests and benchmarks."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from sepq.book.kernels import address_in
from sepq.common import files as resources

BROWSERS = (os.environ.get("SEPQ_BROWSER", "chromium"), "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, BROWSERS)), None)
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
FLAGS += ["--no-first-run", "--disable-gpu", "--disable-quic"]
IDLE = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"


@contextmanager
def server(folder, notebook):
    """JupyterLab on a copy of the notebooks, apart from the user's own settings. Yields a URL."""
    shutil.copytree(resources.NOTEBOOKS, folder / "notebooks", ignore=shutil.ignore_patterns("my_files"))
    runtime = tempfile.mkdtemp()  # its path must be short, for the kernels' sockets
    token = secrets.token_hex()
    homes = {f"JUPYTER_{name}_DIR": str(folder / ".home") for name in ("CONFIG", "DATA")}
    homes["JUPYTER_RUNTIME_DIR"] = runtime
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--port=0", "--LabApp.expose_app_in_browser=True"]
    command += [f"--KernelManager.transport={address_in(runtime).get('transport', 'tcp')}"]
    command += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    log = folder / "lab.log"
    with log.open("w") as file:
        environment = os.environ | homes | {"JUPYTER_TOKEN": token}
        lab = subprocess.Popen(command, cwd=folder, env=environment, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + 90
        while not (found := re.search(r"is running at:.*?127\.0\.0\.1:(\d+)", log.read_text(), re.DOTALL)):
            assert lab.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"http://127.0.0.1:{found[1]}/lab/tree/notebooks/{notebook}?token={token}"
    finally:
        lab.terminate()
        lab.wait()
        shutil.rmtree(runtime)


@contextmanager
def browser_page(width=1366, height=768):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=FLAGS)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(90_000)
        yield page
        browser.close()


def open_notebook(page, url):
    page.goto(url)
    name = urlsplit(url).path.rpartition("/")[2]  # Lab first shows the notebook that was open before
    page.wait_for_function(f"window.jupyterapp?.shell.currentWidget?.title.label === '{name}' && {IDLE}")


def run_all(page, url):
    open_notebook(page, url)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_function(IDLE)


def restart_and_run_all(page):
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    page.wait_for_function(IDLE)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_function(IDLE)


def scroll_to(page, code):
    """Bring the first cell with this text into the window. Lab draws only the cells that are near it."""
    script = """code => {
        const notebook = jupyterapp.shell.currentWidget.content;
        const i = notebook.widgets.findIndex((cell) => cell.model.sharedModel.source.includes(code));
        return notebook.scrollToItem(i, "start");
    }"""
    page.evaluate(script, code)


@contextmanager
def explorer_page(folder):
    """A page of 1366 by 768 on which the explorer's notebook has been run, and nothing scrolled."""
    with server(folder, "06_explorer.ipynb") as url, browser_page() as page:
        run_all(page, url)
        page.wait_for_function("document.querySelector('.sepq-explorer img')?.naturalWidth > 0")
        page.wait_for_function(IDLE)
        yield page


def built_site(folder):
    """As `make site` builds it. Returns the address of the live page."""
    command = [sys.executable, "-m", "sphinx", "-M", "html", ".", folder, "-c", "docs", "-q", "-W"]
    subprocess.run(command, cwd=resources.CHECKOUT, check=True)
    return (folder / "html/notebooks/06_explorer.html").as_uri()


def type_into(page, name, text):
    box = page.locator(f".sepq-{name} input")
    box.fill(text)
    box.press("Enter")


def upload(page, widget, path, button="Your file"):
    with page.expect_file_chooser() as chooser:
        widget.get_by_role("button", name=button).click()
    chooser.value.set_files(path)
