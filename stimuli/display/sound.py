"""A display's hold on the sound of its scene, if the scene has any of its own."""

from collections.abc import Callable

from stimuli.display.messages import Heard
from stimuli.scene import Scene, Sounding


class SceneSound:
    def __init__(self, clock: Callable[[], float], real_time: bool) -> None:
        self._clock, self._real_time = clock, real_time
        self._scene: Sounding | None = None

    def open(self, scene: Scene) -> tuple[str, ...]:
        """Gives the scene's warnings."""
        if not isinstance(scene, Sounding):
            return ()
        warnings = scene.open_sound(self._clock, self._real_time)
        self._scene = scene
        return warnings

    def report(self, send: Callable[[Heard], None]) -> None:
        if self._scene and (markers := self._scene.heard()):
            send(Heard(tuple(markers)))

    def close(self) -> None:
        scene, self._scene = self._scene, None
        if scene:
            scene.close_sound()
