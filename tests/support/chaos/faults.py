"""Each fault begins on entering its block, and is mended on leaving it."""

import asyncio
import signal
from contextlib import asynccontextmanager


@asynccontextmanager
async def kill(site, chance, longest):
    victim = site.active
    victim.kill()
    yield
    victim.start()


@asynccontextmanager
async def freeze(site, chance, longest):
    victim = site.active
    victim.process.send_signal(signal.SIGSTOP)
    yield
    victim.process.send_signal(signal.SIGCONT)


@asynccontextmanager
async def cut_database(site, chance, longest):
    victim, link = site.active, site.active.to_database
    chance.choice((link.stall, link.reset))()
    yield
    await victim.until_health_is(False)  # or a proxy would go on sending everyone to it
    link.mend()


@asynccontextmanager
async def restart_database(site, chance, longest):
    await asyncio.to_thread(site.cluster.stop, chance.choice(("immediate", "fast")))
    await asyncio.sleep(chance.uniform(0, longest / 2))
    await asyncio.to_thread(site.cluster.start)
    yield


@asynccontextmanager
async def cut_posts(site, chance, longest):
    """From both centres, for a while."""
    is_silent = chance.random() < 0.5
    for centre in site.centres:
        (centre.from_field.stall if is_silent else centre.from_field.reset)()
    await asyncio.sleep(chance.uniform(longest / 10, longest))
    for centre in site.centres:
        centre.from_field.mend()
    yield


FAULTS = (kill, freeze, cut_database, restart_database, cut_posts)
# These last until the other centre has taken over and all works again.
DEPOSING = (kill, freeze, cut_database)
