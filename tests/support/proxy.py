"""Caddy with the committed configuration, on loopback, with all its state in one folder."""

import os
import shutil
import ssl
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.postgres import free_port
from tests.support.program import running

CADDYFILE = Path(__file__).parents[2] / "deploy" / "Caddyfile"
ROOT_CERTIFICATE = "caddy/pki/authorities/local/root.crt"


@contextmanager
def proxy(folder, *ports):
    """Yields its address, and a context that trusts its own authority."""
    if not shutil.which("caddy"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Caddy is not installed")
    site = f"localhost:{free_port()}"
    env = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(folder)) | {
        "PEREGON_SITE": site,
        "PEREGON_BIND": "127.0.0.1",
        "PEREGON_CENTRES": " ".join(f"127.0.0.1:{port}" for port in ports),
    }
    caddy = {"program": ("caddy",), "log": "caddy.log", "until": "certificate obtained"}
    with running("run", "--config", CADDYFILE, cwd=folder, env=env, **caddy):
        yield f"https://{site}", ssl.create_default_context(cafile=folder / ROOT_CERTIFICATE)
