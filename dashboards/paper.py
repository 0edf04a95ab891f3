"""A ship's drawing on the page, to be clicked on."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import show
from monitor.vocabulary.drawings import Drawing
from monitor.vocabulary.terms import STATUS_WORDS

_HTML = '<div class="window"><div class="paper"><img draggable="false"><svg></svg></div></div>'
_CSS = """
.window { max-height: 75vh; overflow: auto; border: 1px solid #C9D0D7; background: white; }
.paper { position: relative; }
img { display: block; width: 100%; }
svg { position: absolute; inset: 0; width: 100%; height: 100%; }
text { font: bold 10px sans-serif; text-anchor: middle; dominant-baseline: central; }
.pin { cursor: pointer; }
.placing, .placing .pin { cursor: crosshair; }
.guide { stroke: #14293D; stroke-dasharray: 6 4; }
"""
_JS = Path(__file__).with_name("paper.js").read_text("utf-8")


@dataclass(frozen=True)
class Click:
    pin: int | None = None  # its index among the drawing's pins
    at: tuple[float, float] | None = None


def clicked(
    drawing: Drawing,
    picture: bytes,
    pins: pd.DataFrame,
    *,
    zoom: int,
    placing: bool,
    guides: Sequence[tuple[float, float, float, float]] = (),
) -> Click:
    """Draw it with its PINS. While `placing`, a click gives a point; otherwise, a pin."""
    kind = "png" if picture.startswith(b"\x89PNG") else "jpeg"
    shown = [
        {name: pin[name] for name in ("at", "x0", "y0", "x1", "y1", "colour", "sign", "of_reading")}
        | {"ink": show.ink_on(pin["colour"]), "title": _title(pin)}
        for pin in pins.reset_index(names="at").sort_values("of_reading").to_dict("records")
    ]
    data = {
        "picture": f"data:image/{kind};base64,{base64.b64encode(picture).decode()}",
        **{"name": drawing.name, "sha": drawing.sha256, "zoom": zoom, "placing": placing},
        **{"pins": shown, "guides": list(guides)},
    }
    paper = st.components.v2.component("paper", html=_HTML, css=_CSS, js=_JS)
    click = paper(data=data, key="paper", on_click_change=lambda: None).get("click") or {}
    if "pin" in click:
        return Click(pin=int(click["pin"]))
    return Click(at=(float(click["x"]), float(click["y"]))) if click else Click()


def _title(pin: dict[Any, Any]) -> str:
    lowest = f", {pin['lowest_mm']:.1f} mm" * (pin["lowest_mm"] > 0)
    where = f", {pin['location']}" * bool(pin["location"])
    return f"{pin['member']} ({pin['side']}){where}: {STATUS_WORDS[pin['status']]}{lowest}"
