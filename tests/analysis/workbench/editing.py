"""The editor as a browser without JavaScript would use it."""

from html.parser import HTMLParser


class _Form(HTMLParser):
    """What a browser would send for the form with the id "editor"."""

    def __init__(self, html):
        super().__init__()
        self.values, self.names, self.buttons = {}, set(), set()
        self._inside, self._select, self._textarea = False, None, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form":
            self._inside = given.get("id") == "editor"
        if not self._inside:
            return
        self.names.add(name)
        if tag == "button":
            self.buttons.add(given.get("value"))
        elif tag == "input" and given.get("type") != "file":
            if given.get("type") != "checkbox" or "checked" in given:
                default = "on" if given.get("type") == "checkbox" else ""
                self.values.setdefault(name, []).append(given.get("value", default))
        elif tag == "select":
            self._select, self.values[name] = given, []
        elif tag == "option":
            chosen = self.values[self._select["name"]]
            if "multiple" in self._select:
                chosen += [given["value"]] * ("selected" in given)
            elif "selected" in given or not chosen:
                chosen[:] = [given["value"]]
        elif tag == "textarea":
            self._textarea, self.values[name] = name, [""]

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea] = [data.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self._textarea = None
        self._inside &= tag != "form"


class Editor:
    def __init__(self, client, url):
        self.client, self.url = client, url
        self._show(client.get(url))

    def _show(self, response):
        self.response, self.text = response, response.content.decode()
        self.form = _Form(self.text)

    def __getitem__(self, address):
        return self.form.values[f"v:{address}"][-1]

    def __setitem__(self, address, text):
        self.set(f"v:{address}", text)

    def set(self, name, value):
        assert name in self.form.names, f"the page has no {name}"
        self.form.values[name] = value if isinstance(value, list) else [value]

    def press(self, action):
        assert action in self.form.buttons, f"the page has no button {action}"
        self._show(self.client.post(self.url, self.form.values | {"action": action}))
        return self.response

    @property
    def errors(self):
        summary = self.response.context["summary"] if self.response.context else []
        return {error["address"]: error["message"] for error in summary}
