"""What a post remembers of telecontrols: it obeys none twice, and none from a deposed centre."""

from collections.abc import Callable

from peregon.protocol.frames import Result, Telecontrol

# Seconds past its expiry. Not for ever: a database restored from a backup has an older epoch.
_REMEMBERED_FOR = 60.0


class Screening:
    def __init__(self) -> None:
        self._answered: dict[str, tuple[Telecontrol, Result]] = {}

    def answer(
        self, telecontrol: Telecontrol, now: float, obey: Callable[[Telecontrol], Result]
    ) -> Result:
        """`obey` refuses what has expired, which covers whatever has been forgotten here."""
        self._answered = {
            known: (earlier, result)
            for known, (earlier, result) in self._answered.items()
            if now < earlier.expires.timestamp() + _REMEMBERED_FOR
        }
        if repeated := self._answered.get(telecontrol.id):
            return repeated[1]  # "refused" would tell the centre that the first was not obeyed
        newest = max((earlier.epoch or 0 for earlier, _ in self._answered.values()), default=0)
        if telecontrol.epoch is not None and telecontrol.epoch < newest:
            reason = f"the command is of epoch {telecontrol.epoch}, and epoch {newest} has begun"
            result = Result(id=telecontrol.id, status="refused", reason=reason)
        else:
            result = obey(telecontrol)
        self._answered[telecontrol.id] = telecontrol, result
        return result
