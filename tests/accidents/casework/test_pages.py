import io

import pytest
import xlsxwriter
from django.contrib.auth.models import Permission
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse

from accidents.casework.models import Compensation
from accidents.models import InvolvedVessel, Person
from accidents.privacy.models import Access
from noupath.accounts.models import Office
from tests.accidents.casework.cases import add, body, toll, word_document
from tests.factories import make_accepted, make_user
from tests.markup import parse
from tests.world import pages_of, png


def url(name, accident, *rest):
    return reverse(name if ":" in name else f"casework:{name}", args=[accident.pk, *rest])


def opened(client, address):
    """Open a form. The result sends it with some answers changed."""
    page = parse(client.get(address))
    form = page.all("main")[0].all("form")[0]
    shown = {
        box.attributes["name"]: box.attributes.get("value", "")
        for box in form.all("input")
        if box.attributes["type"] in ("hidden", "text") or "checked" in box.attributes
    }
    for select in form.all("select"):
        for option in select.all("option"):
            if "selected" in option.attributes:
                shown[select.attributes["name"]] = option.attributes["value"]
    target = form.attributes.get("action") or address
    return lambda **answers: client.post(target, shown | answers, follow=True)


def test_conflicting_figures_stand_side_by_side(fire, clerk, reviewer, client_of):
    client = client_of(clerk)
    for by, dead in [("police", "২৮"), ("fire-service", "about 32"), ("police", "30")]:
        page = opened(client, url("add", fire, "tolls"))(authority=body(by).pk, deaths=dead)
    latest = parse(page).all("table")[0]
    assert [row[1] for row in latest.rows()] == ["30", "about 32"]
    assert len(latest.all("td", of_class="disputed")) == 2
    assert "Take as official" not in page.text

    opened(client_of(reviewer), url("adopt", fire, fire.tolls.get(deaths=32).pk))()
    fire.refresh_from_db()
    assert (fire.deaths, fire.deaths_approximate, fire.missing) == (32, True, 100)


def test_a_reviewer_logs_and_adopts_a_figure_in_one_step(fire, reviewer, client_of):
    send = opened(client_of(reviewer), url("add", fire, "tolls"))
    assert "the list of people has 1" in send(informant="Master", deaths="0", adopt="on").text
    send(informant="Master", deaths="20", adopt="on")
    fire.refresh_from_db()
    assert (fire.deaths, fire.tolls.get().standing) == (20, "official")


def test_bad_input_comes_back_beside_its_field(fire, clerk, client_of):
    send = opened(client_of(clerk), url("add", fire, "inquiries"))
    answers = {"authority": body("biwta").pk, "appointed_on": "25/12/2021", "members": "A. Rob"}
    for wrong, message in [
        ({"reported_on": "1/12/2021"}, "This is before the appointment."),
        ({"days_allowed": "seven or so"}, "seven or so"),
        ({"days_allowed": "7"}, "Say which days count."),
        ({"file": png()}, "not a PDF or a Word document"),
        ({"file": word_document("xl/workbook.xml")}, "not a PDF or a Word document"),
    ]:
        page = parse(send(**answers | wrong))
        assert message in " ".join(e.text for e in page.all("div", "fieldset", of_class="invalid"))
        assert "A. Rob" in page.text
    assert not fire.inquiries.exists()


def test_an_inquiry_takes_the_bodys_usual_time_and_a_word_report(fire, clerk, client_of):
    client, officer = client_of(clerk), body("upazila-nirbahi-officer")
    send = opened(client, url("add", fire, "inquiries"))
    page = send(authority=officer.pk, appointed_on="24/12/2021", file=word_document())
    assert "Deadline 31 December 2021" in parse(page).text
    assert "Overdue" in page.text
    download = client.get(url("filing:attachment", fire, fire.inquiries.get().document_id))
    assert download["Content-Disposition"] == 'attachment; filename="findings.docx"'


def test_two_clerks_who_change_one_entry_are_shown_the_conflict(case, clerk, reviewer, client_of):
    address = url("entry", case, "compensation", case.compensations.get().pk)
    first, second = opened(client_of(clerk), address), opened(client_of(reviewer), address)
    first(paid_tk="1,20,000")
    assert second(paid_tk="130000").status_code == 409
    assert case.compensations.get().paid_tk == 120_000


def test_a_spreadsheet_of_people_sent_twice_adds_them_once(fire, clerk, client_of):
    data, rows = io.BytesIO(), [("SL", "Name", "Age", "Body no"), (1, "Jalil", 30, 7)]
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([*rows, (2, "Unknown", None, 8)]):
            sheet.write_row(number, 0, row)
    for told in ("People added: 2.", "Listed already: 2."):
        send = opened(client_of(clerk), url("add-people", fire))
        assert told in send(file=ContentFile(data.getvalue(), "list.xlsx"), outcome="dead").text
    added = fire.people.exclude(body_number="").values_list("name", "age", "body_number")
    assert list(added) == [("Jalil", 30, "7"), ("", None, "8")]


def test_a_clerks_list_cannot_move_the_totals_of_an_accepted_report(fire, clerk, client_of):
    send = opened(client_of(clerk), url("add-people", fire))
    page = send(columns="Name\tStatus\nরহিমা বেগম\tdead", changes_outcomes="on")
    assert "Only a reviewer can change the totals" in page.text
    assert fire.people.filter(outcome="missing").exists()


def test_every_victim_is_awarded_once_and_a_second_payment_is_pointed_out(fire, clerk, client_of):
    client, terms = client_of(clerk), {"authority": body("trust-fund").pk, "purpose": "death"}
    opened(client, url("award", fire))(**terms)
    assert "Nobody on the list" in opened(client, url("award", fire))(**terms).text
    entry = fire.compensations.get()
    assert entry.due_tk == 150_000
    page = opened(client, url("add", fire, "compensation"))(person=entry.person_id, **terms)
    assert "double payment" in parse(page).all("table")[0].text


