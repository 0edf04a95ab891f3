"""A program written against a release keeps working. Each list was recorded by its release."""

from pathlib import Path

from tests.released.surface import surface


def test_every_released_command_flag_key_argument_and_page_is_still_there(tmp_path):
    today = surface(tmp_path)
    releases = sorted(Path(__file__).parent.glob("*.txt"))
    assert releases
    for release in releases:
        released = set(release.read_text().splitlines())
        # What was needed may become optional.
        relaxed = {line.replace(" is optional", " is needed") for line in today}
        assert sorted(released - today - relaxed) == [], release.name
        # A new argument that must be given would break every old call.
        demanded = {line for line in today - released if line.endswith(" is needed")}
        old_commands = {line for line in released if line.startswith("command ")}
        assert [line for line in demanded if line.rsplit(" ", 3)[0] in old_commands] == []
