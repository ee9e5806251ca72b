from django.contrib import admin
from django_otp.plugins.otp_totp.admin import TOTPDevice

# Its pages would show an administrator everybody's secret keys.
admin.site.unregister(TOTPDevice)
