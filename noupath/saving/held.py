"""Answers that reached the server but are not saved, held for their author for a day.

They are in the shared cache, which takes them even while an import holds SQLite's write lock.
"""

from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256

from django.core.cache import caches
from django.http import HttpResponse, QueryDict

from noupath.accounts.models import User
from noupath.saving.tickets import Ticket

HELD_FOR_S = 24 * 3600
MOST_PAGES_OF_A_USER = 30


@dataclass(frozen=True)
class Held:
    answers: QueryDict
    #: A chosen file is never held, and the user is told so.
    had_file: bool = False
    #: The view's answer to them, waiting for the browser to fetch it.
    response: HttpResponse | None = None


def hold(ticket: Ticket, path: str, typing: Held, *, is_unseen: bool = False) -> None:
    """With `is_unseen`, the next opening of the page gets them, whatever its key."""
    cache = caches["shared"]
    cache.set(_key(ticket, path), typing, HELD_FOR_S)
    pages = _pages(ticket.user_pk)
    pages.pop((path, ticket.key), None)
    pages[path, ticket.key] = is_unseen
    for old_path, old_key in list(pages)[:-MOST_PAGES_OF_A_USER]:
        del pages[old_path, old_key]
        release(Ticket(ticket.user_pk, old_key), old_path)
    cache.set(f"held:{ticket.user_pk}", pages, HELD_FOR_S)


def take(ticket: Ticket, path: str) -> Held | None:
    """The answers stay until they are saved. Their response is handed over only once."""
    typing: Held | None = caches["shared"].get(_key(ticket, path))
    if typing:
        hold(ticket, path, Held(typing.answers, typing.had_file))
    return typing


def unseen_key(user_pk: int, path: str) -> str:
    keys = [key for (at, key), is_unseen in _pages(user_pk).items() if is_unseen and at == path]
    return keys[-1] if keys and _key(Ticket(user_pk, keys[-1]), path) in caches["shared"] else ""


def release(ticket: Ticket, path: str) -> None:
    caches["shared"].delete(_key(ticket, path))


def erase(holds_name: Callable[[str], bool]) -> list[User]:
    """Drop the held answers in which the test finds an erased name. Returns their authors."""
    authors = {}
    for user in User.objects.all():
        for path, key in _pages(user.pk):
            typing = caches["shared"].get(_key(Ticket(user.pk, key), path))
            texts = (
                [text for _name, texts in typing.answers.lists() for text in texts]
                if typing
                else []
            )
            if any(map(holds_name, texts)):
                release(Ticket(user.pk, key), path)
                authors[user.pk] = user
    return list(authors.values())


def _pages(user_pk: int) -> dict[tuple[str, str], bool]:
    """By path and key, oldest first: whether the user has yet to see the answers again."""
    return dict(caches["shared"].get(f"held:{user_pk}", {}))


def _key(ticket: Ticket, path: str) -> str:
    return f"held:{ticket.user_pk}:{ticket.key}:{sha256(path.encode()).hexdigest()}"
