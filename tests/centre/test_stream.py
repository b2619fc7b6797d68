import asyncio
import json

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
