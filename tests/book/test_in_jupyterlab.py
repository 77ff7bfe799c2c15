"""Every notebook as JupyterLab first shows it, with its committed outputs. No kernel is started."""

import os

import lab
import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from sepq.common.files import NOTEBOOKS

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not lab.BROWSER and not os.environ.get("CI"), reason="no Chromium on PATH"),
]
SETTINGS = ".home/lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
OPEN = """async (path) => {
    jupyterapp.shell.currentWidget?.dispose();
    const kernelPreference = { shouldStart: false, canStart: false };
    const panel = await jupyterapp.commands.execute("docmanager:open", { path, kernelPreference });
    await Promise.all([panel.context.ready, panel.revealed]);
    // Lab typesets a cell some time after it has drawn it, and does not say when it has finished.
    let before;
    while (before !== panel.node.innerHTML.length) {
        before = panel.node.innerHTML.length;
        await new Promise((done) => setTimeout(done, 300));
    }
}"""
FAULTS = r"""() => {
    const notebook = jupyterapp.shell.currentWidget.content, faults = [];
    notebook.widgets.forEach((cell, number) => {
        const found = (kind, node) => faults.push(`cell ${number}, ${kind}: ${node.textContent}`);
        const isBlank = cell.model.type === "markdown" && !cell.node.querySelector(".jp-RenderedMarkdown *");
        if (!cell.node.isConnected || isBlank) found("not drawn", cell.node);
        // MathJax shows an unknown command in red, and reports no error.
        for (const error of cell.node.querySelectorAll("mjx-merror, mjx-mtext[style*=red]")) {
            found("formula error", error.closest("mjx-container").parentElement);
        }
        // Between two signs for a currency, words are set as a product of many letters.
        for (const formula of cell.node.querySelectorAll("mjx-math")) {
            const isProse = formula.querySelector(Array(8).fill("mjx-mi").join(" + "));
            if (isProse) found("words set as a formula", formula.closest("mjx-container").parentElement);
        }
        for (const prose of cell.node.querySelectorAll(".jp-RenderedHTMLCommon")) {
            const copy = prose.cloneNode(true);
            copy.querySelectorAll("code, pre, mjx-container").forEach((part) => part.remove());
            const money = /\$\/[a-z]|\/\$|\(\$\)|\bin \$(?![\w\\])|\$\d/g;
            if (copy.textContent.replace(money, "").includes("$")) found("stray $", copy);
        }
    });
    return faults;
}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def faults_in(folder):
    (folder / SETTINGS).parent.mkdir(parents=True)
    (folder / SETTINGS).write_text('{"windowingMode": "none"}')  # or else it draws only the cells in sight
    with lab.server(folder, "") as url, lab.browser_page() as page:
        page.goto(url)
        page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
        page.evaluate(OPEN, "notebooks/02_derivation.ipynb")
        page.wait_for_selector("mjx-container", state="attached")  # MathJax loads on its first use

        def faults(name):
            page.evaluate(OPEN, f"notebooks/{name}")
            return page.evaluate(FAULTS)

        yield faults
    assert "Kernel started" not in (folder / "lab.log").read_text()


def test_each_kind_of_fault_is_found(faults_in, folder):
    cells = [
        r"The cost $TCU$ is in \$/time, and `$` is code.",
        r"$\frac{1}$",
        r"$\tehta$",
        "The cost in $/time, with periods in time units, and $x$.",
    ]
    nbformat.write(new_notebook(cells=list(map(new_markdown_cell, cells))), folder / "notebooks/faulty.ipynb")
    assert [fault.partition(":")[0] for fault in faults_in("faulty.ipynb")] == [
        "cell 1, formula error",
        "cell 2, formula error",
        "cell 3, words set as a formula",
        "cell 3, stray $",
    ]


@pytest.mark.parametrize("name", sorted(path.name for path in NOTEBOOKS.glob("[0-9][0-9]_*.ipynb")))
def test_it_shows_no_formula_error_and_no_stray_dollar(faults_in, name):
    faults = faults_in(name)
    assert not faults, "\n".join(faults)
