from accidents.models import District, River, Upazila
from tests.factories import file_draft


def where(accident):
    accident.refresh_from_db()
    return [str(area or "") for area in (accident.district, accident.upazila, accident.named_river)]


def test_an_upazila_and_a_river_can_be_chosen_and_the_district_follows(tab, draft):
    monpura, meghna = Upazila.objects.get(slug="BD10090065"), River.objects.get(slug="meghna")
    page = tab("section", draft, "place")
    assert '<optgroup label="Bhola">' in page.response.text
    page.send(upazila=monpura.pk, named_river=meghna.pk)
    assert where(draft) == ["Bhola", "Monpura", "Meghna"]


def test_an_upazila_of_another_district_is_refused_beside_its_box(tab, draft):
    page = tab("section", draft, "place")
    monpura, dhaka = Upazila.objects.get(slug="BD10090065"), District.objects.get(slug="dhaka")
    page.send(upazila=monpura.pk, district=dhaka.pk)
    assert page.errors == {"upazila": "Monpura is in the district of Bhola."}


def test_words_alone_fill_the_lists_and_a_correction_after_back_fills_them_anew(tab, draft):
    page = tab("section", draft, "place")
    page.send(place="Meghna river near Monpura, Bhola")
    assert where(draft) == ["Bhola", "Monpura", "Meghna"]
    assert "Monpura (derived)" in page.client.get(draft.get_absolute_url()).text
    assert "Derived from the place" in tab("section", draft, "place").response.text
    page.send(place="Meghna river near Haimchar, Chandpur")
    assert where(draft) == ["Chandpur", "Haimchar", "Meghna"]


def test_a_name_that_several_districts_have_is_explained_without_javascript(tab, clerk):
    hint = tab("section", file_draft(clerk, place="Kaliganj"), "place").form["district"].help_text
    assert "Gazipur" in hint
    assert "Satkhira" in hint


def test_a_lower_bound_is_shown_as_one_and_survives_other_changes(tab, draft):
    tab("section", draft, "toll").send(deaths="at least 2", missing="200+")
    page = tab("section", draft, "toll")
    assert "lower bound: at least 2." in page.response.text
    assert "lower bound: more than 200." in page.response.text
    page.send(missing="190")
    draft.refresh_from_db()
    assert (draft.deaths_at_least, draft.missing_at_least) == (True, False)
