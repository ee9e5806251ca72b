"""Exports take turns, and give way to pages. A process has one interpreter for all its threads."""

import threading
from collections.abc import Iterable, Iterator
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.http import FileResponse, StreamingHttpResponse

#: On a site that is never quiet, an export still moves on this often.
_LONGEST_WAIT_S = 0.25


class PagesFirst:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._pages, self._quiet, self._turn = 0, threading.Condition(), threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        self._count(1)
        try:
            response: Any = self._application(environ, start_response)
        finally:
            self._count(-1)
        if isinstance(response, StreamingHttpResponse) and not isinstance(response, FileResponse):
            response.streaming_content = self._in_turn(iter(response))
        return response  # type: ignore[no-any-return]

    def _count(self, step: int) -> None:
        with self._quiet:
            self._pages += step
            self._quiet.notify_all()

    def _in_turn(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        while True:
            with self._turn:
                with self._quiet:
                    self._quiet.wait_for(lambda: not self._pages, _LONGEST_WAIT_S)
                chunk = next(chunks, None)
            if chunk is None:
                return
            yield chunk
