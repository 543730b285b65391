"""Plays a scene's sounds, outside the frame loop."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from PyQt6.QtCore import QMetaObject, QObject, Qt, QThread, QUrl

from assets.sounds import write_sound
from assets.translations import tr
from processing.markers import Marker

PATIENCE_S = 5.0


class Speaker(QThread):
    """Keeps the sounds in a thread of their own, and asks for them without waiting.

    The request goes straight to a slot of Qt's, so a slow sound server never holds Python's lock.
    """

    def __init__(self, sounds: Mapping[str, str]) -> None:
        """`sounds` maps a marker's text to a name in `assets.sounds`."""
        super().__init__()
        self._sounds = sounds
        self._effects: dict[str, QObject] = {}
        self._warnings: tuple[str, ...] = ()
        self._loaded = Event()
        self.start()

    def wait_until_loaded(self) -> tuple[str, ...]:
        """Gives a warning if there will be no sound."""
        if self._loaded.wait(PATIENCE_S):
            return self._warnings
        return (tr("The sound system does not answer, so there may be no sound."),)

    def play(self, markers: Iterable[Marker]) -> None:
        for marker in markers:
            if (effect := self._effects.get(marker.text)) is not None:
                QMetaObject.invokeMethod(effect, "play", Qt.ConnectionType.QueuedConnection)

    def close(self) -> None:
        self.quit()
        self.wait()

    def run(self) -> None:
        try:
            with TemporaryDirectory(prefix="evoke-", ignore_cleanup_errors=True) as folder:
                self._warnings = self._load(Path(folder))
                self._loaded.set()
                self.exec()
                self._effects = {}
        except OSError as error:
            self._warnings = (
                tr(
                    "There is no sound, because it could not be prepared ({reason}). Make room in "
                    "the folder for temporary files.",
                    reason=error,
                ),
            )
            self._loaded.set()

    def _load(self, folder: Path) -> tuple[str, ...]:
        try:
            from PyQt6.QtMultimedia import QMediaDevices, QSoundEffect
        except ImportError as error:
            warning = tr(
                "There is no sound, because Qt's sound does not load ({reason}). Install the "
                "system package that holds the missing library.",
                reason=error,
            )
            return (warning,)
        if not QMediaDevices.audioOutputs():
            return (tr("There is no sound output. Connect speakers or headphones to hear sounds."),)
        effects: dict[str, QObject] = {}
        for text, name in self._sounds.items():
            path = folder / f"{name}.wav"
            write_sound(name, path)
            effects[text] = effect = QSoundEffect()
            effect.setSource(QUrl.fromLocalFile(str(path)))
        self._effects = effects
        return ()
