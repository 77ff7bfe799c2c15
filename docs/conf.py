"""`make site`: the README, the committed notebooks and the docs, as one static book."""

import re
import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes

import sepq

LIVE, LIVE_PAGE = Path(__file__).with_name("live"), "notebooks/06_explorer"
SCRIPTS = ("formulas.js", "plans.js", "drawing.js", "live.js")
SPELLINGS = {
    "Eq.": ("Eq. {}", "Eq {}", "Equation {}", "Eq. ({})", "Equation ({})", "({})"),
    "Table": ("Table {}",),
    "Figure": ("Figure {}", "Fig. {}", "Fig {}"),
}
NUMBER = r"(?:[ABC]\.)?\d+"  # of the paper, such as 22 or A.1

project, release, author = "sepq", sepq.__version__, "the sepq developers"
root_doc = "README"
include_patterns = [
    "README.md",
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    "docs/*.md",
    "notebooks/[0-9][0-9]_*.ipynb",
    "params/published/README.md",
    "sepq_planner/README.md",
]
extensions = ["myst_nb", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
myst_mathjax_classes = "math|text_html"  # the notebooks' tables hold $math$ too
mathjax3_config = {
    # On a narrow screen, the left is what stays in sight.
    "tex": {"inlineMath": [["$", "$"], [r"\(", r"\)"]], "tagSide": "left"},
    "chtml": {"displayAlign": "left"},
}
nb_execution_mode = "off"  # `make test` and `make check` vouch for the committed outputs
nb_render_markdown_format = "myst"
html_theme, html_title, html_show_copyright = "sphinx_book_theme", "sepq", False
html_theme_options = {"navbar_persistent": []}  # the sidebar has a search box already
html_context = {"default_mode": "auto"}  # light or dark, as the reader's system is
html_show_search_summary = False  # a browser lets no page from disk fetch the excerpts
html_static_path, html_css_files = (
    ["site.css", "site.js", *map(str, sorted(LIVE.glob("*.js"))), "live/live.css"],
    ["site.css"],
)
html_js_files = ["site.js"]
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"


def add_navigation(app: Any, page: str, source: list[str]) -> None:
    """Turn the README's tables of contents into the sidebar, so that the README stays plain Markdown."""
    if page != root_doc:
        return
    for part, rows in re.findall(r"^\| \*\*(.+?)\*\* .*\n((?:\|(?! \*).*\n)+)", source[0], re.MULTILINE):
        pages = [f"{title} <{path}>" for title, path in re.findall(r"\[(.+?)\]\((.+?)\.\w+\)", rows)]
        source[0] += "\n".join(["\n```{toctree}", f":caption: {part}", ":hidden:", *pages, "```\n"])


def offer_sliders(app: Any, page: str, source: list[str]) -> None:
    """A button below the front page's title."""
    if page == root_doc:
        button = f"<p><a class='to-sliders' href='{LIVE_PAGE}.html'>Try the model with sliders →</a></p>"
        source[0] = source[0].replace("\n", f"\n\n{button}\n", 1)


def link_places(app: Any, page: str, source: list[str]) -> None:
    """MyST links only to headings, so a link to an equation, a table or a figure is written as HTML."""
    link = r"\[([^][]+)\]\(([\w./]+)\.ipynb(#(?:eq|table|figure)-\w+)\)"
    source[0] = re.sub(link, r"<a href='\2.html\3'>\1</a>", source[0])


def keep_tags(app: Any, tree: Any, page: str) -> None:
    """Sphinx would put a display of several lines in a `split`, where MathJax allows no tag."""
    for display in tree.findall(nodes.math_block):
        if r"\tag" in display.astext():
            display["no-wrap"] = display["nowrap"] = True  # its name since Sphinx 8.2, and before
            display[:] = [nodes.Text(rf"\[{display.astext()}\]")]


def numbered(tree: Any) -> Iterator[tuple[str, str, Any]]:
    """The kind, the number and the node of each of the paper's equations, tables and figures on a page."""
    for display in tree.findall(nodes.math_block):
        if tag := re.search(rf"\\tag\{{({NUMBER})", display.astext()):
            yield "Eq.", tag[1], display
    for cell in tree.findall(nodes.entry):
        if row := re.fullmatch(rf"\(({NUMBER})\)( †)?", cell.astext()):
            yield "Eq.", row[1], cell[0]
    for bold in tree.findall(nodes.strong):
        if caption := re.fullmatch(rf"(Table|Figure) ({NUMBER})\.", bold.astext()):
            # A table follows its caption, and a figure comes before its own.
            before = bold.parent.previous_sibling()
            yield caption[1], caption[2], before if caption[1] == "Figure" else bold.parent


def mark_places(app: Any, tree: Any, page: str) -> None:
    """Give each an address, such as #table-8, and a main index entry, which the search ranks first."""
    for kind, number, node in list(numbered(tree)):
        place = f"{kind}-{number}".lower().replace(".", "")
        entries = [("single", form.format(number), place, "main", None) for form in SPELLINGS[kind]]
        anchor = nodes.raw("", f'<span class="place" id="{place}"></span>', format="html")
        position = node.parent.index(node)
        node.parent[position:position] = [anchor, addnodes.index(entries=entries)]


def describe_figures(app: Any, tree: Any, page: str) -> None:
    """A notebook's figure is followed by its caption."""
    for image in tree.findall(nodes.image):
        if not image.get("alt", "").strip() or "jupyter_execute" in image["alt"]:
            caption = image.next_node(nodes.paragraph, descend=True, siblings=True, ascend=True)
            image["alt"] = " ".join(re.sub(r"[\\{}]", "", caption.astext()).split())


def add_sliders(app: Any, tree: Any, page: str) -> None:
    if page == LIVE_PAGE:
        tree.next_node(nodes.section).append(
            nodes.raw("", (LIVE / "live.html").read_text("utf-8"), format="html")
        )


def add_scripts(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    context["metatags"] = context.get("metatags", "") + '<link rel="icon" href="data:,">'  # none is fetched
    if page == LIVE_PAGE:
        static = Path(app.outdir, "_static")
        static.mkdir(parents=True, exist_ok=True)
        (static / SCRIPTS[0]).write_text(runpy.run_path(str(LIVE / "formulas.py"))["javascript"](), "utf-8")
        context["meta"] = {"html_theme.sidebar_secondary.remove": ""}  # the charts need its width
        app.add_css_file("live.css")
        for script in SCRIPTS:
            app.add_js_file(script)


def setup(app: Any) -> None:
    app.connect("source-read", add_navigation)
    app.connect("source-read", offer_sliders)
    app.connect("source-read", link_places)
    app.connect("doctree-resolved", describe_figures)
    app.connect("doctree-resolved", keep_tags)
    app.connect("doctree-resolved", mark_places)
    app.connect("doctree-resolved", add_sliders)
    app.connect("html-page-context", add_scripts)
