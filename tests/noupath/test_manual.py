import re

import pytest

from noupath.manual import pages
from noupath.paths import DOCS

NAMES = sorted(path.stem for path in DOCS.glob("*.md"))


def test_every_link_of_the_manual_leads_to_a_page_a_heading_or_a_picture():
    html = {name: pages.page_named(name).html for name in NAMES}
    broken = []
    for name, text in html.items():
        for page, heading in re.findall(r'href="(?:/help/([\w-]+)/|(?=#))#?([^"]*)"', text):
            target = html.get(page or name)
            if target is None or (heading and f'id="{heading}"' not in target):
                broken.append(f"{name}: {page}#{heading}")
        broken += [it for it in re.findall('src="/help/([^"]+)"', text) if not (DOCS / it).exists()]
    assert broken == []


def test_the_contents_name_every_page():
    listed = re.findall(r'href="/help/([\w-]+)/', pages.page_named("README").html)
    assert {*listed, "README"} == set(NAMES)


@pytest.mark.parametrize(
    "path",
    ["/", "/accidents/new/", "/accidents/import/", "/reports/", "/analysis/", "/admin/", "/jobs/"],
)
def test_a_page_leads_to_its_help(path, administrator, client_of):
    client = client_of(administrator)
    [address] = re.findall(r'href="(/help/[^"]+)">Help<', client.get(path, follow=True).text)
    assert client.get(address).status_code == 200


def test_the_clerks_guide_is_in_bangla_with_the_same_sections(clerk, client_of):
    client = client_of(clerk)
    english = client.get("/help/clerks-guide/").context["page"]
    bangla = client.get("/help/clerks-guide/", headers={"accept-language": "bn"}).context["page"]
    assert bangla.language == "bn"
    assert re.findall("<h2|<img", bangla.html) == re.findall("<h2|<img", english.html)
