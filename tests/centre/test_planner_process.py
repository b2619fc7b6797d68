import asyncio

import pytest
import uvloop

from peregon.centre.planner_process import PlannerProcess
from peregon.planning.planner import Question, Round
from peregon.planning.traffic import Traffic
from tests.support.lines import MIDNIGHT, line_named


@pytest.mark.parametrize("run", [asyncio.run, uvloop.run], ids=["asyncio", "uvloop"])
def test_a_planner_that_died_between_rounds_is_started_again(run):
    question = Question(Traffic(MIDNIGHT, (), (), frozenset(), (), ()), [])

    async def answers():
        planner = PlannerProcess(line_named("single").source)
        try:
            await planner.ask(question)
            planner.process.kill()
            await planner.process.wait()
            await asyncio.sleep(0.05)  # for the loop to notice the pipe as well
            return await planner.ask(question), await planner.ask(question)
        finally:
            await planner.stop()

    failure, plan = run(answers())

    assert failure == "the planner's process has stopped"
    assert isinstance(plan, Round)
