"""Remake the screenshots in docs/images/: `python -m docs.pictures [NAME]...`.

It needs the test tools and Chromium, and works in a throw-away installation with made-up reports.
To add a picture, add a function under `@picture` that leaves the page as it should be shown. The
file is named after the function.
"""

import base64
import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import django
from PIL import Image
from playwright.sync_api import Page, sync_playwright
from waitress import create_server

IMAGES = Path(__file__).parent / "images"
REPORT_PAGES = {"en": [1, 3, 7], "bn": [3, 5, 9]}


@dataclass(frozen=True)
class Picture:
    arrange: Callable
    role: str
    width: int
    height: int


PICTURES: dict[str, Picture] = {}


def picture(role="clerk", width=900, height=700):
    """The function gets a page signed in with this role, and that page's user."""

    def register(arrange):
        PICTURES[arrange.__name__.replace("_", "-")] = Picture(arrange, role, width, height)
        return arrange

    return register


def example_report(by, date, **fields):
    """A draft. Give each its own date, or they will be proposed as duplicates."""
    from accidents.models import InvolvedVessel, VesselType
    from tests.factories import file_draft

    types = VesselType.objects.in_bulk(field_name="slug")
    vessels = [
        InvolvedVessel(name=f"Example {slug}", vessel_type=types[slug], operation="underway")
        for slug in ("launch", "barge")
    ]
    fields = {"place": "Example ghat", "district": "chandpur", "waters": "inland"} | fields
    return file_draft(by, date=date, parts=vessels, **fields)


@picture(width=1000, height=950)
def first_notice(page: Page, clerk):
    page.goto("/accidents/new/")
    page.fill("[name=date]", "14/01/2025")
    page.fill("[name=place]", "Example ghat")
    page.check("[name=type][value=collision]")
    page.locator(":focus").blur()


@picture(width=390, height=520)
def outbox(page: Page, clerk):
    first_notice(page, clerk)
    page.context.set_offline(True)
    page.click("#save")
    page.wait_for_selector("#outbox li")
    page.locator(":focus").blur()
    page.evaluate("scrollTo(0, 0)")


@picture(role="reviewer", width=1000, height=560)
def today(page: Page, reviewer):
    from accidents import services

    example_report(reviewer, "2025-06-14", deaths=16, missing=100, missing_approximate=True)
    report = example_report(reviewer, "2025-05-02", deaths=0, missing=0, injured=2)
    services.submit_report(report, by=reviewer, version=1)
    page.goto("/today/")


@picture(role="reviewer", width=760, height=800)
def toll_log(page: Page, reviewer):
    from tests.accidents.casework.cases import add, toll

    report = example_report(reviewer, "2021-12-23", deaths=16)
    add(report, reviewer, toll("police", "09:00", deaths=30, missing=80, standing="official"))
    add(report, reviewer, toll("fire-service", "09:30", deaths=32, missing=80, rescued=200))
    page.goto(f"/accidents/{report.pk}/case/tolls/")


@picture(role="reviewer", width=760, height=860)
def case_file(page: Page, reviewer):
    from accidents.casework.models import Inquiry
    from tests.accidents.casework.cases import add, body, day

    report = example_report(reviewer, "2022-03-20", deaths=6, missing=2)
    terms = {"appointed_on": day("2022-03-21"), "days_allowed": 7, "day_kind": "working"}
    add(report, reviewer, Inquiry(authority=body("ministry"), **terms))
    page.goto(f"/accidents/{report.pk}/case/")


@picture(width=720, height=820)
def task_list(page: Page, clerk):
    report = example_report(clerk, "2025-01-14", deaths=2, missing=0, narrative="An example.")
    page.goto(f"/accidents/{report.pk}/edit/")


@picture(width=720, height=760)
def causes(page: Page, clerk):
    report = example_report(clerk, "2025-02-14", causes={"OS": 0.6, "ILO": 0.4})
    page.goto(f"/accidents/{report.pk}/edit/causes/")
    page.fill("[name=q]", "fog")


@picture(width=720, height=735)
def conflict(page: Page, clerk):
    from accidents import services

    report = example_report(clerk, "2025-03-14")
    page.goto(f"/accidents/{report.pk}/edit/toll/")
    report.deaths, report.injured = 3, 10
    services.update_report(report, by=user_with("reviewer"), version=1)
    page.fill("[name=deaths]", "2")
    page.click("#save")
    page.locator(".conflict").blur()


@picture("reviewer", width=1000, height=680)
def review(page: Page, reviewer):
    from accidents import services

    clerk = user_with("clerk")
    report = example_report(clerk, "2025-04-14", deaths=2, causes=["PV"], narrative="An example.")
    services.submit_report(report, by=clerk, version=1)
    page.goto(f"/accidents/{report.pk}/review/")


@picture("analyst", width=1200, height=1130)
def dashboard(page: Page, analyst):
    page.goto("/")


@picture("analyst", width=1200, height=1130)
def yearly_report(page: Page, analyst):
    """Six pages of the report for 2021, side by side. It needs pdftoppm."""
    from django.core.management import call_command

    sheets = []
    with tempfile.TemporaryDirectory() as folder:
        for language, numbers in REPORT_PAGES.items():
            pdf = f"{folder}/{language}.pdf"
            options = ["--all-trees", "--language", language, "--out", pdf]
            call_command("yearly_report", "2021", *options)
            for number in map(str, numbers):
                command = ["pdftoppm", "-png", "-r", "110", "-f", number, "-l", number, pdf]
                sheets.append(base64.b64encode(subprocess.check_output(command)).decode())
    page.goto("about:blank")
    page.set_content(
        '<body style="margin:0;padding:8px;background:#d3dcdf;display:grid;gap:8px;'
        'grid-template-columns:repeat(3,1fr)">'
        + "".join(f'<img width="100%" src="data:image/png;base64,{sheet}">' for sheet in sheets)
    )


def user_with(role):
    from noupath.accounts.models import Office, User
    from tests.factories import make_user

    office, _new = Office.objects.get_or_create(name="Example river port")
    return User.objects.filter(username=role).first() or make_user(role, office=office)


@contextmanager
def scratch_server() -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="noupath-pictures-") as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(NOUPATH_HOME=home, DJANGO_SETTINGS_MODULE="noupath.settings")
        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright runs an event loop here
        django.setup()
        from noupath.installation import set_up
        from noupath.wsgi import application

        set_up()
        server = create_server(application, host="127.0.0.1", port=0)
        threading.Thread(target=server.run, daemon=True).start()
        yield f"http://127.0.0.1:{server.effective_port}"


def take(name: str, page: Page) -> None:
    from tests.factories import PASSWORD

    wanted = PICTURES[name]
    user = user_with(wanted.role)
    page.set_viewport_size({"width": wanted.width, "height": wanted.height})
    page.goto("/accounts/sign-in/?next=/accidents/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    page.click("main button")
    page.wait_for_url("/accidents/")
    wanted.arrange(page, user)
    page.mouse.move(0, 0)
    # A palette makes the file about a third of the size, and a page has few colours.
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB").quantize(256)
    image.save(IMAGES / f"{name}.png", optimize=True)
    print(IMAGES / f"{name}.png")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"There is no picture “{unknown.pop()}”; choose from {', '.join(PICTURES)}.")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with scratch_server() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for name in names or PICTURES:
            take(name, browser.new_page(base_url=address))


if __name__ == "__main__":
    main(sys.argv[1:])
