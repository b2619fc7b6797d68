"""A simulated post's controller: its bits and registers, and the packets that it obeys."""

from collections.abc import Callable, Sequence

from peregon.protocol.signals.codec import Codec
from peregon.protocol.signals.meanings import ANSWERED, LIFE, VERDICT
from peregon.protocol.signals.packet import Packets, Verdict
from peregon.simulator.interlocking import Refused
from peregon.simulator.railway import Railway


class SimulatedController:
    def __init__(self, railway: Railway, codec: Codec, obeyed: Callable[[], None]) -> None:
        self.table, self._railway, self._codec, self._obeyed = codec.table, railway, codec, obeyed
        self._packets = Packets(railway.line, codec.table)
        self._own = dict.fromkeys((LIFE, ANSWERED, VERDICT), 0)
        self._picture: tuple[list[bool], list[int]] | None = None

    def note_change(self) -> None:
        self._picture = None

    def bits(self) -> list[bool]:
        return self._look()[0]

    def registers(self) -> list[int]:
        registers = self._look()[1]
        self._own[LIFE] = (self._own[LIFE] + 1) % 0x10000
        for meaning, index in self.table.own_registers.items():
            registers[index] = self._own[meaning]
        return registers

    def obey(self, words: Sequence[int]) -> None:
        command, verdict = self._packets.read(words), Verdict.ACCEPTED
        if isinstance(command, Verdict):
            verdict = command
        else:
            try:
                self._railway.execute(command, self.table.post)
            except Refused:
                verdict = Verdict.REFUSED
        self._own |= {ANSWERED: words[0], VERDICT: verdict}
        self._obeyed()

    def _look(self) -> tuple[list[bool], list[int]]:
        if self._picture is None:
            equipment = self._railway.equipment
            values = {i: equipment.values(i) for i in equipment.line.posts[self.table.post]}
            bits = list(map(bool, self._codec.encode(values)))
            self._picture = bits, self._codec.encode_registers(values)
        return self._picture
