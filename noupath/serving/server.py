"""Waitress, set up for Noupath."""

import errno
import gc
import os
import socket
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created
from django.urls import get_resolver
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer, create_server

from noupath.locking import PAGE_WAIT_S, queue_writers, wait_at_most
from noupath.security.limits import BODY_LOST_HEADER, size_limit_bytes
from noupath.serving.turns import PagesFirst

#: Enough that pages are still answered while several exports are written or saves wait.
THREADS = 12


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is in use, perhaps by Noupath itself: choose another with --port."
            ) from error
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise CommandError(f"Cannot listen on {host}, port {port}: {reason}.") from error


def build_server(listener: socket.socket) -> BaseWSGIServer:
    proxy: dict[str, Any] = {
        "trusted_proxy": "*",
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    wait_at_most(PAGE_WAIT_S)
    connection_created.connect(queue_writers)
    # A page gives the interpreter up at each query, and waits this long to get it back.
    sys.setswitchinterval(0.001)
    get_resolver().check()  # imports every view now, not while the first user waits
    server = create_server(
        PagesFirst(get_wsgi_application()),
        sockets=[listener],
        threads=THREADS,
        ident="Noupath",
        connection_limit=500,
        # An answer waits for a slow reader in a temporary file, and not in one of the threads.
        outbuf_high_watermark=2**40,
        asyncore_use_poll=True,
        max_request_body_size=2**32,  # `_Parser` holds a request to the limit of its address
        **(proxy if settings.BEHIND_TLS else {}),
    )
    assert isinstance(server, BaseWSGIServer)
    server.channel_class = _Channel
    gc.freeze()  # or every full collection walks all of Django, while every request waits
    return server


class _Body(OverflowableBuffer):
    """Waitress keeps a body on disk, and hangs up when it cannot. This one counts the rest of an
    upload that is too large or has no room, and drops it, so that the user gets a page."""

    def __init__(self, overflow: int, limit_bytes: int, headers: dict[str, str]) -> None:
        super().__init__(overflow)
        self._limit_bytes, self._headers, self._received = limit_bytes, headers, 0

    def __len__(self) -> int:
        return self._received

    def append(self, s: bytes) -> None:
        self._received += len(s)
        if BODY_LOST_HEADER in self._headers:
            return
        if self._received <= self._limit_bytes:
            with suppress(OSError):
                super().append(s)
                return
        self._headers[BODY_LOST_HEADER] = "1"
        with suppress(OSError):
            self.close()
        self.buf, self.strbuf = None, b""


class _Parser(HTTPRequestParser):
    path: str
    headers: dict[str, str]

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            limit = size_limit_bytes(self.path, self.headers.get("CONTENT_TYPE", ""))
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow, limit, self.headers)


class _Channel(HTTPChannel):
    parser_class = _Parser
