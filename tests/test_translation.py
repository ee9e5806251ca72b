"""The Bangla catalogue against the source. `.ci/messages` lists what a failure is about."""

import os
import re
import shutil
import subprocess
import sys
from gettext import GNUTranslations
from pathlib import Path

import pytest
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils import translation

from accidents.importing.mapping import Mapping
from accidents.importing.reading.headings import Headings
from accidents.importing.reading.targets import targets
from accidents.importing.reading.vocabulary import Vocabularies, in_each_language
from noupath import library_messages

ROOT = Path(__file__).parents[1]
CATALOGUE = Path("noupath/locale/bn/LC_MESSAGES/django")
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[.\d]*[dfgrs]|\{\w*\}|</?\w+")


def compiled(root):
    """Every translation but the header. A message with a plural has the key (singular, form)."""
    with (root / CATALOGUE).with_suffix(".mo").open("rb") as file:
        return {key: text for key, text in GNUTranslations(file)._catalog.items() if key}


def test_the_compiled_catalogue_is_that_of_the_text(program, tmp_path):
    target = (tmp_path / CATALOGUE).with_suffix(".mo")
    target.parent.mkdir(parents=True)
    source = (ROOT / CATALOGUE).with_suffix(".po")
    subprocess.run([program("msgfmt"), "--check", "--output-file", target, source], check=True)
    assert compiled(ROOT) == compiled(tmp_path)


def test_a_translation_keeps_the_placeholders_and_tags_of_its_message():
    # msgfmt checks plurals, but neither tags nor a per cent sign that is no longer doubled.
    singulars = {key: text for key, text in compiled(ROOT).items() if isinstance(key, str)}
    assert len(singulars) > 1000
    for message, text in singulars.items():
        assert set(PLACEHOLDER.findall(text)) == set(PLACEHOLDER.findall(message)), message


@pytest.mark.parametrize("group", ["FORMS", "ACCOUNTS", "ADMIN", "API"])
def test_the_libraries_still_use_the_messages_that_we_translate_for_them(group):
    """Their French is complete, so a message that it lacks has been reworded or dropped."""
    with translation.override("fr"):
        known = translation.trans_real.catalog()._catalog
    messages = getattr(library_messages, group)
    assert [text for text in messages if text not in known and (text, 0) not in known] == []


def test_a_weak_password_is_refused_in_bangla():
    with translation.override("bn"):
        with pytest.raises(ValidationError) as refusal:
            validate_password("123456")
        reasons = refusal.value.messages
    assert len(reasons) == 3  # short, common and all digits
    assert not re.search("[A-Za-z]", "".join(reasons))


def test_a_fields_label_heads_the_same_column_in_both_languages(db):
    meaning = Headings(Mapping(), Vocabularies(Mapping(), [])).target_of
    labels = [in_each_language(target.label) for target in targets().values()]
    assert [(en, bn) for en, bn in labels if meaning(en) != meaning(bn)] == []


def test_every_message_of_the_source_is_translated_and_no_other(program, tmp_path):
    program("xgettext")
    unread = shutil.ignore_patterns("__pycache__", "static")
    for name in (".ci", "noupath", "accidents", "analysis", "reports"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=unread)
    shutil.copy(ROOT / "manage.py", tmp_path)
    settings = {"PYTHON": sys.executable, "NOUPATH_HOME": str(tmp_path / "var")}
    settings["DJANGO_SETTINGS_MODULE"] = "noupath.settings"

    left = subprocess.check_output(
        [tmp_path / ".ci/messages"], env=os.environ | settings, encoding="utf-8"
    )

    assert left == ""
    assert compiled(tmp_path).keys() == compiled(ROOT).keys()
    assert "\n#~" not in (ROOT / CATALOGUE).with_suffix(".po").read_text(encoding="utf-8")
