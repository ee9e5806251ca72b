"""Answers that reached the server but are not saved, held for their author for a day.

They are in the shared cache, which takes them even while an import holds SQLite's write lock.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256

from django.core.cache import caches
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, QueryDict

from noupath.accounts.models import User
from noupath.saving import tickets
from noupath.saving.conflicts import FIRST_SENT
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
        hold(ticket, path, replace(typing, response=None))
    return typing


def unseen_key(user_pk: int, path: str) -> str:
    keys = [key for (at, key), is_unseen in _pages(user_pk).items() if is_unseen and at == path]
    return keys[-1] if keys and _key(Ticket(user_pk, keys[-1]), path) in caches["shared"] else ""


def release(ticket: Ticket, path: str) -> None:
    caches["shared"].delete(_key(ticket, path))


def rescue(request: HttpRequest) -> str:
    """Hold a form that failed through no fault of its own. Returns its page's address, or ""."""
    with suppress(DatabaseError, OSError):  # the cache may be on the disk or database that failed
        if ticket := tickets.sent_ticket(request):
            typing = Held(tickets.sent_answers(request), bool(request.FILES))
            hold(ticket, request.path, typing, is_unseen=True)
            return tickets.address(request, ticket.key)
    return ""


def erase(holds_name: Callable[[str], bool]) -> list[User]:
    """Drop the held answers in which the test finds an erased name. Returns their authors."""
    cache, authors = caches["shared"], {}
    for user in User.objects.all():
        for path, key in _pages(user.pk):
            cache_key = _key(Ticket(user.pk, key), path)
            if not (typing := cache.get(cache_key)):
                continue
            if any(map(holds_name, _texts(typing.answers))):
                cache.delete(cache_key)
                cache.set(f"held-erased:{user.pk}", True, tickets.LIFE.total_seconds())
                authors[user.pk] = user
            elif typing.response:  # it may show the name, and can be drawn again
                cache.set(cache_key, replace(typing, response=None), HELD_FOR_S)
    return list(authors.values())


def has_lost_some(user_pk: int) -> bool:
    """True once, after an erasure has dropped answers of this user."""
    key = f"held-erased:{user_pk}"
    return key in caches["shared"] and caches["shared"].delete(key)


def _texts(answers: QueryDict) -> Iterator[str]:
    for name, texts in answers.lists():
        for text in texts:
            yield from _texts(QueryDict(text)) if name == FIRST_SENT else [text]


def _pages(user_pk: int) -> dict[tuple[str, str], bool]:
    """By path and key, oldest first: whether the user has yet to see the answers again."""
    return dict(caches["shared"].get(f"held:{user_pk}", {}))


def _key(ticket: Ticket, path: str) -> str:
    return f"held:{ticket.user_pk}:{ticket.key}:{sha256(path.encode()).hexdigest()}"
