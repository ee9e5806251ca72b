from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accidents import access
from accidents.attachments import HEIC, PDF, WORD_ENDINGS
from noupath.accounts import roles
from noupath.http import LostFileError, UserRequest
from noupath.stored_files import checksum_in_store


@require_safe
@never_cache
@permission_required(roles.VIEW_PERSONAL_DETAILS, raise_exception=True)
def attachment_file(request: UserRequest, pk: int, part_pk: int) -> FileResponse:
    accident = get_object_or_404(access.visible_to(request.user), pk=pk)
    if not access.sees_personal_details(request.user, accident):
        raise PermissionDenied
    attachment = get_object_or_404(accident.attachments, pk=part_pk)
    if checksum_in_store(str(attachment.file)) != attachment.sha256:
        raise LostFileError(
            _("This file is missing or damaged. Ask the administrator to restore it from a backup.")
        )
    return FileResponse(
        attachment.file.open("rb"),
        content_type=attachment.content_type,
        filename=attachment.filename,
        # A document can hold scripts, and few browsers can show a HEIC picture.
        as_attachment=attachment.content_type in (PDF, HEIC, *WORD_ENDINGS),
    )
