from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from noupath.privacy import erasable, public

MODEL_RUNS = "analysis."


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        STOPPED = "stopped", _("Stopped")

    UNFINISHED = (Status.QUEUED, Status.RUNNING)

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("owner"))
    title = erasable(models.TextField(_("title")))
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.QUEUED, db_index=True
    )
    message = erasable(models.TextField(_("message"), blank=True))
    result_url = public(models.TextField(blank=True))
    back_url = public(models.TextField(blank=True))

    function = public(models.CharField(max_length=250))
    arguments = erasable(models.JSONField(default=dict, blank=True))
    language = public(models.CharField(max_length=10))
    time_limit_s = models.PositiveIntegerField()
    memory_limit_mb = models.PositiveIntegerField()

    created_at = models.DateTimeField(_("created"), default=timezone.now)
    started_at = models.DateTimeField(_("started"), null=True, blank=True)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = _("job")
        verbose_name_plural = _("jobs")

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("jobs:job", args=[self.pk])

    @property
    def is_over(self) -> bool:
        return self.status not in self.UNFINISHED

    @property
    def queue(self) -> str:
        """Model runs have their own, so that imports and reports never wait behind them."""
        return "models" if self.function.startswith(MODEL_RUNS) else "default"

    def place_in_queue(self) -> int:
        """1 for the job that begins next."""
        earlier = Job.objects.filter(status=Job.Status.QUEUED, pk__lt=self.pk)
        same_queue = earlier.filter if self.queue == "models" else earlier.exclude
        return same_queue(function__startswith=MODEL_RUNS).count() + 1
