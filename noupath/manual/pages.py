"""Which page of the manual helps where, and that page as HTML."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from noupath.paths import DOCS

#: The first pattern that fits an address names its page. Any other address gets the contents.
_HELP = [
    (r"/accidents/import/|/accidents/export/", "import-export"),
    (r"/accidents/duplicates/", "duplicates"),
    (r"/accidents/erase/|/admin/(status|first-steps|privacy)/|/jobs/", "operations"),
    (r"/accidents/complete/|/admin/places/", "places"),
    (r"/accidents/|/vessels/", "clerks-guide"),
    (r"/accounts/|/admin/(accounts|auth)/", "roles"),
    (r"/admin/accidents/", "register"),
    (r"/admin/$", "operations"),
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
        for child in token.children or ():
            for key in {"href", "src"} & child.attrs.keys():
                if address := _address_of(str(child.attrs[key])):
                    child.attrs[key] = address
                else:
                    del child.attrs[key]
    html = reader.renderer.render(tokens, reader.options, {})
    html = html.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<table tabindex="0">')
    return Page(tokens[1].content, mark_safe(html), language)


def _address_of(link: str) -> str:
    """Empty for a file of the checkout that is not part of the manual."""
    if link.startswith(("#", "http://", "https://")):
        return link
    if found := re.fullmatch(r"(?:\.\./)?images/([\w-]+\.png)", link):
        return f"/help/images/{found[1]}"
    if found := re.fullmatch(r"(?:\.\./|bn/)?([a-z-]+)\.md(#.*)?", link):
        return f"/help/{found[1]}/{found[2] or ''}"
    return ""
