"""Times the desk in Chromium, with 100 stations, 100 running trains and 500 threads on the graph.

python -m benchmarks.browser
"""

import asyncio
import multiprocessing
import os
import random
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

from benchmarks.districts import RUNNING_TIME, write_district
from peregon.centre.runner import DistrictRunner
from peregon.cli.hosting import Host, address_of, bind, open_centre, run
from peregon.cli.loading import load_district
from peregon.district.outcome import Outcome
from peregon.district.tracking.train import Thread
from peregon.graph.events import Event
from peregon.graph.schedule import Schedule
from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.roles import Role
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway

STATIONS, THREADS = 100, 500
STATIONS_A_THREAD = 30
FRAMES_A_SECOND = 5
# Each window would otherwise load two pages for its address bar.
_FLAGS = ["--disable-gpu", "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"]
CLICKS, PANNED_FRAMES = 20, 120

# The browser's own measure: from the input to the frame that shows its effect, in steps of 8 ms.
_WATCH_CLICKS = """
window.slowest = 0;
new PerformanceObserver((list) => {
  for (const entry of list.getEntries())
    if (entry.interactionId) window.slowest = Math.max(window.slowest, entry.duration);
}).observe({ type: "event", durationThreshold: 16 });
"""
_IN_SIGHT = """(selector) => [...document.querySelectorAll(selector)].flatMap((element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  const at = [x + width / 2, y + height / 2];
  return document.elementFromPoint(...at)?.closest(selector) === element ? [at] : [];
})"""
_PAN = """async ([selector, dx, dy, frames]) => {
  const element = document.querySelector(selector);
  const { x, y, width, height } = element.getBoundingClientRect();
  const send = (type, step) => element.dispatchEvent(new MouseEvent(type, {
    view: window, bubbles: true,
    clientX: x + width / 2 + dx * step, clientY: y + height / 2 + dy * step,
  }));
  const times = [];
  send("mousedown", 0);
  for (let step = 1; step <= frames; step++) {
    times.push(await new Promise(requestAnimationFrame));
    send("mousemove", step);
  }
  send("mouseup", frames);
  return times.slice(1).map((time, index) => time - times[index]);
}"""


def measure() -> dict[str, float]:
    """In milliseconds. A click that takes under 16 is counted as 16."""
    with long_district() as link, desk(link) as page:
        return time_desk(page)


def time_desk(page: Page) -> dict[str, float]:
    page.evaluate(_WATCH_CLICKS)
    runs = {
        "signal_click": _clicks(page, ".mimic .signal:not(.block)", ".outline.selected"),
        "train_click": _clicks(page, ".mimic .train", ".train .ring"),
        "mimic_frame": page.evaluate(_PAN, [".mimic > svg", 0, -12, PANNED_FRAMES]),
        "graph_frame": page.evaluate(_PAN, [".graph canvas", 2, -6, PANNED_FRAMES]),
    }
    figures = {}
    for name, times in runs.items():
        figures[f"{name}_median"] = median(times)
        figures[f"{name}_p95"] = quantiles(times, n=20, method="inclusive")[-1]
    return figures


def _clicks(page: Page, selector: str, feedback: str) -> list[float]:
    times = []
    for turn in range(CLICKS):
        spots = page.evaluate(_IN_SIGHT, selector)
        page.mouse.move(*spots[turn % len(spots)])
        page.wait_for_timeout(150)
        page.evaluate("window.slowest = 16")
        page.mouse.down()
        page.mouse.up()
        page.wait_for_timeout(400)
        if page.locator(feedback).count():  # else the train moved from under the pointer
            times.append(page.evaluate("window.slowest"))
        page.keyboard.press("Escape")
    return times


