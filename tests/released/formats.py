"""Every format that Evoke stores: where its version is set, and where a file states it."""

import re
from dataclasses import dataclass
from importlib import import_module

from tests.released.contents import RECORDING
from tests.released.damage import members_of, zipped

_TOML, _JSON = rb"(?m)^version = (\d+)", rb'"version": (\d+)'


@dataclass(frozen=True)
class Format:
    """`files` is a glob; `stated` finds the version in such a file, or in its zip's `member`."""

    module: str
    files: str
    stated: bytes
    member: str | None = None

    @property
    def newest(self):
        found = vars(import_module(self.module))
        return found.get("FORMAT_VERSION") or found["VERSION"]

    def version_of(self, path):
        return int(re.search(self.stated, self._text(path))[1])

    def with_version(self, path, version):
        """The file's bytes, as if that version had written them."""
        text = self._text(path)
        start, end = re.search(self.stated, text).span(1)
        text = text[:start] + str(version).encode() + text[end:]
        return zipped(members_of(path) | {self.member: text}) if self.member else text

    def _text(self, path):
        return members_of(path)[self.member] if self.member else path.read_bytes()


FORMATS = {
    "recording": Format("hardware.formats.xdf_writing", RECORDING, rb'"format": (\d+)'),
    "model": Format("processing.model_file", "models/*/*.model", _JSON, "model.json"),
    "regression": Format(
        "processing.fingers.live", "models/fingers/*.model", rb'  "version": (\d+)', "model.json"
    ),
    "record": Format("app.session.profiles", "profile/profile.toml", _TOML),
    "history": Format("app.session.history", "profile/history.json", _JSON),
    "lexicon": Format("processing.language.lexicon", "profile/words.json", _JSON),
    "archive": Format("app.session.profile_archive", "profile.zip", rb"evoke-profile (\d+)"),
    "settings": Format("app.session.settings", "settings.toml", _TOML),
    "marks": Format("app.session.marks", "marks/*.json", _JSON),
    "pipeline": Format("processing.toolbox.spec", "pipeline.toml", _TOML),
    "layout": Format("processing.language.layout", "layout.toml", _TOML),
}
