"""Functions for jobs to run. A job's process imports them by name."""

import os
import time

from django.core.exceptions import ValidationError
from django.db import transaction

from noupath.accounts.models import Office
from noupath.jobs.progress import report_progress


def open_office(job, name):
    Office.objects.create(name=name)
    return "/accidents/"


def refuse(job):
    raise ValidationError("Row 3 has no year.")


def stumble(job):
    raise KeyError("a private name")


def vanish(job):
    os._exit(1)


@transaction.atomic
def write_and_linger(job):
    Office.objects.create(name="Half done")
    report_progress(1, 4, f"Lingering under {os.getppid()}")
    time.sleep(300)
