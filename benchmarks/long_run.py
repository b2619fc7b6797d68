"""Memory of a centre with 100 stations over simulated days, with storage and without the solver.

python -m benchmarks.long_run [--days 7]
"""

import asyncio
import os
import tempfile
from argparse import ArgumentParser
from pathlib import Path

from benchmarks.districts import write_district
from benchmarks.rig import resident_megabytes
from benchmarks.traffic import midnight
from peregon.api.app import create_app
from peregon.centre.clock import DemoClock
from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.hosting import open_centre
from peregon.cli.loading import load_district
from peregon.district.district import District
from peregon.graph.timetable import DAY
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway


async def live(folder: Path, days: int, pairs: int) -> list[float]:
    """Megabytes at each day's end. The simulator is in the same process, and counts too."""
    line, schedule, _ = load_district(write_district(folder, 100, pairs))
    railway, megabytes = Railway(line, schedule, start := midnight(line)), []
    async with open_centre(folder, None) as centre:
        _app = create_app(centre)
        district = District(line, schedule, start, automatic=True)
        runner = centre.add(district, DemoClock(start, 0))
        writing = asyncio.create_task(runner.writer.run())
        loop = ClosedLoop(district, Posts(railway), runner.record)
        for day in range(1, days + 1):
            while railway.now < start + day * DAY:
                loop.run_until(railway.now + 60)
                await runner.writer.flush()
            passed = len(railway.happenings)
            railway.happenings.clear()  # the simulator's own truth, which is no part of a centre
            megabytes.append(resident_megabytes(os.getpid()))
            print(f"day {day}: {megabytes[-1]:.0f} MB; {passed} graph events", flush=True)
        writing.cancel()
    return megabytes


def measure(days: int = 7, pairs: int = 6) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        return asyncio.run(live(Path(folder), days, pairs))


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=7)
    parser.add_argument("--pairs", type=int, default=6, help="of trains, each day")
    measure(**vars(parser.parse_args()))
