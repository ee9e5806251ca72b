import pytest
from django.core.exceptions import ValidationError
from django.db import models
from django.test.utils import isolate_apps

from noupath.flags import read_flag
from noupath.privacy import check_text_fields, erasable, undeclared_fields


def test_every_text_field_has_a_privacy_class():
    assert check_text_fields() == []


@isolate_apps("noupath")
def test_a_text_field_without_a_privacy_class_is_refused():
    class Note(models.Model):  # noqa: DJ008
        stated = erasable(models.TextField())
        key = models.SlugField()
        line = models.CharField(max_length=9)
        text = models.TextField()
        cells = models.JSONField()

        class Meta:
            app_label = "noupath"

    assert [error.obj.name for error in undeclared_fields(Note)] == ["line", "text", "cells"]


def test_a_flag_is_yes_or_no_and_nothing_else():
    assert all(read_flag(word, "fiscal") for word in ("1", "true", "on", "Yes"))
    assert not any(read_flag(word, "fiscal") for word in ("0", "false", "off", "no", "", None))
    assert read_flag(None, "fiscal", default=True)
    with pytest.raises(ValidationError, match="“fiscal” must be yes or no, not “maybe”"):
        read_flag("maybe", "fiscal")
