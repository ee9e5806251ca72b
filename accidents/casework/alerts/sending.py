"""Handing alerts to the mail server, and trying again when it refuses or does not answer."""

import logging
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone, translation

from accidents import access
from accidents.casework.alerts.models import Alert
from accidents.casework.alerts.services import recipients
from accidents.casework.alerts.wording import subject_and_body

logger = logging.getLogger(__name__)

FIRST_PAUSE = timedelta(minutes=2)
LONGEST_PAUSE = timedelta(hours=1)
GIVEN_UP_AFTER = timedelta(days=3)
#: These concern one message. After any other failure, the next message would fare no better.
_OWN_FAULTS = (SMTPRecipientsRefused, SMTPDataError, ValueError)


def send_due() -> None:
    """A chore of the worker. No transaction is open while it waits for the mail server."""
    if not settings.SENDS_MAIL:
        return
    due = Alert.objects.filter(next_try_at__lte=timezone.now()).order_by("next_try_at", "pk")
    for alert in due.select_related("accident"):
        if not _claim(alert):
            continue
        stored = Alert.objects.filter(pk=alert.pk)
        if not (message := _message(alert)):
            stored.delete()
            continue
        try:
            message.send()
        except (OSError, ValueError) as error:
            logger.warning("E-mail %s was not sent: %s", alert.pk, type(error).__name__)
            stored.update(failure=f"{type(error).__name__}: {error}"[:250])
            if not isinstance(error, _OWN_FAULTS):
                return
        else:
            stored.update(sent_at=timezone.now(), next_try_at=None, failure="")


def _claim(alert: Alert) -> bool:
    """Book the next try before making this one, so that a crash or a second worker is harmless."""
    now = timezone.now()
    pause = min(FIRST_PAUSE * 2 ** min(alert.tries, 10), LONGEST_PAUSE)
    is_last = now - alert.created_at > GIVEN_UP_AFTER
    unclaimed = Alert.objects.filter(pk=alert.pk, tries=alert.tries)
    return bool(
        unclaimed.update(tries=alert.tries + 1, next_try_at=None if is_last else now + pause)
    )


def _message(alert: Alert) -> EmailMessage | None:
    """None if the person should no longer be told."""
    recipient = recipients().filter(user=alert.user_id).first()
    if not (recipient and access.sees_personal_details(recipient.user, alert.accident)):
        return None
    with translation.override(recipient.language):
        subject, body = subject_and_body(alert)
    # The same at each try, so that a mailbox can drop a copy whose receipt never reached us.
    message_id = f"<{alert.pk}.{alert.created_at.timestamp():.0f}@noupath.invalid>"
    headers = {"Message-ID": message_id, "Auto-Submitted": "auto-generated"}
    return EmailMessage(subject, body, to=[recipient.user.email], headers=headers)
