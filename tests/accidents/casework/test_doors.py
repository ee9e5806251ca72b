"""The case file through the API, a merge, an export, the history, the admin and an erasure."""

import json

import pytest
from django.contrib.auth.models import Group
from django.core.management import call_command
from django.urls import reverse

from accidents import history
from accidents.casework import install
from accidents.casework.models import Compensation, Inquiry
from accidents.duplicates.services import merge, unmerge
from accidents.exporting.formats import FORMATS
from accidents.exporting.records import Export
from accidents.models import Accident, InvolvedVessel, Person
from accidents.parts import CASE_LISTS
from accidents.privacy.erasing import erase
from accidents.privacy.mentions import find_mentions
from accidents.report import Report
from accidents.sections import IN_CASE_FILE
from noupath.models import Installed
from tests.accidents.casework.cases import FILLED, accepted_fire, add, fill_case_file, sizes


def address(accident):
    return reverse("api:accident", args=[accident.pk])


@pytest.mark.parametrize("client", ["echoes everything", "knows 0.1.0", "drops the ids too"])
def test_a_whole_report_sent_back_keeps_the_case_file(case, reviewer, api_of, client):
    api = api_of(reviewer)
    report = api.get(address(case)).json()
    if client != "echoes everything":
        unknown = {*CASE_LISTS, *IN_CASE_FILE[Person], *IN_CASE_FILE[InvolvedVessel]}
        unknown |= {"id"} if client == "drops the ids too" else set()
        report = {key: value for key, value in report.items() if key not in unknown}
        for name in ("people", "recommendations"):
            report[name] = [{k: row[k] for k in row.keys() - unknown} for row in report[name]]

    response = api.patch(address(case), report | {"place": "Elsewhere", "reason": "Corrected"})

    assert response.status_code == 200, response.json()
    assert sizes(case) == FILLED
    victim = case.compensations.get().person
    assert (victim.name, victim.age, victim.kin_name) == ("Abdul Karim", 41, "Salma Khatun")
    assert case.answers.get().recommendation == case.recommendations.get()


def test_the_api_takes_a_clerks_entries_after_acceptance_and_names_bad_ones(fire, clerk, api_of):
    api, entry = api_of(clerk), {"authority": "trust-fund", "purpose": "death", "due_tk": 5}

    def send(**lists):
        return api.patch(address(fire), {"version": 3, **lists})

    assert "compensations.0.person" in send(compensations=[entry | {"person": 0}]).content.decode()
    assert "inquiries.0.authority" in send(inquiries=[{"appointed_on": "2022-01-01"}]).text
    assert "inquiries.0.appointed_on" in send(inquiries=[{"authority": "biwta"}]).text
    assert "extensions.0.inquiry" in send(extensions=[{"until": "2022-01-01"}]).text
    official = {"given_on": "2021-12-25", "deaths": 40, "standing": "official"}
    assert send(tolls=[official]).status_code == 403
    assert send(closures=[{"closed_on": "2022-01-01"}]).status_code == 403
    assert send(compensations=[entry | {"person": fire.people.first().pk}]).status_code == 200
    assert fire.compensations.get().due_tk == 5


def test_an_analyst_gets_no_case_file(case, analyst, api_of):
    assert not api_of(analyst).get(address(case)).json().keys() & CASE_LISTS.keys()


def test_a_merge_takes_the_case_file_and_undoing_it_gives_it_back(case, clerk, reviewer):
    kept = accepted_fire(clerk, reviewer, parts=[], deaths=0, missing=0)  # no room for the victim
    merge(case, into=kept, by=reviewer, reason="Same fire")

    assert sizes(kept) == FILLED | {"situation_reports": 0}
    assert kept.compensations.get().person == kept.people.get(name="Abdul Karim")
    assert kept.extensions.get().inquiry == kept.inquiries.get()
    assert kept.inquiries.get().document.file.read() == case.inquiries.get().document.file.read()
    assert kept.deaths == 0

    unmerge(case, by=reviewer, reason="Two fires")
    assert Report.load(Accident.objects.get(pk=kept.pk)).parts == []
    assert sizes(case) == FILLED


def test_a_merge_keeps_once_what_both_records_have(case, clerk, reviewer):
    kept = fill_case_file(accepted_fire(clerk, reviewer), clerk)
    merge(case, into=kept, by=reviewer, reason="Same fire")
    assert (sizes(kept), kept.attachments.count()) == (FILLED, 1)


