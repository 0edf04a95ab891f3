"""The pages, run without a browser."""

import re
import sys
from html import unescape
from pathlib import Path

from streamlit.testing.v1 import AppTest

import dashboards

APP = Path(dashboards.__file__).with_name("app.py")


def use(database, monkeypatch):
    monkeypatch.setenv("HULLMARGIN_DB", database)
    # Streamlit leaves the page as `__main__`, which later tests' processes would then run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    return database


def opened(page, **address):
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params.update(address)
    return sound(app.switch_page(f"views/{page}.py").run())


def sound(app):
    assert not app.exception
    assert not app.error
    return app


def tab(app, label):
    app.query_params["tab"] = label
    return sound(app.run())


def words(app):
    html = " ".join(element.proto.body for element in app.get("html"))
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", html, flags=re.S)).split())


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)
