"""The `hullmargin` command. Modules here load pandas and `monitor` only once a command runs."""

import gc
import os
import sys


def main() -> None:
    # Our matrices are small: further threads only spin, on cores that other work needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from hullmargin.cli.app import app

    # An import makes millions of short-lived objects, and hardly a cycle among them.
    gc.set_threshold(200_000, 20, 20)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A redirected stream on Windows would otherwise take a legacy code page.
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="hullmargin")
    except UnicodeEncodeError as error:
        if error.encoding != "utf-8":
            raise
        sys.exit("Error: A name is not UTF-8, and nothing was stored. Set your terminal to UTF-8.")
    finally:
        gc.freeze()  # spares the interpreter a last sweep of every table as it exits
