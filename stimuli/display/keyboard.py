"""Turns the window's key events into one `Key` down and one up for each stroke."""

from stimuli.display.messages import Key

REPEAT_WITHIN_S = 0.03
"""X11 repeats a held key as a release and a press, and on a busy machine Qt misses the pairing."""


class Keyboard:
    def __init__(self) -> None:
        self._keys: list[Key] = []
        self._held: set[str] = set()
        self._released_s: dict[str, float] = {}

    def press(self, name: str) -> None:
        self._released_s.pop(name, None)
        if name not in self._held:
            self._confirm_releases(before_s=float("inf"))
            self._held.add(name)
            self._keys.append(Key(name, down=True))

    def release(self, name: str, now_s: float) -> None:
        if name in self._held:
            self._released_s[name] = now_s

    def release_all(self, now_s: float) -> None:
        self._released_s = dict.fromkeys(sorted(self._held), now_s)

    def take(self, now_s: float) -> list[Key]:
        """What has happened since the last call."""
        self._confirm_releases(before_s=now_s - REPEAT_WITHIN_S)
        keys, self._keys = self._keys, []
        return keys

    def _confirm_releases(self, before_s: float) -> None:
        for name, released_s in list(self._released_s.items()):
            if released_s < before_s:
                del self._released_s[name]
                self._held.remove(name)
                self._keys.append(Key(name, down=False))
