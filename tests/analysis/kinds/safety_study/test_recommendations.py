"""A recommendation can be put right until an edition holds it."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from analysis.kinds.safety_study import recommending
from analysis.models import StudyRecommendation
from analysis.workbench.running import run_model
from analysis.workbench.services import copy_model, save_version, set_archived
from reports.publishing.models import Edition
from tests.analysis.kinds.safety_study.studies import make_study
from tests.analysis.kinds.safety_study.test_study_pages import in_report
from tests.world import text_of

pytestmark = pytest.mark.django_db
WORDING = {"text": "Fit radar.", "addressee": "Owners", "first_year": 2021}


@pytest.fixture
def study():
    return make_study({}, ("risks.*.deaths", 10))


@pytest.fixture
def entry(study):
    return recommending.recommend(run_model(study), "Option 1", by=None, **WORDING)


@pytest.fixture
def send(entry, study, analyst, client_of):
    client = client_of(analyst)
    address = reverse("analysis:safety-study:recommendation", args=[study.slug, entry.pk])

    def post(**given):
        shown = client.get(address).context["form"].checksum
        return client.post(address, {**WORDING, "shown": shown, **given}, follow=True)

    return post


def publish(by, year, query=""):
    query = f"from={year}&to={year}{query}"
    return Edition.objects.create(
        query=query, storage_name=query, language="en", number=1, checksums={}, made_by=by
    )


def test_it_is_corrected_moved_and_removed(study, send):
    assert "in the report on 2022" in text_of(send(text="Fit AIS.", first_year=2022))
    assert (in_report(2021), in_report(2022)) == ([], ["Fit AIS."])
    assert "changed while you were working" in text_of(send(shown="older"))
    save_version(study, study.current.inputs | {"decision": {"threshold": 1}}, by=None, version=1)
    assert "have changed since" in in_report(2022)[0]
    send(move_to=run_model(study).pk)
    assert in_report(2021) == ["Fit radar."]
    send(remove="")
    assert not StudyRecommendation.objects.exists()


def test_only_an_edition_that_holds_it_fixes_it(entry, send, administrator):
    publish(administrator, 2020)
    publish(administrator, 2021, "&type=fire")
    send(first_year=2020)
    assert in_report(2020) == ["Fit radar."]
    assert recommending.edition_of(StudyRecommendation.objects.get()) is None
    publish(administrator, 2022)
    for status in ("declined", "open"):
        recommending.set_status(entry, status)
        for change in ({"text": "Other words."}, {"remove": ""}):
            assert "published in 2022, edition 1" in text_of(send(**change))
    assert in_report(2022) == ["Fit radar."]


def test_it_is_not_listed_twice(study, entry):
    inputs = study.current.inputs
    inputs["options"][0]["name"] = "Radar"
    save_version(study, inputs, by=None, version=1)
    run, reworded = run_model(study), WORDING | {"text": "Radar for all."}
    copy = run_model(copy_model(study.current, by=None))
    for source, wording in ((run, reworded), (copy, WORDING)):
        with pytest.raises(ValidationError, match="in the report already"):
            recommending.recommend(source, "Radar", by=None, **wording)
    recommending.set_status(entry, "declined")
    recommending.recommend(run, "Radar", by=None, **reworded)
    with pytest.raises(ValidationError, match="in the report already"):
        recommending.set_status(entry, "open")


def test_it_leaves_the_report_with_its_study(study, entry):
    set_archived(study, True)
    assert in_report(2021) == []
    set_archived(study, False)
    assert in_report(2021) == ["Fit radar."]


def test_the_year_offered_is_the_one_that_the_reports_form_offers(study, analyst, client_of):
    run_model(study)
    client, last_year = client_of(analyst), timezone.localdate().year - 1
    address = reverse("analysis:safety-study:recommendations", args=[study.slug])
    assert f'value="{last_year}"' in client.get("/reports/").content.decode()
    assert client.get(address).context["form"].initial["first_year"] == last_year
    publish(analyst, last_year)
    assert client.get(address).context["form"].initial["first_year"] == last_year + 1
