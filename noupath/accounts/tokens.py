"""Making and recognising API tokens."""

import hashlib
import secrets

from django.utils import timezone

from noupath.accounts.models import ApiToken, User
from noupath.postponed import write_soon


def create_token(user: User, name: str) -> str:
    """Return the token itself, which cannot be read again."""
    secret = f"npt_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=name, prefix=secret[:10], sha256=_hash(secret))
    return secret


def use_token(secret: str) -> ApiToken | None:
    """Find an active user's token, and note that it was used today."""
    tokens = ApiToken.objects.filter(sha256=_hash(secret))
    token = tokens.filter(user__is_active=True).select_related("user").first()
    # Noting only the day keeps nearly every read free of a write.
    if token and token.last_used_on != (today := timezone.localdate()):
        write_soon(note_use, pk=token.pk, day=today.isoformat())
    return token


def note_use(pk: int, day: str) -> None:
    ApiToken.objects.filter(pk=pk).update(last_used_on=day)


def _hash(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow, salted hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
