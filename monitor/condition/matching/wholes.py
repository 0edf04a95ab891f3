"""A longitudinal that TM3 names at several sections is one part, named without a frame.

Under the name of any one section, a loss at another would send the yard to the wrong frame. Only
the part's name is stored. All else is taken afresh from the rows that are matched to it.
"""

import pandas as pd

from monitor.condition import register
from monitor.condition.matching.wording import less_frames
from monitor.vocabulary.facts import DESCRIPTION, REGISTER
from monitor.vocabulary.tables import table

_TAKEN = [name for name in DESCRIPTION if name not in ("frame_from", "frame_to", "group")]


def _at_sections(parts: pd.DataFrame) -> pd.DataFrame:
    return parts[(parts.form == "TM3") & ~parts.registered & parts.frame_from.notna()]


def with_wholes(parts: pd.DataFrame) -> pd.DataFrame:
    """The ship's parts, with a whole for each row of TM3. It shows once rows are matched to it."""
    rows = _at_sections(parts)
    if rows.frame_from.nunique() < 2:
        return parts
    named = rows[["member", "side", "part"]].assign(member=rows.member.map(less_frames))
    modelled = register.keys_of(parts.member[parts.registered])
    named = named[(named.member != "") & ~register.keys_of(named.member).isin(modelled)]
    named = register.numbered(
        parts, named[~named.assign(member=register.keys_of(named.member)).duplicated()]
    )
    named = named[~named.named_id.isin(parts.index)]
    return register.with_reported(parts, named) if len(named) else parts


def as_joined(parts: pd.DataFrame, matched: "pd.Series[int]") -> pd.DataFrame:
    """The ship's parts, each whole described by its sections and reaching over all of them."""
    rows = _at_sections(parts)
    rows = rows.assign(whole=matched[rows.index])
    rows = rows[rows.whole.isin(parts.index[~parts.registered & (parts.form == "")])]
    if rows.empty:
        return parts
    rows = rows.sort_values(["frame_from", "member"])
    said = rows[_TAKEN].mask(rows[_TAKEN] == "").groupby(rows.whole).first()
    own = parts.loc[said.index]
    said = own[_TAKEN].mask(own[_TAKEN] == "").combine_first(said)
    frames = pd.concat([rows.set_index("whole"), own])[["frame_from", "frame_to"]].groupby(level=0)
    said = said.assign(
        frame_from=frames.frame_from.min(), frame_to=frames.frame_to.max(), group="Along the ship"
    )
    parts = parts.copy()
    parts.loc[said.index, list(DESCRIPTION)] = table(DESCRIPTION, said)
    return table(REGISTER, parts)
