"""Reading a page as its user does: its tables, figures and links."""

from html.parser import HTMLParser


class Element:
    def __init__(self, tag="", attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    @property
    def text(self):
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return " ".join(" ".join(parts).split())

    def all(self, *tags, of_class=None):
        found = []
        for child in (child for child in self.children if isinstance(child, Element)):
            classes = child.attributes.get("class", "").split()
            if child.tag in tags and (of_class is None or of_class in classes):
                found.append(child)
            found += child.all(*tags, of_class=of_class)
        return found

    def rows(self):
        """The text of every cell under the heading row."""
        return [[cell.text for cell in row.all("th", "td")] for row in self.all("tr")[1:]]


class _Parser(HTMLParser):
    EMPTY = {"br", "hr", "img", "input", "link", "meta"}

    def __init__(self):
        super().__init__()
        self.open = [Element()]

    def handle_starttag(self, tag, attributes):
        element = Element(tag, attributes)
        self.open[-1].children.append(element)
        if tag not in self.EMPTY:
            self.open.append(element)

    def handle_endtag(self, tag):
        if tag not in self.EMPTY:
            assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(response):
    assert response.status_code == 200
    parser = _Parser()
    parser.feed(response.content.decode())
    return parser.open[0]