def test_a_case_is_closed_only_as_the_reviewer_saw_it(fire, clerk, reviewer, client_of):
    client = client_of(reviewer)
    send = opened(client, url("close", fire))
    add(fire, clerk, toll(deaths=40))
    assert "was changed after you opened" in send(reason="Over").text
    assert "People still missing: 100" in opened(client, url("close", fire))(reason="Over").text
    assert client_of(clerk).get(url("add", fire, "tolls")).status_code == 403
    assert "Close the case" in opened(client, url("reopen", fire))(reason="Found").text


def test_the_search_crosses_offices_and_logs_no_name(fire, client_of):
    helper = make_user("clerk", "desk", office=Office.objects.create(name="Barguna"))
    address = reverse("casework:search")
    assert client_of(helper).post(address, {"q": "Rohima"}).status_code == 403
    helper.user_permissions.add(Permission.objects.get(codename="search_people"))

    [row] = parse(client_of(helper).post(address, {"q": "Rohima Begum"})).all("table")[0].rows()

    assert row[:2] == ["রহিমা বেগম", "Missing"]
    assert list(Access.objects.values_list("user", "kind", "address")) == [
        (helper.pk, "search", "/accidents/people/")
    ]


def test_an_owners_accidents_are_found_across_vessels(fire, clerk, reviewer, client_of):
    for name, owner in [("Other launch", "হামজালাল শেখ"), ("A stranger's", "Jalal Sheikh")]:
        make_accepted(parts=[InvolvedVessel(name=name, owner_name=owner)])
    address = url("owner", fire, fire.vessels.get().pk)
    owners = [row[2] for row in parse(client_of(reviewer).get(address)).all("table")[0].rows()]
    assert owners == ["Md. Hamjalal Sheikh", "হামজালাল শেখ"]
    assert len(parse(client_of(clerk).get(address)).all("table")[0].rows()) == 1


def test_a_situation_report_is_one_page_names_nobody_and_never_changes(case, reviewer, client_of):
    client, first = client_of(reviewer), url("case-papers:situation", case, 1, "en")
    before = client.get(first).getvalue()
    [text] = pages_of(before)
    assert "Police 24 December 2021 09:00 30 about 80" in text
    assert not [name for name in ("Qadir", "Karim", "Hamjalal") if name in text]

    bodies = ["police", "fire-service", "biwta", "press", "hospital", "ministry", "coast-guard"]
    many = [toll(by, deaths=40, missing=90, missing_at_least=True) for by in [*bodies, "owner"]]
    case.place, case.river = "Far away " * 20, "Long " * 15
    add(case, reviewer, *many, toll("department", deaths=41, standing="official"))
    opened(client, url("case-papers:issue", case))()

    assert client.get(first).getvalue() == before
    for language in ("en", "bn"):
        second = client.get(url("case-papers:situation", case, 2, language))
        assert len(pages_of(second.getvalue())) == 1


def test_the_command_issues_a_situation_report_only_when_there_is_news(fire, clerk, tmp_path):
    def written(*options):
        call_command("situation_report", fire.number, "--out", tmp_path / "s.pdf", *options)
        fire.refresh_from_db()
        return pages_of((tmp_path / "s.pdf").read_bytes())[0]

    assert "Situation report 1" in written()
    written("--language", "bn")
    add(fire, clerk, toll(deaths=30))
    assert "Situation report 2" in written()
    assert "Police" not in written("--number", "1")
    with pytest.raises(CommandError, match="no situation report 9"):
        written("--number", "9")


def test_the_list_of_the_missing_has_next_of_kin_only_on_request(fire, clerk, client_of):
    add(fire, clerk, Person(name="Jalil", outcome="missing", kin_name="Amena"))
    client, address = client_of(clerk), url("case-papers:missing", fire)
    [text] = pages_of(client.get(address).getvalue())
    assert ("Jalil" in text, "Amena" in text, "Karim" in text) == (True, False, False)
    assert "Amena" in pages_of(client.get(f"{address}?kin=1").getvalue())[0]


def test_a_disaster_of_2000_people_takes_no_more_queries_than_one_of_2(reviewer, client_of):
    client, fund, police = client_of(reviewer), body("trust-fund"), toll()

    def queries(date, people, figures):
        launch = InvolvedVessel(name="Test launch", owner_name="Owner")
        listed = [Person(name=f"Person {n}", outcome="dead", aboard=launch) for n in range(people)]
        paid = [Compensation(person=p, authority=fund, purpose="death", due_tk=1) for p in listed]
        given = {"authority": police.authority, "given_on": police.given_on}
        log = [type(police)(deaths=n, **given) for n in range(figures)]
        accident = make_accepted(date=date, parts=[launch, *listed, *log, *paid])
        pages = [url(name, accident) for name in ("case", "tolls", "people", "compensation")]
        pages += [url(name, accident) for name in ("close", "add-people", "accidents:detail")]
        pages += [url("case-papers:issue", accident)]
        pages += [url("add", accident, "compensation"), url("api:accident", accident)]
        counts = {}
        for page in pages:
            with CaptureQueriesContext(connection) as made:
                assert client.get(page).status_code == 200
            counts[resolve(page).view_name] = len(made)
        return counts

    small, big = queries("2020-06-29", 2, 2), queries("2021-12-24", 2000, 200)
    assert {page: (small[page], n) for page, n in big.items() if n > small[page]} == {}