@contextmanager
def desk(link: str) -> Iterator[Page]:
    names = os.environ.get("PEREGON_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    chromium = next(filter(None, map(shutil.which, filter(None, names))), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_FLAGS)
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        page.set_default_timeout(120_000)
        # Asking for a forecast starts the planner, which would take the browser's processor.
        devtools = page.context.new_cdp_session(page)
        devtools.send("Network.enable")
        devtools.send("Network.setBlockedURLs", {"urls": ["*/plan"]})
        with page.expect_response(lambda response: "/graph?" in response.url) as loading:
            page.goto(link)
        if (count := len(page.request.get(loading.value.url).json()["trains"])) < THREADS:
            raise RuntimeError(f"the graph has only {count} threads")
        page.locator(".desk.live .mimic .train").first.wait_for(state="attached")
        page.wait_for_timeout(3000)
        yield page


@contextmanager
def long_district() -> Iterator[str]:
    """A centre in a process of its own. Gives a link that signs a dispatcher in."""
    ours, theirs = multiprocessing.Pipe()
    with TemporaryDirectory() as folder:
        spawn = multiprocessing.get_context("spawn")
        process = spawn.Process(target=_serve, args=(Path(folder), theirs))
        process.start()
        theirs.close()
        try:
            yield ours.recv()
        finally:
            process.terminate()
            process.join()


def _serve(folder: Path, pipe: Connection) -> None:
    line, schedule, _ = load_district(write_district(folder, STATIONS))

    async def main() -> None:
        async with open_centre(folder / "data", None) as centre:
            runner = await centre.open_district(line, schedule)
            await centre.accounts.add_user("ДНЦ", Role.DISPATCHER, None, ())
            centre.entry_keys["benchmark"] = "ДНЦ"
            link = f"{address_of(listener)}/enter?key=benchmark"
            host = Host(centre).stop_on_signals()
            await host.serve(listener, lambda: _run_trains(runner, pipe, link))

    with bind("127.0.0.1", 0) as listener:
        run(main())


def _draw_threads(runner: DistrictRunner) -> None:
    """All of them end within the last two hours, so all are in the graph's opening period."""
    chance, now, line = random.Random(1), runner.clock(), runner.line
    stations, roster, threads = list(line.stations), runner.district.tracker.roster, []

    def passes(way: list[str], end: float) -> list[Event]:
        way = way[-STATIONS_A_THREAD:]
        times = (end - 60 * RUNNING_TIME * left for left in reversed(range(len(way))))
        return [Event(s, "pass", at, f"{s}:IП") for s, at in zip(way, times, strict=True)]

    for train in roster.trains.values():
        if (track := line.track_of(train.head.section)) and track.start:
            train.new_events = passes(stations[: stations.index(track.start) + 1], now - 60)
            roster.touch(train)
    for index in range(THREADS - len(roster.changed)):
        way = stations[:: -1 if index % 2 else 1][: chance.randint(STATIONS_A_THREAD, STATIONS)]
        events = tuple(passes(way, now - chance.uniform(0, 7200)))
        number = str(3001 + index)
        threads.append(Thread(f"t{index}", number, Category.FREIGHT, False, None, None, events))
    runner.record(runner.district.close_paperwork(Outcome(now, threads=threads), None))


async def _run_trains(runner: DistrictRunner, pipe: Connection, link: str) -> None:
    """One train on each line between stations, all creeping on by turns."""
    line = runner.line
    railway = Railway(line, Schedule(line), runner.clock())
    posts, count = Posts(railway), railway.equipment.count_train
    tracks = [t for t in line.line_tracks.values() if t.normal_direction is Direction.ODD]
    for track in tracks:
        count(track.blocks[0], +1)
    railway.step(runner.clock())
    for post in line.posts:
        runner.receive(post, posts.full(post), "benchmark")
    await asyncio.sleep(line.timers.section_release + 1)
    _draw_threads(runner)
    pipe.send(link)
    for ahead in range(1, 6):
        for behind, step in ((0, +1), (1, -1)):
            for track in (track for track in tracks if track.start and track.end):
                count(track.blocks[ahead - behind], step)
                railway.step(runner.clock())  # the signals follow
                for post, frame in posts.changes().items():
                    runner.receive(post, frame, "benchmark")
                await asyncio.sleep(1 / FRAMES_A_SECOND)


def main() -> None:
    for name, milliseconds in measure().items():
        print(f"{name:22} {milliseconds:7.0f} ms")


if __name__ == "__main__":
    main()
