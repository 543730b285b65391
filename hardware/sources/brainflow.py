"""An amplifier that BrainFlow drives: OpenBCI, Muse, Unicorn and others."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.boards.catalogue import PLAYBACK, Board, board_called, boards
from hardware.boards.layout import layout_of, recorder_of
from hardware.boards.library import Connection, load_brainflow
from hardware.boards.packets import Packets
from hardware.clock import now_s
from hardware.errors import HardwareError
from hardware.sources.source import Source
from hardware.timeline import FIRST_SAMPLES_S, QUIET_S, Timeline
from processing.recording import Chunk, SignalInfo

__all__ = ["Board", "BrainFlowSource", "boards"]

RECONNECT_AFTER_S = 4.0
"""BrainFlow neither reports a lost link nor mends it, so silence is the only sign."""
_TURN_S = 0.02


class BrainFlowSource(Source):
    """`board` is a key of `boards()`, and `port` the one detail that it `needs`.

    `channels` names the EEG rows in place of BrainFlow, and `scale` corrects their unit.
    """

    def __init__(
        self, board: str, port: str = "", *, channels: Sequence[str] = (), scale: float = 1.0
    ) -> None:
        self._key, self._port = board, port.strip()
        self._channels, self._scale = channels, scale
        self._connection: Connection | None = None
        self._reconnection: Future[Connection] | None = None
        self._is_open = False

    def open(self) -> SignalInfo:
        self.close()
        try:
            return self._open()
        except BaseException:
            self.close()
            raise

    def read(self, timeout_s: float) -> Chunk:
        if not self._is_open:
            raise HardwareError(tr("The stream {name} is not connected.", name=self._key))
        time.sleep(max(0.0, min(_TURN_S, timeout_s)))
        self._keep_connected()
        self._pull()
        self.exhausted = self._samples_left <= 0 and self._timeline.silent_s > QUIET_S
        if self.exhausted:
            self._pull()  # Settles what is still held.
        return self._timeline.take()

    def close(self) -> None:
        self._is_open = False
        reconnection, self._reconnection = self._reconnection, None
        if reconnection and not reconnection.exception():
            reconnection.result().release()
        connection, self._connection = self._connection, None
        if connection:
            connection.release()

    def _open(self) -> SignalInfo:
        self._board = self._sender = board_called(self._key)
        load_brainflow()
        if self._board.required and not self._port:
            raise HardwareError(
                tr("Choose the file to play.")
                if self._board.key == PLAYBACK
                else tr(
                    "{board} needs its serial port, such as COM3 or /dev/ttyUSB0.",
                    board=self._board.title,
                )
            )
        self._samples_left: float = math.inf
        notes = []
        if self._board.key == PLAYBACK:
            self._sender, self._samples_left = recorder_of(Path(self._port))
            notes.append(tr("The file seems to come from {board}.", board=self._sender.title))
        self._layout = layout_of(self._sender, self._channels)
        montage = self._layout.montage
        self._gains = montage.gains[:, None].copy()
        self._gains[montage.info.eeg_rows] *= self._scale
        recorded_by = self._sender if self._board.key == PLAYBACK else None
        self._adopt(Connection(self._board, self._port, recorded_by))
        # Most boards are stamped on arrival, with this computer's Unix time (timestamp.cpp).
        self._timeline = Timeline(montage.info)
        while not self._timeline.can_be_judged and now_s() < self._tried_s + FIRST_SAMPLES_S:
            time.sleep(_TURN_S)
            self._pull()
        self.warnings = (*notes, *montage.warnings, *self._timeline.first_impressions())
        self._is_open, self.exhausted = True, False
        return montage.info

    def _adopt(self, connection: Connection) -> None:
        layout = self._layout
        self._connection, self._tried_s = connection, now_s()
        self._packets = Packets(
            self._sender.numbering,
            layout.counter_row,
            layout.stamp_row,
            layout.montage.info.rate_hz,
        )

    def _pull(self) -> None:
        layout = self._layout
        rows = self._connection.drain() if self._connection else np.empty((layout.row_count, 0))
        self._samples_left -= rows.shape[1]
        rows, stamps_s, lost = self._packets(rows[:, np.isfinite(rows[layout.stamp_row])])
        self._timeline.add(rows[layout.rows] * self._gains, stamps_s, lost)

    def _keep_connected(self) -> None:
        """In a thread, because a search for a Bluetooth device blocks for many seconds."""
        if self._reconnection is None:
            if self._board.key == PLAYBACK or now_s() - self._tried_s < RECONNECT_AFTER_S:
                return
            try:
                self._pull()  # The silence may be the reader's own.
            except HardwareError:
                if self._timeline.silent_s < RECONNECT_AFTER_S:
                    raise
            if self._timeline.silent_s >= RECONNECT_AFTER_S:
                stale, self._connection = self._connection, None
                thread = ThreadPoolExecutor(1, "reconnection")
                self._reconnection = thread.submit(self._connect_again, stale)
                thread.shutdown(wait=False)
        elif self._reconnection.done():
            reconnection, self._reconnection, self._tried_s = self._reconnection, None, now_s()
            self._adopt(reconnection.result())

    def _connect_again(self, stale: Connection | None) -> Connection:
        if stale:
            stale.release()
        return Connection(self._board, self._port)
