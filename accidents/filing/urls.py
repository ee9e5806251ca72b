from django.urls import include, path

from accidents.choices import Action
from accidents.filing.views import (
    entries,
    files,
    notice,
    outbox,
    recommendations,
    sections,
    workflow,
)

_of_one_report = [
    path("edit/", sections.tasks, name="tasks"),
    path("edit/people/add-list/", entries.add_people, name="add-people"),
    path("edit/people/<int:key>/found/", entries.person_found, name="found"),
    path("edit/<slug:slug>/", sections.section_page, name="section"),
    path("edit/<slug:slug>/add/", entries.add_entry, name="add"),
    path("edit/<slug:slug>/<int:key>/", entries.change_entry, name="entry"),
    path("edit/<slug:slug>/<int:key>/remove/", entries.remove_entry, name="remove"),
    path("attachments/<int:part_pk>/", files.attachment_file, name="attachment"),
    path("check/", workflow.check_answers, name="check"),
    path("review/", workflow.review, name="review"),
    path("return/", workflow.reviewers_step, {"step": Action.RETURNED}, name="return"),
    path("withdraw/", workflow.withdrawal, {"step": Action.WITHDRAWN}, name="withdraw"),
    path("reopen/", workflow.reviewers_step, {"step": Action.REOPENED}, name="reopen"),
]

app_name = "filing"
urlpatterns = [
    path("new/", notice.first_notice, name="new"),
    path("outbox/", outbox.outbox_page, name="outbox"),
    path("outbox/send/", outbox.send_notice, name="send-notice"),
    path("outbox/worker.js", outbox.service_worker, name="service-worker"),
    path("review/", workflow.queue, name="queue"),
    path("recommendations/", recommendations.recommendation_list, name="recommendations"),
    path("<int:pk>/", include(_of_one_report)),
]
