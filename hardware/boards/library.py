"""Loads BrainFlow when it is first needed, and holds one session of it."""

from contextlib import suppress
from typing import Any

import numpy as np

from assets.translations import tr
from hardware.boards.catalogue import Board
from hardware.errors import HardwareError

_FIELDS = {"address": "mac_address"}
_BUFFER_SAMPLES = 120_000
"""BrainFlow's ring buffer overwrites its oldest samples; this is eight minutes at 250 Hz."""


def load_brainflow() -> Any:
    try:
        from brainflow import board_shim

        board_shim.BoardShim.disable_board_logger()  # This loads the native library.
    except (ImportError, OSError) as error:
        raise HardwareError(
            tr(
                "This amplifier needs BrainFlow, which is not installed or did not load. "
                "Install it with `pip install brainflow`, or connect through LSL."
            )
        ) from error
    return board_shim


def id_of(board: Board) -> int:
    try:
        return int(load_brainflow().BoardIds[f"{board.brainflow_id}_BOARD"])
    except KeyError as error:
        raise HardwareError(
            tr(
                "This BrainFlow is too old for {board}. Run `pip install --upgrade brainflow`.",
                board=board.title,
            )
        ) from error


class Connection:
    """A streaming board. `recorded_by` is the board whose file is played back."""

    def __init__(self, board: Board, port: str, recorded_by: Board | None = None) -> None:
        brainflow = load_brainflow()
        self._error, self._title = brainflow.BrainFlowError, board.title
        parameters = brainflow.BrainFlowInputParams()
        if board.needs:
            setattr(parameters, _FIELDS.get(board.needs, board.needs), port)
        if recorded_by:
            parameters.master_board = id_of(recorded_by)
        # BrainFlow knows a session by its board and parameters, and any shim with the same ones
        # releases it when collected (board_shim.py): a refused or old shim would end a live one.
        shim_type = type("Shim", (brainflow.BoardShim,), {"__del__": lambda _: None})
        self._shim = shim_type(id_of(board), parameters)
        self._is_ours = False
        try:
            self._shim.prepare_session()
            self._is_ours = True
            if recorded_by:
                self._shim.config_board("old_timestamps")
            self._shim.start_stream(_BUFFER_SAMPLES)
        except BaseException as error:
            self.release()
            if isinstance(error, self._error):
                raise self._explained(error) from error
            raise

    def drain(self) -> np.ndarray:
        """All that has come, (rows, n). A board that has gone gives no error, just nothing."""
        try:
            return self._shim.get_board_data()
        except self._error as error:
            raise self._explained(error) from error

    def release(self) -> None:
        if self._is_ours:
            self._is_ours = False
            with suppress(self._error):
                self._shim.release_session()

    def _explained(self, error: Exception) -> HardwareError:
        code = str(error).partition(":")[0]
        if code in ("ANOTHER_BOARD_IS_CREATED_ERROR", "PORT_ALREADY_OPEN_ERROR"):
            message = tr("{board} is already connected. Disconnect it first.", board=self._title)
        elif code in ("UNABLE_TO_OPEN_PORT_ERROR", "SER_PORT_ERROR"):
            message = tr(
                "Evoke cannot open the port of {board}. Check the dongle or Bluetooth and the "
                "port's name, and close other programs that use it. On Linux, a serial port needs "
                "the group dialout.",
                board=self._title,
            )
        else:
            message = tr(
                "{board} does not answer ({code}). Check that it is on, charged and near, and "
                "that no other program is connected to it.",
                board=self._title,
                code=code,
            )
        return HardwareError(message)
