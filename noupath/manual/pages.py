"""Which page of the manual helps where, and that page as HTML."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from noupath.paths import DOCS

if TYPE_CHECKING:
    from markdown_it.token import Token

#: The first pattern that fits an address names its page. Any other address gets the contents.
_HELP = [
    (r"/accidents/import/|/accidents/export/", "import-export"),
    (r"/accidents/duplicates/", "duplicates"),
    (r"/accidents/erase/|/admin/(status|first-steps|privacy)/|/jobs/", "operations"),
    (r"/accidents/complete/|/admin/places/", "places"),
    (r"/accidents/(people|\d+/case)/|/today/|/admin/(casework|alerts)/", "casework"),
    (r"/accidents/|/vessels/", "clerks-guide"),
    (r"/accounts/|/admin/(accounts|auth)/", "roles"),
    (r"/admin/accidents/", "register"),
    (r"/admin/$", "operations"),
    (r"/analysis/(new/)?fault-tree/", "fault-trees"),
    (r"/analysis/(new/)?bayesian-network/", "bayesian-networks"),
    (r"/analysis/(new/)?petri-net/", "petri-nets"),
    (r"/analysis/(new/)?safety-study/", "safety-studies"),
    (r"/analysis/", "risk-models"),
    (r"/reports/|/admin/(office|letterhead)/", "yearly-report"),
    (r"/api/", "api"),
    (r"/$|/dashboard/", "statistics"),
]


@dataclass(frozen=True)
class Page:
    title: str
    html: SafeString
    language: str


def address_for(path: str) -> str:
    name = next((name for pattern, name in _HELP if re.match(pattern, path)), "")
    return f"/help/{name}/" if name else "/help/"


def page_named(name: str) -> Page | None:
    """In the reader's language if it has been translated. "README" is the list of contents."""
    own = get_language() or "en"
    for language, folder in [(own, DOCS / own), ("en", DOCS)]:
        if (path := folder / f"{name}.md").is_file():
            return _render(path, language)
    return None


def _render(path: Path, language: str) -> Page:
    from markdown_it import MarkdownIt

    reader = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = reader.parse(path.read_text(encoding="utf-8"))
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrs["id"] = re.sub(
                "[^\\w\u0980-\u09ff -]", "", following.content.lower()
            ).replace(" ", "-")
        token.attrs.pop("style", None)  # the content security policy allows none
        _mend_links(token.children or [])
    _label_cells(tokens)
    html = reader.renderer.render(tokens, reader.options, {})
    html = html.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<table tabindex="0">')
    return Page(tokens[1].content, mark_safe(html), language)


def _mend_links(tokens: list["Token"]) -> None:
    for token in tokens:
        for key in {"href", "src"} & token.attrs.keys():
            if address := _address_of(str(token.attrs[key])):
                token.attrs[key] = address
            else:
                del token.attrs[key]
    # A file's name suits a reader of the checkout. On the site, the page's title is its name.
    for token, text in pairwise(tokens):
        is_file_name = token.type == "link_open" and re.fullmatch(r"[a-z-]+\.md", text.content)
        if is_file_name and (path := DOCS / text.content).is_file():
            text.content = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


def _label_cells(tokens: list["Token"]) -> None:
    """On a phone a row's cells stand one below another, each after its column's heading."""
    headings: list[str] = []
    column = 0
    for token, following in pairwise(tokens):
        if token.type == "table_open":
            headings = []
        elif token.type == "tr_open":
            column = 0
        elif token.type == "th_open":
            headings.append("".join(child.content for child in following.children or ()))
        elif token.type == "td_open":
            if headings[column]:
                token.attrs["data-heading"] = headings[column]
            column += 1


def _address_of(link: str) -> str:
    """Empty for a file of the checkout that is not part of the manual."""
    if link.startswith(("#", "http://", "https://")):
        return link
    if found := re.fullmatch(r"(?:\.\./)?images/([\w-]+\.png)", link):
        return f"/help/images/{found[1]}"
    if found := re.fullmatch(r"(?:\.\./|bn/)?([a-z-]+)\.md(#.*)?", link):
        return f"/help/{found[1]}/{found[2] or ''}"
    return ""
