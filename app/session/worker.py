"""The worker: it decodes the live signal, and does long jobs such as calibrating."""

import gc
import importlib
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection

from app.errors import explain
from app.protocols.protocol import Consult
from app.session.priority import give_way
from processing.decoding import Decoder, without_answers
from processing.recording import Chunk

Progress = Callable[[float], None]
Work = Callable[[Progress], object]
"""A picklable job. It may report the share of it that is done."""


@dataclass(frozen=True)
class Decode:
    """Build this decoder, and feed it every `Chunk` that follows.

    Only one that judges a calibration, and selects nothing, may see the cues.
    """

    build: Callable[[], Decoder]
    sees_cues: bool = False


@dataclass(frozen=True)
class Finish:
    """The signal has ended. Answered by the last conclusions, then by `Finish` itself."""


@dataclass(frozen=True)
class Do:
    work: Work


@dataclass(frozen=True)
class Concluded:
    outputs: tuple[object, ...]


@dataclass(frozen=True)
class DecodingFailed:
    reason: str


@dataclass(frozen=True)
class Progressed:
    share: float


@dataclass(frozen=True)
class Done:
    result: object = None
    problem: str | None = None


class _Worker:
    def __init__(self, reply: Callable[[object], None]) -> None:
        self._reply = reply
        self._decoder: Decoder | None = None
        self._sees_cues = False

    def handle(self, message: object) -> None:
        if isinstance(message, Do):
            self._do(message.work)
            return
        try:
            if outputs := self._decode(message):
                self._reply(Concluded(tuple(outputs)))
        except Exception as error:
            self._decoder = None
            self._reply(DecodingFailed(explain(error)))
        if isinstance(message, Finish):
            self._decoder = None
            self._reply(message)

    def _decode(self, message: object) -> list[object]:
        match message:
            case Decode(build, sees_cues):
                self._decoder, self._sees_cues = build(), sees_cues
            case Consult(call):
                return [call()]
            case Chunk() if self._decoder:
                return self._decoder.feed(message if self._sees_cues else without_answers(message))
            case Finish() if self._decoder:
                return self._decoder.finish()
        return []

    def _do(self, work: Work) -> None:
        try:
            done = Done(work(lambda share: self._reply(Progressed(share))))
        except Exception as error:
            done = Done(problem=explain(error))
        self._reply(done)


def bulk_bytes(message: object) -> int:
    return message.samples_uv.nbytes + message.times_s.nbytes if isinstance(message, Chunk) else 0


def serve(connection: Connection) -> None:
    """The body of the worker's process."""
    importlib.import_module("scipy.signal")  # Slow to load: better now than at the first flash.
    gc.freeze()  # Or a full collection of those modules would hold up a decision.
    give_way()
    worker = _Worker(connection.send)
    while True:
        worker.handle(connection.recv())


class InlineWorker:
    """The same worker without a process, for sessions that run faster than real time."""

    def __init__(self) -> None:
        self._replies: list[object] = []
        self._worker = _Worker(self._replies.append)

    def send(self, message: object) -> None:
        self._worker.handle(message)

    def receive(self) -> list[object]:
        replies = self._replies.copy()
        self._replies.clear()
        return replies

    def close(self) -> None:
        pass
