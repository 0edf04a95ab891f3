"""What the `dashboard` and `demo` commands refuse, and how they set the server up."""

import socket

import pytest
from typer.testing import CliRunner

from dashboards import launch
from hullmargin.cli.app import app
from monitor.usecases.records.particulars import create_ship
from monitor.vocabulary.problems import Refused

AUTH = {
    "redirect_uri": "https://steel.example.com/oauth2callback",
    "cookie_secret": "x" * 32,
    "client_id": "id",
    "client_secret": "secret",
    "server_metadata_url": "https://id.example.com/.well-known/openid-configuration",
}


def sign_in(folder, **changes):
    path = folder / "sign-in.toml"
    lines = [f'{key} = "{value}"' for key, value in (AUTH | changes).items()]
    path.write_text("\n".join(["[auth]", *lines]))
    return path


def test_the_laptop_is_private_by_default():
    options = launch.settings("127.0.0.1", 8501, None, False)
    assert options["server.address"] == "127.0.0.1"
    assert set(options["server.allowedHosts"]) == {"127.0.0.1", "localhost", "::1"}
    assert options["browser.gatherUsageStats"] is False
    assert options["client.showErrorDetails"] == "none"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "steel.example.com"])
def test_another_address_needs_sign_in_or_a_proxy(host, tmp_path):
    with pytest.raises(Refused, match="--sign-in FILE, or --behind-proxy"):
        launch.settings(host, 8501, None, False)
    assert launch.settings(host, 8501, None, True)["server.address"] == host
    guarded = launch.settings(host, 8501, sign_in(tmp_path), False)
    assert "steel.example.com" in guarded["server.allowedHosts"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"client_id": ""}, "give client_id under"),
        ({"cookie_secret": "short"}, "at least 32"),
        ({"redirect_uri": "https://steel.example.com"}, "then /oauth2callback"),
        ({"client_id": '"'}, "not valid TOML"),
    ],
)
def test_faulty_sign_in_settings_are_refused(tmp_path, changes, message):
    with pytest.raises(Refused, match=message):
        launch.settings("127.0.0.1", 8501, sign_in(tmp_path, **changes), False)


def test_a_port_in_use_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = CliRunner().invoke(
            app, ["--db", str(tmp_path / "a.db"), "dashboard", "--port", port]
        )
    assert result.exit_code == 1
    assert "Choose another with --port" in result.stderr


def test_the_demo_never_joins_real_ships(new_database, monkeypatch, tmp_path):
    real = new_database("sqlite", lambda session: create_ship(session, {"Name": "Real"}))
    refused = CliRunner().invoke(app, ["--db", real, "demo", "--no-serve"])
    assert refused.exit_code == 1
    assert "which is not simulated" in refused.stderr

    built = []
    monkeypatch.setattr("hullmargin.demo.build", lambda session, _: built.append(session.ships()))
    monkeypatch.setattr("monitor.usecases.session.data_folder", lambda: tmp_path)
    result = CliRunner().invoke(app, ["demo", "--no-serve"], env={"HULLMARGIN_DB": real})
    assert (result.exit_code, built) == (0, [[]])
    assert (tmp_path / "demo.db").exists()
