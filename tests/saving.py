import re


def ticket_of(page):
    """The hidden field by which `noupath.saving` knows one opening of a page."""
    return {"opened_by": re.search('name="opened_by" value="([^"]+)"', page.text)[1]}
