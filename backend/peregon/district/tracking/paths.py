"""Where a train can go from a section, as the switches lie."""

from collections.abc import Iterator

from peregon.interlocking.picture import Picture
from peregon.line.plan import Step


def ways_out(entrance: Step, picture: Picture) -> list[Step]:
    """The entrances to the next section. A switch with no position may lead either way."""
    found: list[Step] = []
    inside, seen = [entrance], {entrance}
    while inside:
        for step, way in inside.pop().turns:
            if step not in seen and all(
                picture.position(switch) in (position, None)
                for switch, position in way.needs.items()
            ):
                seen.add(step)
                (inside if step.section == entrance.section else found).append(step)
    return found


def steps_within(entrance: Step, picture: Picture) -> list[Step]:
    steps = [entrance]
    for step in entrance.onward(picture.position):
        if step.section != entrance.section:
            break
        steps.append(step)
    return steps


def turned_round(entrances: list[Step], picture: Picture) -> list[Step]:
    return [steps_within(step, picture)[-1].reverse for step in reversed(entrances)]


def way_ahead(entrance: Step, picture: Picture) -> Iterator[Step]:
    """The entrance to each following section, for as long as there is no doubt."""
    seen = {entrance}
    while len(onward := ways_out(entrance, picture)) == 1 and onward[0] not in seen:
        entrance = onward[0]
        seen.add(entrance)
        yield entrance
