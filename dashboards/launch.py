"""Start the dashboard's server, with settings that keep a fleet's records private."""

import gc
import ipaddress
import os
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from monitor.vocabulary.colours import INK, STATUS_COLOURS
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Status

DATABASE, SIGNED_IN = "HULLMARGIN_DB", "HULLMARGIN_PAGES_SIGN_IN"
serving = threading.Event()  # set in a real server
filling = threading.Event()  # set while ships are still being added
_LOOPBACK_NAMES = ["127.0.0.1", "localhost", "::1"]
_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHORTEST_SECRET = 32
_SETTINGS: dict[str, Any] = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "client.disableDataExport": True,  # its CSV would let a spreadsheet run a name as a formula
    "global.developmentMode": False,
    "logger.enableRich": False,
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "server.enableCORS": True,
    "server.enableXsrfProtection": True,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.maxUploadSize": 100,
    "theme.base": "light",
    "theme.primaryColor": STATUS_COLOURS[Status.ACCEPTABLE],
    "theme.textColor": INK,
    "theme.secondaryBackgroundColor": "#F1F4F8",
    "theme.borderColor": "#D9E0E8",
    "theme.baseFontSize": 15,
    "theme.baseRadius": "6px",
    "theme.headingFontSizes": ["1.9rem", "1.3rem", "1.1rem"],
    "theme.metricValueFontSize": "1.7rem",
    "theme.showWidgetBorder": True,
    "theme.sidebar.backgroundColor": INK,
    "theme.sidebar.secondaryBackgroundColor": "#24405C",
    "theme.sidebar.textColor": "#EEF3F8",
    "theme.sidebar.borderColor": "#3B5773",
    "theme.sidebar.primaryColor": "#7DBBE0",
}


def settings(host: str, port: int, sign_in: Path | None, behind_proxy: bool) -> dict[str, Any]:
    """Streamlit's options. Refuses an address that others can reach if nothing guards it."""
    if not (_is_loopback(host) or sign_in or behind_proxy):
        raise Refused(
            f"On {host}, anyone who can reach this machine could read and change every ship. "
            "Give --sign-in FILE, or --behind-proxy if a proxy in front of it signs users in."
        )
    options = _SETTINGS | {"server.address": host, "server.port": port}
    names = [*_LOOPBACK_NAMES, host]
    if sign_in:
        public = urlsplit(_auth(sign_in)["redirect_uri"])
        names.append(public.hostname or "")
        options["secrets.files"] = [str(sign_in.resolve())]
        options["server.corsAllowedOrigins"] = [f"{public.scheme}://{public.netloc}"]
    # A list of names stops another web site from reaching the pages by DNS rebinding.
    return options | {"server.allowedHosts": ["*"] if behind_proxy else names}


def serve(
    database: str,
    options: dict[str, Any],
    browse: bool,
    fill: Callable[[], None] | None = None,
) -> None:
    """Runs until it is interrupted. `fill` adds ships meanwhile, and the Fleet page says so."""
    import streamlit as st
    from streamlit import net_util

    host, port = options["server.address"], options["server.port"]
    _require_free(host, port)
    # By environment, so that a database's password never shows in a list of processes.
    os.environ[DATABASE] = database
    os.environ[SIGNED_IN] = "yes" if "secrets.files" in options else ""
    # Streamlit would ask an outside service for this machine's address, and has no option against
    # it. This is our one use of its internals, for which pyproject.toml bounds its version.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # A server runs for months, so it collects garbage sooner than a command does.
    gc.set_threshold(20_000, 10, 10)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    threading.Thread(target=_announce, args=(host, port, url, browse), daemon=True).start()
    if fill:
        filling.set()
        threading.Thread(target=_fill, args=(fill,), daemon=True).start()
    serving.set()
    with suppress(KeyboardInterrupt):
        st.App(Path(__file__).with_name("app.py")).run(config=options)


def _fill(fill: Callable[[], None]) -> None:
    try:
        fill()
    finally:
        filling.clear()


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _auth(path: Path) -> dict[str, str]:
    if find_spec("authlib") is None:
        raise Refused("Sign-in needs one more package. Run: pip install 'hullmargin[signin]'")
    try:
        auth = tomllib.loads(path.read_text(encoding="utf-8")).get("auth")
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from None
    except ValueError as error:
        raise Refused(f"{path} is not valid TOML: {error}.") from None
    auth = auth if isinstance(auth, dict) else {}
    if missing := [key for key in _AUTH_KEYS if not (auth.get(key) and isinstance(auth[key], str))]:
        raise Refused(f"{path}: give {', '.join(missing)} under [auth].")
    if len(auth["cookie_secret"]) < _SHORTEST_SECRET:
        raise Refused(f"{path}: make cookie_secret at least {_SHORTEST_SECRET} random characters.")
    if not auth["redirect_uri"].endswith("/oauth2callback"):
        raise Refused(f"{path}: redirect_uri is the dashboard's address, then /oauth2callback.")
    return auth


def _require_free(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown address"
        raise Refused(
            f"The dashboard cannot listen on {host}, port {port}: {reason.lower()}. "
            "Choose another with --port or --host."
        ) from None


def _announce(host: str, port: int, url: str, browse: bool) -> None:
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    for _ in range(600):
        try:
            socket.create_connection((local, port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
            continue
        print(f"The dashboard is at {url} (Ctrl+C stops it)", flush=True)
        if browse:
            webbrowser.open(url)
        return
