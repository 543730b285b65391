"""The settings of free writing: layout, language model, flashing and voice."""

from pathlib import Path

from PyQt6.QtWidgets import QComboBox, QFileDialog, QWidget

from app.console.files import open_on_desktop
from app.console.settings_form import SettingsForm
from app.console.widgets import button, column, confirmed, row
from app.errors import SessionError
from app.session.home import home, unused_path, write_atomically
from app.session.visit import Visit
from app.session.writing import NO_LANGUAGE, forget_words, written_language
from assets.translations import LANGUAGES, tr
from processing.language.layout import layout_text, load_layout

_SMALL_TRANSFORMER = "distilbert/distilgpt2"


def schedule_options() -> list[tuple[str, str]]:
    return [
        (tr("Rows and columns"), "rows"),
        (tr("Checkerboard"), "checkerboard"),
        (tr("Adaptive"), "adaptive"),
    ]


def add_language(form: SettingsForm) -> None:
    languages = [(name, key) for key, name in LANGUAGES.items()]
    options = [(tr("Automatic"), ""), *languages, (tr("None"), NO_LANGUAGE)]
    form.choice(tr("Language"), "writing.language", options)


def add_voice(form: SettingsForm) -> None:
    voices = [(tr("The system's"), "system"), (tr("Piper (download)"), "piper")]
    form.choice(tr("Voice"), "writing.voice", voices)


class WritingOptions(QWidget):
    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self._visit = visit
        form, chosen = SettingsForm(visit), visit.settings.writing
        layouts = [(tr("Writing"), "writing"), (tr("Classic"), "classic")]
        self._layouts = form.choice(tr("Layout"), "writing.layout", layouts)
        add_language(form)
        contexts = [(tr("Built in"), ""), (tr("distilgpt2 (download)"), _SMALL_TRANSFORMER)]
        self._contexts = form.choice(tr("Prediction"), "writing.transformer", contexts)
        form.choice(tr("Flash order"), "writing.schedule", schedule_options())
        form.number(tr("Sure means"), "writing.threshold", decimals=3, step=0.005)
        add_voice(form)
        form.switch(tr("Type nothing while looking away"), "writing.needs_attention")
        form.switch(tr("Keep learning while writing"), "writing.adapt")
        _show_choice(self._layouts, chosen.layout)
        _show_choice(self._contexts, chosen.transformer)
        actions = [
            button(text, lambda do=do: visit.attempt(do))  # type: ignore[misc]
            for text, do in (
                (tr("Edit layout…"), self._edit_layout),
                (tr("Open layout…"), self._open_layout),
                (tr("Predict with a model's folder…"), self._open_transformer),
                (tr("Forget this person's words…"), self._forget),
            )
        ]
        self.setLayout(column(form, row(*actions[:2]), *actions[2:]))

    def _use(self, key: str, value: str, editor: QComboBox) -> None:
        self._visit.settings = self._visit.settings.changed(key, value)
        _show_choice(editor, value)

    def _edit_layout(self) -> None:
        """A shipped layout is copied first."""
        name = self._visit.settings.writing.layout
        path = Path(name)
        if not path.is_absolute():
            path = unused_path(home() / "layouts", name, ".toml")
            write_atomically(path, layout_text(name, written_language(self._visit)).encode())
            self._use("writing.layout", str(path), self._layouts)
        open_on_desktop(path)

    def _open_layout(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, tr("Open layout…"), "", "*.toml")
        if name:
            load_layout(name)
            self._use("writing.layout", name, self._layouts)

    def _open_transformer(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, tr("Predict with a model's folder…")):
            self._use("writing.transformer", name, self._contexts)

    def _forget(self) -> None:
        if not self._visit.profile:
            raise SessionError(tr("Choose a profile first."))
        if confirmed(self, tr("Forget the words and phrases learned from this person?")):
            forget_words(self._visit.profile)


def _show_choice(editor: QComboBox, value: str) -> None:
    if editor.findData(value) < 0:
        editor.addItem(Path(value).name[-20:], value)
    editor.setCurrentIndex(editor.findData(value))
