"""The expected places, here and in places.csv, are model-labelled."""

import csv
import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.utils.text import slugify

from accidents.models import River, Upazila
from accidents.places.gazetteer import current_gazetteer
from accidents.places.models import LocalName, Stretch
from accidents.places.positions import upazila_at
from accidents.places.reading import Locator, locate
from accidents.places.routes import RouteReader
from accidents.places.suggestions import suggest
from accidents.places.weighing import weigh
from noupath.bundled import read_table

pytestmark = pytest.mark.django_db

#: text | district | upazila | river
TEXTS = """
Meghna river near Monpura, Bhola | bhola | Monpura | meghna
MEGHNA RIVER NEAR HIZLA, BARISAL. | barishal | Hijla | meghna
Dist. Bhola P.S. Tajumuddin | bhola | Tazumuddin |
Upazila-Bauphal, Dist-Patuakhali | patuakhali | Bauphal |
ভোলার তজুমদ্দিনে মেঘনা নদীতে | bhola | Tazumuddin | meghna
শরীয়তপুরের নড়িয়ায় পদ্মায় | shariatpur | Naria | padma
পাটুরিয়াঘাটে | manikganj | Shibalay |
চাঁদপুর সদর উপজেলার মেঘনায় | chandpur | Chandpur Sadar | meghna
নারায়ণগঞ্জ বন্দরে | narayanganj | |
নারায়ণগঞ্জের বন্দর উপজেলায় শীতলক্ষ্যায় | narayanganj | Bandar | shitalakshya
সন্ধ্যায় বরিশালে | barishal | |
পঞ্চগড়ের তেঁতুলিয়ায় মহানন্দা নদীতে | panchagarh | Tentulia | mahananda
ময়মনসিংহে ব্রহ্মপুত্র নদে | mymensingh | | old-brahmaputra
Brahmaputra at Chilmari | kurigram | Chilmari | brahmaputra
Sadarghat | | |
Buriganga at Sadarghat | dhaka | Dhaka South City Corporation | buriganga
Sadarghat, Ctg | chattogram | Chattogram City Corporation |
Meghna river, Mohanpur | chandpur | Matlab Uttar | meghna
Mohanpur | | |
Kaliganj | | |
Kaliganj, Satkhira | satkhira | Kaliganj |
Kaliganj, Dhaka | | |
Sherpur | | |
Faridpur | faridpur | |
Faridpur, Pabna | pabna | Faridpur |
Bhola, Barisal | bhola | |
Mongla, Khulna | bagerhat | Mongla |
Barisal division | | |
Bakerganj | barishal | Bakerganj |
Meghna, Comilla | cumilla | | meghna
Bhairab | | | bhairab
Meghna at Bhairab | kishoreganj | Bhairab | meghna
Galachipa, Patuakhali | patuakhali | Galachipa |
Feni river | | | feni
Kirtankhola river | | | kirtankhola
Padma-Meghna confluence, Chandpur | chandpur | |
a branch of the Padma, Tongibari | munshiganj | Tongibari |
Jamuna oil jetty, Patenga | chattogram | Chattogram City Corporation |
Karnaphuli river, Majhirghat | | | karnaphuli
Majhirghat, Chittagong | chattogram | |
Char Kishoreganj | | |
Rajapur village, Jhalakathi | jhalokati | |
Chittagong Road | | |
Gazaria, Narayanganj | | |
Meghna near Dhaka | | | meghna
60 km south of Barisal | | |
2 km from Aricha ghat | manikganj | Shibalay |
চাঁদপুর থেকে ৩০ কিলোমিটার দূরে | | |
on the way from Dhaka to Bhola | | |
ঢাকা থেকে বরিশাল যাওয়ার পথে | | |
ঢাকাগামী লঞ্চ, গজারিয়ার কাছে মেঘনায় | munshiganj | Gazaria | meghna
ভোলা থেকে ঢাকা যাওয়ার পথে হাইমচরে | chandpur | Haimchar |
Dhaka-Barisal route, near Hizla | barishal | Hijla |
Barisal-bound launch | | |
bound for Chandpur | | |
Paturia-Daulatdia | | |
between Hizla and Mehendiganj | barishal | |
between Bhola and Lakshmipur | | |
Chandpur or Shariatpur | | |
Chandpur Shariatpur border | | |
alongside MV Bhola | | |
Kaliganj, Nadia, West Bengal | | |
Ganges near Kolkata | | |
Bandar Abbas | | |
Port Alexander | | |
Lake Manapouri | | |
Bodo | | |
Sadar upazila, Bhola | bhola | Bhola Sadar |
Karatoya river at Gobindaganj | gaibandha | Gobindaganj | karatoya
Meghna river near Ghosherhat | | | meghna
Narayangang | narayanganj | |
"""


