"""The server: on loopback only, for pages of its own origin only, and with every script from its own files."""

from __future__ import annotations

import asyncio
import signal
import warnings
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.settings import settings
from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher, Rule
from tornado.web import ErrorHandler

from gridbio import CaseError
from gridbio.app.downloads import routes
from gridbio.app.page import Page
from gridbio.app.workspace import MOST_UPLOAD_BYTES, Workspace
from gridbio.editing import Problem

ADDRESS = "127.0.0.1"
NAMES = (ADDRESS, "localhost")


class Foreign(Matcher):
    """Matches a request that another site's page made, or that reached us under another site's name."""

    def __init__(self, hosts: list[str]) -> None:
        self._hosts = hosts

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        header = request.headers.get
        own_origin = header("Origin") in (None, *(f"http://{host}" for host in self._hosts))
        # A link from elsewhere may open the page itself, which changes nothing.
        opens_page = request.path == "/" and header("Sec-Fetch-Dest") == "document"
        own_site = opens_page or header("Sec-Fetch-Site") in (None, "none", "same-origin")
        return None if request.host.lower() in self._hosts and own_origin and own_site else {}


async def serve(workspace: Workspace, port: int, ready: Callable[[str], None]) -> None:
    """Serve until Ctrl-C or a request to terminate. `ready` is given the address."""
    settings.resources = "server"
    pn.extension("tabulator")
    # Bokeh says this when the browser names a model that the server made, which is no fault of the user's.
    warnings.filterwarnings("ignore", "reference already known")
    try:
        server = pn.io.server.get_server(
            lambda: Page(workspace).layout,
            port=port,
            address=ADDRESS,
            title="gridbio",
            extra_patterns=routes(workspace),
            websocket_max_message_size=MOST_UPLOAD_BYTES,
        )
    except OSError as error:
        message = f"Port {port} cannot be used: {error.strerror}."
        raise CaseError(Problem(message, "Give another with --port, or leave it out to get a free one.")) from None
    # The port is known only now, where the system chose it.
    hosts = [f"{name}:{server.port}" for name in NAMES]
    server._tornado.websocket_origins.update(hosts)
    server._tornado.add_handlers(".*", [Rule(Foreign(hosts), ErrorHandler, {"status_code": 403})])

    ended, loop = asyncio.Event(), asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(ended.set))
    server.start()
    ready(f"http://{hosts[0]}/")
    await ended.wait()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    server.unlisten()
