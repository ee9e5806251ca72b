"""A form as a browser tab holds it: opened at one moment, and sent at another."""

from django.contrib.messages import get_messages
from django.urls import reverse


class Tab:
    def __init__(self, client, name, *args):
        self.client = client
        self.url = reverse(f"filing:{name}", args=[getattr(arg, "pk", arg) for arg in args])
        self.reload()

    def reload(self):
        self._read(self.client.get(self.url))
        assert self.response.status_code == 200

    def send(self, **answers):
        """Post the page with these answers typed over it. A redirect leaves the tab as it was."""
        sent = {k: v for k, v in (self.answers | answers).items() if v not in (None, False)}
        self._read(self.client.post(self.url, sent))
        return self.response

    @property
    def errors(self):
        return {name: " ".join(texts) for name, texts in self.form.errors.items()}

    @property
    def messages(self):
        return [str(message) for message in get_messages(self.response.wsgi_request)]

    def _read(self, response):
        self.response = response
        if response.context and "opened_by" in response.context:
            self.form = response.context["form"]
            self.answers = {
                field.name: field.value() for field in self.form if field.name != "file"
            }
            self.answers["opened_by"] = response.context["opened_by"]
            self.answers["csrfmiddlewaretoken"] = str(response.context["csrf_token"])
