from django.core.management import call_command

from accidents.privacy.models import Access
from tests.factories import make_accepted


def logged():
    return list(Access.objects.order_by("pk").values_list("user__username", "kind", "address"))


def test_only_readers_of_personal_details_are_logged(reviewer, analyst, client_of, api_of):
    url = make_accepted().get_absolute_url()
    for user in (analyst, reviewer):
        client_of(user).get("/accidents/")
        client_of(user).get(url)
        api_of(user).get(f"/api/v1{url}")
    assert logged() == [("reviewer", "view", url), ("reviewer", "view", f"/api/v1{url}")]


def test_the_log_keeps_no_name_that_was_searched_for(administrator, client_of):
    client_of(administrator).get("/admin/accidents/person/?q=Testname&outcome__exact=dead")
    assert logged() == [
        ("administrator", "view", "/admin/accidents/person/?q=-&outcome__exact=dead")
    ]


def test_an_export_by_command_is_logged(db, tmp_path):
    call_command("export_register", format="csv", out=tmp_path / "all.csv")
    assert logged() == [(None, "export", "export_register --format csv")]
