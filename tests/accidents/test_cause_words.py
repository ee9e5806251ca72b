import re

import pytest

from accidents.cause_words import CauseReader
from accidents.install.causes import install_cause_words
from accidents.models import Cause
from noupath.models import Installed

SAID = {
    "Nor'wester and overloading": ["CSW", "OVL"],
    "Electric short circuit": ["ELSC"],
    "The launch was overloaded. Life jackets were insufficient.": ["OVL", "LJLB"],
    "Failure of the engine during a storm": ["MEF", "CSW"],
    "A sand carrier without lights in fog": ["INLO", "PV"],
    "The master had no valid licence": ["UNLM"],
    "ঘন কুয়াশার কারণে ডুবোচরে আটকে যায়": ["PV", "SHCH"],
    "কালবৈশাখী ঝড়ে অতিরিক্ত যাত্রীর চাপে ডুবে যায়": ["CSW", "OVL"],
    "লঞ্চে পর্যাপ্ত লাইফ জ্যাকেট ছিল না": ["LJLB"],
    "There was no fog and the boat was not overloaded": [],
    "কুয়াশা ছিল না": [],
    "Everybody wore life jackets. A window broke.": [],
    "Collision": [],
    "Fire": [],
    "Sinking": [],
    "": [],
}


def test_causes_are_proposed_from_everyday_words_unless_these_are_denied(db):
    reader = CauseReader()
    assert {text: [p.cause.code for p in reader.propose(text)] for text in SAID} == SAID


def test_a_proposal_quotes_its_clause(db):
    (proposal,) = CauseReader().propose("It left at six. It met dense fog, near Chandpur.")
    assert proposal.words == "It met dense fog"


@pytest.mark.parametrize("letters", ["[a-z]", "[ক-হ]"])
def test_every_cause_has_everyday_words_in_both_languages(db, letters):
    assert not [c.code for c in Cause.objects.all() if not re.search(letters, c.everyday_words)]


def test_an_upgraded_register_gets_the_words_and_keeps_its_edits(db):
    Installed.objects.filter(key__startswith="cause-words").delete()
    Cause.objects.update(everyday_words="", usual_for=[])
    Cause.objects.filter(code="PV").update(name="Our own name")
    Cause.objects.filter(code="OS").update(everyday_words="our own words")
    Cause.objects.filter(code="DPF").delete()
    install_cause_words()
    fog = Cause.objects.get(code="PV")
    assert (fog.name, "fog" in fog.everyday_words) == ("Our own name", True)
    assert Cause.objects.get(code="OS").everyday_words == "our own words"
    assert not Cause.objects.filter(code="DPF").exists()

    Cause.objects.update(everyday_words="")
    install_cause_words()
    assert Cause.objects.get(code="PV").everyday_words == ""
