from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from accidents.admin import accident, case_file, parts, reference

__all__ = ["accident", "case_file", "parts", "reference"]

admin.site.site_header = admin.site.site_title = _("Noupath administration")
admin.site.enable_nav_sidebar = False  # it leaves a list of accidents no room for its columns
admin.site.index_title = _("Lists, records and users")
