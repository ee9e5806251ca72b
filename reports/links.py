"""Which of the addresses in blocks may be followed."""


def safe_link(link: str) -> str:
    """The link if it leads to a page, and nothing if it could run a script."""
    return link if link.startswith(("/", "?", "#", "http://", "https://")) else ""
