"""What an investigation adds to a report."""

import secrets

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import AttachmentKind, RecommendationStatus
from accidents.models.base import Part
from accidents.models.fields import choice, constrained, line
from noupath.privacy import contact_of, erasable, name_of, personal, public
from noupath.uploads import watched


class WitnessStatement(Part):
    IS_PERSONAL = True

    accident = models.ForeignKey("Accident", models.CASCADE, "statements")
    name = name_of("witness", line(_("witness")))
    address = contact_of("witness", line(_("address"), 500))
    telephone = contact_of("witness", line(_("telephone"), 40))
    given_on = models.DateField(_("date of the statement"), null=True, blank=True)
    text = personal(models.TextField(_("statement")))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("witness statement")
        verbose_name_plural = _("witness statements")

    def __str__(self) -> str:
        return self.name or gettext("Unnamed witness")


def attachment_path(attachment: "Attachment", filename: str) -> str:
    # The sender's file name may name a victim, so it stays out of the file store and its logs.
    token = secrets.token_hex(16)
    return watched(f"attachments/{token[:2]}/{token}")


@constrained
class Attachment(Part):
    IS_PERSONAL = True

    accident = models.ForeignKey("Accident", models.CASCADE, "attachments")
    file = models.FileField(_("file"), upload_to=attachment_path)
    kind = choice(_("kind"), AttachmentKind)
    caption = personal(line(_("caption"), 300))
    filename = personal(models.CharField(_("file name"), max_length=255, editable=False))
    content_type = public(models.CharField(_("file type"), max_length=40, editable=False))
    size_bytes = models.PositiveIntegerField(_("size (bytes)"), editable=False)
    sha256 = public(models.CharField(_("checksum"), max_length=64, editable=False))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")

    def __str__(self) -> str:
        return self.caption or self.filename


@constrained
class Recommendation(Part):
    accident = models.ForeignKey("Accident", models.CASCADE, "recommendations")
    text = erasable(
        models.TextField(
            _("recommendation"), help_text=_("It is printed in the yearly report: name no person.")
        )
    )
    addressee = erasable(
        models.CharField(
            _("addressed to"),
            max_length=200,
            help_text=_("An organisation or a post, not a person."),
        )
    )
    due_on = models.DateField(_("due date"), null=True, blank=True)
    status = models.CharField(
        _("status"), max_length=24, choices=RecommendationStatus.choices, default="open"
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("safety recommendation")
        verbose_name_plural = _("safety recommendations")

    def __str__(self) -> str:
        return self.addressee
