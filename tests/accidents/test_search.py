import pytest

from accidents import search
from accidents.models import Accident, InvolvedVessel
from accidents.text import search_key
from noupath.bundled import read_table
from tests.factories import make_accepted

SAME_NAME = """
Meghna=মেঘনা Padma=পদ্মা Buriganga=বুড়িগঙ্গা Shitalakkhya=শীতলক্ষ্যা Dhaleswari=ধলেশ্বরী
Jamuna=যমুনা Karnaphuli=কর্ণফুলী Pashur=পশুর Kirtankhola=কীর্তনখোলা Titas=তিতাস Mitali=মিতালী
Avijan=অভিযান Sadarghat=সদরঘাট Mawa=মাওয়া Kathalbari=কাঁঠালবাড়ী Salahuddin=সালাউদ্দিন
Pasur=Pashur Gazaria=Gajaria Sitalakhya=Shitalakshya Louhajang=Lauhajang
""".split()  # noqa: SIM905


def keys(word):
    return search.sound_keys(search_key(word).replace(" ", ""))


def found(query):
    accidents = Accident.objects.filter(search.matching(query), source__slug="department")
    return sorted(accidents.values_list("place", flat=True))


@pytest.mark.parametrize("pair", SAME_NAME)
def test_two_spellings_of_one_name_sound_alike(pair):
    first, second = pair.split("=")
    assert keys(first) & keys(second)


def test_each_district_sounds_like_its_bangla_name_and_no_other():
    districts = read_table("districts.csv")
    for district in districts:
        alike = [d["name"] for d in districts if keys(d["name"]) & keys(district["name_bn"])]
        assert alike == [district["name"]]


def test_a_query_finds_a_record_written_in_the_other_script(db):
    make_accepted(place="A", river="Meghna", parts=[InvolvedVessel(name="MV Mitali-7")])
    make_accepted(place="B", river="মেঘনা", parts=[InvolvedVessel(name="এম.ভি. মিতালী-১৭")])
    make_accepted(place="C", river="Padma")
    assert found("মেঘনা") == found("meghna river") == found("M.V. Mitali") == ["A", "B"]
    assert found("এমভি মিতালী ৭") == ["A"]
    assert found("mitali17") == ["B"]
    assert found("pad") == found("PAD") == ["C"]
    assert found("padma mitali") == []


@pytest.mark.parametrize("query", ["0", "d0r", "sdr"])
def test_a_query_does_not_match_a_piece_of_a_sound_key(db, query):
    make_accepted(place="Sadarghat")
    assert found(query) == []


@pytest.mark.parametrize("query", [*"%_\\*?[~#", "/.", "[a-z]", "sa_arghat", "\0", "' OR 1=1 --"])
def test_signs_in_a_query_are_no_wildcards(db, query):
    make_accepted(place="Sadarghat")
    assert found(query) == []
