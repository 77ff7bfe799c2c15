"""`make site`: the README, the committed notebooks and the docs, as one static book."""

import re

import sepq

project, release, author = "sepq", sepq.__version__, "the sepq developers"
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "notebooks/[0-9][0-9]_*.ipynb", "params/published/README.md"]
extensions = ["myst_nb", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
myst_mathjax_classes = "math|text_html"  # the notebooks' tables hold $math$ too
mathjax3_config = {"tex": {"inlineMath": [["$", "$"], [r"\(", r"\)"]]}}
nb_execution_mode = "off"  # `make test` and `make check` vouch for the committed outputs
nb_render_markdown_format = "myst"
html_theme, html_title, html_show_copyright = "sphinx_book_theme", "sepq", False
html_theme_options = {"navbar_persistent": []}  # the sidebar has a search box already
html_static_path, html_css_files = ["site.css"], ["site.css"]


def add_navigation(app, page, source):
    """Turn the README's tables of contents into the sidebar, so that the README stays plain Markdown."""
    if page != root_doc:
        return
    listed = source[0].replace("| page | look up |", "| **Look up** |")
    for part, rows in re.findall(r"^\| \*\*(.+?)\*\* .*\n((?:\|(?! \*).*\n)+)", listed, re.MULTILINE):
        pages = [f"{title} <{path}>" for title, path in re.findall(r"\[(.+?)\]\((.+?)\.\w+\)", rows)]
        source[0] += "\n".join(["\n```{toctree}", f":caption: {part}", ":hidden:", *pages, "```\n"])


def setup(app):
    app.connect("source-read", add_navigation)
