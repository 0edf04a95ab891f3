"""A real PostgreSQL server in a temporary folder, which listens on a socket there alone."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.util import find_spec
from itertools import count
from pathlib import Path

PASSWORD = "s3cret-of-the-tests"
QUICK = {
    "fsync": "off",
    "synchronous_commit": "off",
    "full_page_writes": "off",
    "autovacuum": "off",
}


def programs():
    """The folder of the server's programs; None if they or the driver are missing."""
    if os.name != "posix" or not find_spec("psycopg"):
        return None
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    debian = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    return max((path.parent for path in debian), key=lambda p: float(p.parent.name), default=None)


@dataclass
class Server:
    folder: Path
    numbers: count = field(default_factory=count)

    def url(self, name):
        return f"postgresql://hullmargin:{PASSWORD}@/{name}?host={self.folder}"

    def run(self, sql):
        import psycopg

        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(sql)

    def create(self, template="template0"):
        """The name of a new database."""
        name = f"db{next(self.numbers)}"
        self.run(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name

    def drop(self, name):
        self.run(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def running(settings=QUICK):
    # Not under pytest's folder: a socket's path must be short, and `nobody` must reach it.
    with tempfile.TemporaryDirectory(prefix="hullmargin-pg-") as name:
        folder, as_user = Path(name), {}
        (folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:  # the server refuses to run as root
            import pwd

            nobody = pwd.getpwnam("nobody")
            as_user = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (folder, folder / "password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        with (folder / "log").open("w") as log:
            common = {"cwd": folder, "stdout": log, "stderr": log, **as_user}
            options = "-D data -U hullmargin -A scram-sha-256 --pwfile password -E UTF8 --no-locale"
            if subprocess.run([programs() / "initdb", "-N", *options.split()], **common).returncode:
                raise RuntimeError((folder / "log").read_text())
            settings = {"listen_addresses": "", "unix_socket_directories": folder, **settings}
            flags = [f"--{key}={value}" for key, value in settings.items()]
            process = subprocess.Popen([programs() / "postgres", "-D", "data", *flags], **common)
        try:
            yield _when_ready(Server(folder), process)
        finally:
            process.send_signal(signal.SIGINT)
            process.wait()


def _when_ready(server, process):
    import psycopg

    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            server.run("SELECT 1")
            return server
        except psycopg.OperationalError:
            time.sleep(0.05)
    raise RuntimeError((server.folder / "log").read_text())
