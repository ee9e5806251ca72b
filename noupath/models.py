from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from noupath.privacy import public


def in_language(name: str, name_bn: str) -> str:
    return name_bn if name_bn and get_language() == "bn" else name


class Named(models.Model):
    """Something with a name in both languages."""

    name = public(models.CharField(_("name"), max_length=200))
    name_bn = public(models.CharField(_("name in Bangla"), max_length=200, blank=True))

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return in_language(self.name, self.name_bn)


class Installed(models.Model):
    """A piece of bundled data that was loaded once, and is the users' to edit or delete since."""

    key = public(models.CharField(max_length=250, primary_key=True))

    def __str__(self) -> str:
        return self.key
