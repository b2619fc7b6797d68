import asyncio
import json

import pytest
from websockets.protocol import Protocol, Side

from peregon.centre.stream import BACKLOG, Stream


def test_a_screen_that_falls_behind_gets_a_snapshot_and_a_prompt_one_every_change():
    async def scenario():
        stream = Stream(lambda: {"type": "snapshot"})
        slow, prompt = stream.messages(), stream.messages()
        await anext(slow), await anext(prompt)
        seen = []
        for seq in range(BACKLOG + 1):
            stream.publish({"seq": seq})
            seen.append(json.loads(await anext(prompt))["seq"])
        return seen, json.loads(await anext(slow))

    assert asyncio.run(scenario()) == (list(range(BACKLOG + 1)), {"type": "snapshot"})


class Socket:
    def __init__(self):
        self.reading, self.writes = asyncio.Event(), []
        self.reading.set()

    def offer(self, frames):
        if self.reading.is_set():
            self.writes.append(frames)
        return self.reading.is_set()

    async def drained(self):
        await self.reading.wait()

    def heard(self):
        client = Protocol(Side.CLIENT)
        client.receive_data(b"".join(self.writes))
        return [json.loads(frame.data) for frame in client.events_received()]


@pytest.mark.parametrize("missed", [1, BACKLOG, BACKLOG + 1])
def test_a_stalled_socket_catches_up_or_starts_afresh_and_another_misses_nothing(missed):
    async def scenario():
        stream, stalled, prompt = Stream(lambda: "snapshot"), Socket(), Socket()
        feeding = [asyncio.create_task(stream.feed(socket)) for socket in (stalled, prompt)]
        await asyncio.sleep(0)
        stalled.reading.clear()
        for seq in range(missed):
            stream.publish(seq)
        await asyncio.sleep(0.01)
        stalled.reading.set()
        await asyncio.sleep(0.01)
        stream.publish("last")
        await asyncio.sleep(0.01)
        for task in feeding:
            task.cancel()
        await asyncio.wait(feeding)
        return stream, stalled, prompt

    stream, stalled, prompt = asyncio.run(scenario())

    everything = ["snapshot", *range(missed), "last"]
    assert prompt.heard() == everything
    assert len(prompt.writes) <= 5
    assert stalled.heard() == (everything if missed <= BACKLOG else ["snapshot"] * 2 + ["last"])
    assert stream.screens == 0


def test_a_screen_that_joins_amid_changes_is_not_told_what_its_snapshot_holds():
    async def scenario():
        stream, first, second = Stream(lambda: "snapshot"), Socket(), Socket()
        async with asyncio.TaskGroup() as tasks:
            feeding = [tasks.create_task(stream.feed(first))]
            await asyncio.sleep(0)
            feeding.append(tasks.create_task(stream.feed(second)))
            stream.publish(1)
            await asyncio.sleep(0.01)
            stream.start_afresh()
            await asyncio.sleep(0.01)
            for task in feeding:
                task.cancel()
        return first.heard(), second.heard()

    assert asyncio.run(scenario()) == (["snapshot", 1, "snapshot"], ["snapshot"] * 2)
