from django.contrib import admin

from accidents.festivals.models import Eid


@admin.register(Eid)
class EidAdmin(admin.ModelAdmin[Eid]):
    list_display = ["date", "festival", "is_estimate", "credit"]
    list_filter = ["festival", "is_estimate"]
    list_per_page = 200
