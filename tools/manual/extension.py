"""What Sphinx needs beyond its settings: equations with no network, and the pages of the API."""

from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers.shell import BashLexer
from sphinx.application import Sphinx

from tools.manual.public import PUBLIC_MODULES, RESULT_CLASSES, public_names

API_PAGE = "docs/api"


def _typeset(translator: Any, node: Any) -> None:
    """Browsers draw MathML by themselves."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    translator.body.append(f"<p>{mathml}</p>" if is_block else mathml)
    raise nodes.SkipNode


def _add_api(_: Sphinx, page: str, source: list[str]) -> None:
    """The page in the repository says how to get the same text from `help`."""
    if page != API_PAGE:
        return
    for module in PUBLIC_MODULES:
        members = ", ".join(public_names(module))
        source[0] += (
            f"\n## {module}\n\n```{{eval-rst}}\n.. automodule:: {module}\n"
            f"   :members: {members}\n   :inherited-members: BaseModel, tuple, BaseException\n```\n"
        )
    source[0] += "\n## Classes of results\n"
    for name in RESULT_CLASSES:
        source[0] += f"\n```{{eval-rst}}\n.. autoclass:: {name}()\n   :members:\n```\n"


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension with Sphinx."""
    app.add_html_math_renderer("mathml", (_typeset, None), (_typeset, None))
    app.add_lexer("lammps", BashLexer)  # comments, strings and ${variables} are alike
    app.connect("source-read", _add_api)
    return {"parallel_read_safe": True}
