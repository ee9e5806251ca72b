import django_tasks_db.admin  # noqa: F401  (it must have registered its page first)
from django.contrib import admin
from django_tasks_db.models import DBTaskResult

# The queue is machinery: people follow their work on the page of jobs.
admin.site.unregister(DBTaskResult)
