import base64
import io
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from noupath.letterhead.models import Letterhead

LONGEST_SIDE_PX = 480


class LetterheadForm(forms.ModelForm[Letterhead]):
    picture = forms.FileField(
        label=_("New emblem"), help_text=_("A PNG or JPEG picture."), required=False
    )
    remove_emblem = forms.BooleanField(label=_("Remove the emblem"), required=False)

    class Meta:
        model = Letterhead
        fields = ["name", "name_bn"]

    def clean_picture(self) -> bytes:
        """Drawn again as a small PNG, so that nothing else in the file is kept."""
        from PIL import Image, ImageOps

        if not (upload := self.cleaned_data["picture"]):
            return b""
        file = io.BytesIO()
        try:
            with Image.open(upload, formats=["PNG", "JPEG"]) as image:
                image.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
                (ImageOps.exif_transpose(image) or image).convert("RGBA").save(file, "PNG")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
            raise ValidationError(_("This file is not a PNG or JPEG picture.")) from error
        return file.getvalue()

    def save(self, commit: bool = True) -> Letterhead:
        if self.cleaned_data["picture"] or self.cleaned_data["remove_emblem"]:
            self.instance.emblem = self.cleaned_data["picture"]
        return super().save(commit)


@admin.register(Letterhead)
class LetterheadAdmin(admin.ModelAdmin[Letterhead]):
    form = LetterheadForm
    fields = ["name", "name_bn", "shown_emblem", "picture", "remove_emblem"]
    readonly_fields = ["shown_emblem"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Letterhead.objects.exists()

    @admin.display(description=_("Emblem"))
    def shown_emblem(self, row: Letterhead) -> Any:
        if not row.emblem:
            return self.get_empty_value_display()
        data = base64.b64encode(row.emblem).decode()
        return format_html('<img src="data:image/png;base64,{}" alt="{}" height="96">', data, row)
