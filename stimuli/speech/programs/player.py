"""Plays the WAV file that its argument names, and then prints `played`, if there is an output."""

import sys


def main(path: str) -> None:
    from PyQt6.QtCore import QCoreApplication, QTimer, QUrl
    from PyQt6.QtMultimedia import QMediaDevices, QSoundEffect

    application = QCoreApplication(["evoke"])
    if not QMediaDevices.audioOutputs():
        return
    effect = QSoundEffect()

    def leave_if_failed() -> None:
        if effect.status() == QSoundEffect.Status.Error:
            application.exit(1)

    def leave_if_over() -> None:
        if not effect.isPlaying():
            # The device still holds the last syllable.
            QTimer.singleShot(300, application.quit)

    def start() -> None:
        effect.setSource(QUrl.fromLocalFile(path))
        effect.play()

    effect.playingChanged.connect(leave_if_over)
    effect.statusChanged.connect(leave_if_failed)
    QTimer.singleShot(0, start)
    if application.exec():
        sys.exit("QSoundEffect.Error")
    print("played")


if __name__ == "__main__":
    main(sys.argv[1])
