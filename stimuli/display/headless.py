"""A display without a screen, which runs scenes by any clock."""

from collections.abc import Callable

from stimuli.display.messages import Dismiss, Failed, Present, Ready, Shown
from stimuli.display.sound import SceneSound
from stimuli.errors import DisplayError
from stimuli.scene import Scene

PLATFORM = "headless"


class HeadlessDisplay:
    """Answers as the window does, with every frame exactly on time and nothing painted."""

    def __init__(self, clock: Callable[[], float], refresh_hz: float = 60.0) -> None:
        self._clock = clock
        self._refresh_hz = refresh_hz
        self._scene: Scene | None = None
        self._sound = SceneSound(clock, real_time=False)
        self._start_s = 0.0
        self._frame = 0
        self._answers: list[object] = []

    def send(self, message: object) -> None:
        # Frames that are already due cannot show what is only asked for now.
        self._catch_up()
        try:
            if isinstance(message, Present):
                self._present(message.scene)
            elif isinstance(message, Dismiss):
                self.close()
            elif self._scene is not None:
                self._scene.handle(message)
        except DisplayError as error:
            self._fail(error)

    def receive(self) -> list[object]:
        self._catch_up()
        answers, self._answers = self._answers, []
        return answers

    def close(self) -> None:
        self._scene = None
        self._sound.close()

    def _present(self, scene: Scene) -> None:
        self.close()
        scene.begin(self._refresh_hz)
        warnings = self._sound.open(scene)
        self._scene, self._frame = scene, 0
        self._start_s = self._clock() + 1 / self._refresh_hz
        self._answers.append(Ready("", PLATFORM, self._refresh_hz, False, warnings))

    def _catch_up(self) -> None:
        now_s = self._clock()
        try:
            self._sound.report(self._answers.append)
        except DisplayError as error:
            self._fail(error)
        while self._scene is not None:
            swap_s = self._start_s + self._frame / self._refresh_hz
            if swap_s > now_s:
                return
            try:
                markers = self._scene.advance(self._frame)
            except DisplayError as error:
                self._fail(error)
                return
            if markers:
                self._answers.append(Shown(tuple(marker.shifted(swap_s) for marker in markers)))
            self._frame += 1

    def _fail(self, error: DisplayError) -> None:
        self.close()
        self._answers.append(Failed(str(error)))
