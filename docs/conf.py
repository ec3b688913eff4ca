"""The manual as a site: sphinx-build -W docs build/manual

The pages are plain Markdown that also reads well on a code host. What only the site can do with
them is done here. The build fetches nothing, and its pages load nothing from elsewhere.
"""

import re

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx

import nx_negsssp

project = "nx-negsssp"
release = nx_negsssp.__version__
extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosummary"]
templates_path = ["_templates"]
exclude_patterns = ["_templates"]
myst_heading_anchors = 4
smartquotes = False  # A reader may copy "auto" into code.

default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The docstrings give the types in words.
numpydoc_show_class_members = False

html_theme = "pydata_sphinx_theme"
html_title = project
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_theme_options = {
    "header_links_before_dropdown": 6,
    "navbar_align": "left",
    "navbar_persistent": ["search-button"],  # The wider search field would take a second line.
    "secondary_sidebar_items": ["page-toc"],
}
#: These have no pages under them, and so nothing to list on the left.
_SINGLE_PAGES = "index tutorial questions algorithm performance architecture contributing"
html_sidebars: dict[str, list[str]] = {page: [] for page in _SINGLE_PAGES.split()}

#: The site's pages for two files that lie outside this folder.
_INCLUDED = {"../README.md": "index.md", "../CONTRIBUTING.md": "contributing.md"}
#: Code such as ns.prepare or ns.prepare(graph).
_PUBLIC_NAME = re.compile(r"ns\.([\w.]+)(\(.*\))?")


def link_included_files(app: Sphinx, page: str, source: list[str]) -> None:
    for file, included_in in _INCLUDED.items():
        source[0] = source[0].replace(f"]({file}", f"]({included_in}")


def link_public_names(app: Sphinx, document: nodes.document) -> None:
    """Make each mention of a public name lead to its page of the reference."""
    for code in list(document.findall(nodes.literal)):
        mention = _PUBLIC_NAME.fullmatch(code.astext())
        if mention and not isinstance(code.parent, nodes.reference | nodes.title | pending_xref):
            target = f"nx_negsssp.{mention[1]}"
            link = pending_xref(
                "", code.deepcopy(), refdomain="py", reftype="obj", reftarget=target
            )
            code.replace_self(link)


def setup(app: Sphinx) -> None:
    app.connect("source-read", link_included_files)
    app.connect("doctree-read", link_public_names)
