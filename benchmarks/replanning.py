"""Seconds from a delay on a running demo until its new plan can be read."""

import re
import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

import httpx

DELAYS = 8


def measure(link: str) -> list[float]:
    base = link.partition("/enter")[0] + "/api/v1/districts/demo"
    seconds = []
    with httpx.Client(base_url=base, trust_env=False, timeout=30) as client:
        client.get(link)
        client.post("/plan/mode", json={"mode": "automatic"}).raise_for_status()
        trains = client.get("/plan").json()["forecast"]["trains"]
        for thread in trains[:DELAYS]:
            time.sleep(1)
            before, began = client.get("/plan").json()["revision"], time.monotonic()
            notice = {"number": thread["number"], "minutes": 25}
            client.post("/plan/delays", json=notice).raise_for_status()
            while client.get("/plan").json()["revision"] == before:
                time.sleep(0.05)
            seconds.append(time.monotonic() - began)
    return seconds


def main() -> None:
    with TemporaryDirectory() as data:
        command = [sys.executable, "-m", "peregon", "demo", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
            try:
                found = (re.search(r"http://\S+", row) for row in demo.stdout or ())
                seconds = measure(next(filter(None, found))[0])
            finally:
                demo.terminate()
    print(f"new plan: median {median(seconds):.1f} s, worst {max(seconds):.1f} s of {len(seconds)}")


if __name__ == "__main__":
    main()