def test_a_json_export_is_imported_whole_and_then_updated(case, tmp_path, capsys):
    export = Export(Accident.objects.filter(pk=case.pk), personal=True)
    document = json.loads(b"".join(FORMATS["json"].write(export)))
    [record] = document["accidents"]
    record.update(number="", source="elsewhere", source_ref="7")
    document["sources"] = []

    def imported():
        (path := tmp_path / "export.json").write_text(json.dumps(document))
        call_command("import_register", path, "--source", "elsewhere", "--json")
        result = json.loads(capsys.readouterr().out)
        return result["created"], result["updated"], result["unchanged"]

    assert imported() == (1, 0, 0)
    copy = Accident.objects.get(source__slug="elsewhere")
    assert sizes(copy) == FILLED
    assert copy.inquiries.get().document.filename == "findings.docx"
    assert copy.situation_reports.get().wording == case.situation_reports.get().wording
    assert imported() == (0, 0, 1)

    record["people"][0]["age"], record["inquiries"][0]["order_number"] = 42, "9"
    assert imported() == (0, 1, 0)
    record["compensations"][0]["paid_tk"] = 150_000
    assert imported() == (0, 1, 0)
    paid = copy.compensations.get()
    assert (paid.paid_tk, paid.person.age, paid.person.accident) == (150_000, 42, copy)
    assert copy.extensions.get().inquiry.order_number == "9"
    assert sizes(copy) == FILLED


def test_the_history_tells_of_each_entry(case):
    subjects = [row.subject for row in history.entries(case, personal=True)[1].rows]
    assert "Compensation: Abdul Karim: Marine disaster trust fund" in subjects
    assert not history.report_at(case, 3).of(Inquiry)
    assert len(history.report_at(case, 4).of(Inquiry)) == 1


def test_the_admin_corrects_an_entry_through_the_services(case, administrator, client_of):
    entry, client = case.compensations.get(), client_of(administrator)
    page = reverse("admin:casework_compensation_change", args=[entry.pk])
    answers = {"person": entry.person_id, "authority": entry.authority_id, "purpose": "death"}
    answers |= {"paid_tk": 7, "read_version": case.version}
    assert client.post(page, answers).status_code == 302
    assert case.revisions.last().by == administrator
    assert "You have changed this report" in client.post(page, answers | {"paid_tk": 8}).text
    assert case.compensations.get().paid_tk == 7


def test_erasure_reaches_the_case_file_and_its_history(case, administrator):
    for name in ("Salma Khatun", "Abdul Karim"):
        erase(find_mentions(name), by=administrator, reason="Asked")
    stored = [
        *Compensation.history.values(),
        *Inquiry.history.values(),
        *Person.history.values(),
        *case.inquiries.values(),
    ]
    assert "Salma" not in str(stored)
    assert "Karim" not in str(stored)
    assert case.compensations.get().paid_tk == 100_000


def test_an_upgrade_gives_reviewers_the_search_once(db):
    reviewers = Group.objects.get(name="reviewer")
    search = reviewers.permissions.get(codename="search_people")
    reviewers.permissions.remove(search)
    install.install()
    assert search not in reviewers.permissions.all()  # an administrator took it away
    Installed.objects.filter(key__contains="search_people").delete()
    install.install()
    assert search in reviewers.permissions.all()


@pytest.mark.parametrize("name", ["Nurul Haque", "Riaz Sikder", "Salma Khatun", "Qadir"])
def test_erasure_reaches_members_the_accused_kin_payees_and_informants(case, administrator, name):
    inquiry, proceeding = case.inquiries.get(), case.proceedings.get()
    inquiry.members, proceeding.against = "Nurul Haque (head)\nTofail Islam", "Riaz Sikder"
    add(case, administrator, inquiry, proceeding)

    def stored():
        models = [Person, *CASE_LISTS.values()]
        return str([[*model.objects.values(), *model.history.values()] for model in models])

    assert name in stored()
    erase(find_mentions(name), by=administrator, reason="Asked")
    assert name not in stored()
    assert "Tofail Islam" in stored()


def test_the_api_closes_and_reopens_a_case_by_the_rules_of_the_pages(case, reviewer, api_of):
    api, closures = api_of(reviewer), [{"closed_on": "2022-05-01"}]

    def send(**change):
        case.refresh_from_db()
        return api.patch(address(case), change | {"version": case.version})

    assert "still open" in send(closures=closures).text
    assert send(closures=closures, place="Ghat", reason="Over").status_code == 400
    closed = send(closures=closures, reason="Over").json()
    assert "People still missing: 100" in closed["closures"][0]["left_open"]
    assert "is closed" in send(proceedings=[], place="Ghat", reason="Tidy").text
    assert send(**closed | {"deaths": 17, "reason": "Corrected"}).status_code == 200
    assert "Give a reason" in send(closures=[]).text
    assert send(closures=[], reason="A body was found.").status_code == 200
    assert sizes(case) == FILLED
