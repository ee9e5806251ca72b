"""The one reader of yes and no, for addresses, settings and the API."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

YES = {"1", "true", "on", "yes"}
NO = {"0", "false", "off", "no", ""}


def read_flag(text: str | None, name: str, *, default: bool = False) -> bool:
    """A flag that is absent has its default. A word that is neither yes nor no is refused."""
    if text is None:
        return default
    word = text.strip().lower()
    if word not in YES | NO:
        message = _("“%(name)s” must be yes or no, not “%(text)s”.")
        raise ValidationError(message, code="flag", params={"name": name, "text": text[:40]})
    return word in YES