def found(location):
    district, upazila, river = location.district, location.upazila, location.river
    return [
        district.slug if district else "",
        upazila.name if upazila else "",
        river.slug if river else "",
    ]


def test_a_text_gives_what_it_fixes_and_no_more():
    locator = Locator()
    rows = [[cell.strip() for cell in line.split("|")] for line in TEXTS.strip().splitlines()]
    read = {text: found(locator.locate(text)) for text, *_expected in rows}
    assert {text: read[text] for text, *expected in rows if read[text] != expected} == {}


def test_nine_in_ten_clear_texts_are_placed_and_none_wrongly():
    with (Path(__file__).parent / "places.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    locator = Locator()
    for row in rows:
        row["found"] = place = locator.locate(row["text"]).as_json(row["text"])
        assert place["district"] in (None, row["district"]), row
        assert place["upazila"] in (None, row["upazila_pcode"]), row
        assert place["river"] in (None, slugify(row["river"])), row
    clear = [row["found"]["certain"] for row in rows if row["ambiguous"] == "no"]
    assert sum(clear) >= 0.9 * len(clear)


def test_no_listed_place_is_put_in_another_district_than_the_one_named_with_it():
    locator = Locator()
    upazilas = list(Upazila.objects.select_related("district"))
    texts = {f"{u.name} upazila, {u.district.name}": u for u in upazilas}
    texts |= {f"{u.district.name_bn} জেলার {u.name_bn} উপজেলায়": u for u in upazilas}
    read = {text: locator.locate(text) for text in texts}
    assert [t for t, u in texts.items() if read[t].district not in (None, u.district)] == []
    assert [t for t, u in texts.items() if read[t].upazila not in (None, u)] == []
    assert sum(read[t].upazila == u for t, u in texts.items()) > 0.98 * len(texts)


def test_a_name_in_doubt_gives_its_candidates():
    assert {c.district.slug for c in locate("Lohagara upazila").candidates} == {
        "chattogram",
        "narail",
    }


def test_foreign_registers_get_no_bangladeshi_place(samples):
    locator = Locator()
    for name, column in [("maritime_nz", "Event Location"), ("helcom_baltic", "Location")]:
        with (samples / f"registers/{name}.csv").open(
            encoding="utf-8-sig", errors="replace"
        ) as file:
            texts = {row[column] for row in csv.DictReader(file)}
        assert {locator.locate(text) for text in texts} == {locator.locate("")}


def test_a_position_gives_its_upazila():
    rows = read_table("gazetteer/upazilas.csv")
    right = sum(upazila_at(float(r["lat"]), float(r["lon"])) == r["pcode"] for r in rows)
    assert right > 0.97 * len(rows)  # a crescent's centre may lie outside it


def test_a_position_that_the_words_contradict_is_only_proposed():
    location = Locator().locate("Monpura", latitude=23.24, longitude=90.68)
    assert not location.certain
    assert [c.district.slug for c in location.candidates] == ["chandpur", "bhola"]


def test_a_position_abroad_outweighs_a_name():
    assert not Locator().locate("Bhola", latitude=-41.3, longitude=174.8).certain


def test_names_added_in_the_admin_are_read_at_once():
    assert not locate("Ghosher Khal").certain
    hijla = Upazila.objects.get(name="Hijla")
    LocalName.objects.create(name="Ghosher Khal", name_bn="ঘোষের খাল", upazila=hijla)
    River.objects.create(slug="machkata", name="Machkata")
    assert found(locate("Machkata river at Ghosher Khal")) == ["barishal", "Hijla", "machkata"]
    assert locate("ঘোষের খালে").upazila == hijla


@pytest.mark.parametrize(
    ("slug", "texts"),
    [
        (
            "dhaka-barishal",
            "Dhaka-Barisal|Barishal to Dhaka|ঢাকা–বরিশাল|বরিশাল থেকে ঢাকা|ঢাকা-বরিশাল নৌপথে"
            "|Dhaka - Barisal via Chandpur|Dhaka-Chandpur-Barisal|Dhaka-Barisal-Dhaka"
            "|Dacca/Barisal route|Barisal Launch Ghat to Dhaka",
        ),
        ("kawrakandi-mawa", "Mawa-Kawrakandi|কাওড়াকান্দি-মাওয়া"),
        ("bhairab-chhatak", "Bhairab-Chhatak|Chatak to Bhairab Bazar"),
        (None, "Dhaka|Wellington-Picton|Dhaka-Nowhere|Hizla, Barisal|Class I|Dhaka-Dhaka"),
    ],
)
def test_the_wordings_of_a_service_are_one_route(slug, texts):
    reader = RouteReader(current_gazetteer())
    slugs = {text: (route := reader.read(text)) and route.slug for text in texts.split("|")}
    assert slugs == dict.fromkeys(slugs, slug)


def test_every_bundled_stretch_is_a_river_in_an_upazila_that_it_passes():
    gazetteer = current_gazetteer()
    pairs = Stretch.objects.filter(is_model_made=True).values_list("river__slug", "upazila__slug")
    assert len(pairs) == len(read_table("gazetteer/stretches.csv"))
    assert all(gazetteer.passes(*pair) for pair in pairs)


def test_suggestions_complete_the_last_name():
    first = suggest("Meghna near Monp")[0]
    assert first["text"] == "Meghna near Monpura, Bhola"
    assert first["upazila"] == Upazila.objects.get(name="Monpura").pk
    assert first["named_river"] == River.objects.get(slug="meghna").pk
    assert suggest("মনপু")[0]["text"] == "মনপুরা, ভোলা"
    assert suggest("Kaligan", district="gazipur")[0]["label"] == "Kaliganj, Gazipur"
    assert suggest("") == []


def test_the_command_and_the_api_answer_alike(tmp_path, api_of, analyst):
    texts = ["Meghna river near Monpura, Bhola", "কচুয়ায়"]
    (file := tmp_path / "places.txt").write_text("\r\n".join(texts), encoding="utf-8-sig")
    call_command("locate", "--json", file=file, stdout=(out := io.StringIO()))
    places = json.loads(out.getvalue())["places"]
    assert places[0] == {
        "text": texts[0],
        "district": "bhola",
        "upazila": "BD10090065",
        "river": "meghna",
        "certain": True,
        "candidates": [],
    }
    assert (places[1]["district"], places[1]["certain"]) == (None, False)
    assert api_of(analyst).get("/api/v1/locate/", {"text": texts}).json() == {"places": places}
    assert api_of(analyst).get("/api/v1/locate/").status_code == 400


def test_the_command_names_a_file_that_it_cannot_read(tmp_path):
    with pytest.raises(CommandError, match="cannot be read"):
        call_command("locate", file=tmp_path / "absent.txt")


@pytest.mark.parametrize(
    ("text", "districts"),
    [
        ("Barisal-Lakhsmipur route", {"barishal", "lakshmipur"}),
        ("On the way from Dhaka to Bhola", {"dhaka", "bhola"}),
    ],
)
def test_a_district_is_not_proposed_with_far_off_unions_of_its_name(text, districts):
    assert {area.district for area in weigh(current_gazetteer(), text).candidates} == districts
