"""A wheel, built as pip builds it from a git URL, works far from the checkout."""

import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

from tests.support.lines import line_named
from tests.support.program import running
from tests.support.server import Clients

ROOT = Path(__file__).parents[2]
BUILD_INPUTS = (
    "backend",
    "frontend",
    "migrations",
    "pyproject.toml",
    "hatch_build.py",
    "README.md",
)


def test_a_wheel_runs_the_demo_with_its_front_end_and_migrations(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    built = shutil.ignore_patterns("node_modules", "dist", "__pycache__")
    for name in BUILD_INPUTS:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, source / name, ignore=built)
        else:
            shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=source, check=True
    )
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        wheel.extractall(site)
    shutil.rmtree(source)
    start = f"import peregon.cli.main as m; assert m.__file__.startswith({str(site)!r}); m.main()"
    installed = {"program": (sys.executable, "-c", start), "env": {"PYTHONPATH": str(site)}}

    with (
        running("demo", "--port", 0, cwd=tmp_path, **installed) as (_, link),
        closing(Clients(link.partition("/enter")[0], line_named("demo"))) as clients,
    ):
        browser = clients.http()
        for url in (link, f"{clients.address}/docs"):
            page = browser.get(url, follow_redirects=True).text
            script = re.search(r'src="(/assets/[^"]+)"', page)[1]
            assert browser.get(clients.address + script).status_code == 200
        assert browser.get("/graph").json()["trains"]
