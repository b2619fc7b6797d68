"""The planner's process. It answers pickled questions on its standard streams until they close."""

import os
import pickle
import sys
from contextlib import suppress

from peregon.line.file.reader import parse_line
from peregon.line.model import Line
from peregon.planning.planner import Question, Round, plan_round
from peregon.planning.solver.problem import NoSolution
from peregon.planning.words import Failure

_NICENESS = 5  # the centre's own work comes first


def answer(question: Question, line: Line) -> Round | str:
    """A text says why there is no plan."""
    try:
        return plan_round(question, line)
    except NoSolution as error:
        return Failure(str(error), "не найден порядок, при котором проходят все поезда")


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        line = parse_line(pickle.load(sys.stdin.buffer))
        while True:
            data = pickle.dumps(answer(pickle.load(sys.stdin.buffer), line))
            os.write(1, len(data).to_bytes(4))
            while data:
                data = data[os.write(1, data) :]


if __name__ == "__main__":
    main()
