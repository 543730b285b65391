"""The console's colours, from the Okabe-Ito palette, which is safe for colour blindness."""

from dataclasses import asdict, dataclass

import pyqtgraph as pg
from PyQt6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PyQt6.QtGui import QColor, QPalette
from PyQt6.QtWidgets import QApplication

from app.session.settings import ConsoleSettings
from assets.translations import LANGUAGES, language, set_language


@dataclass(frozen=True)
class Theme:
    window: str
    card: str
    line: str
    text: str
    quiet: str
    accent: str
    on_accent: str
    good: str
    warning: str
    problem: str
    target: str = "#e69f00"


LIGHT = Theme(
    "#f1f3f6", "#ffffff", "#cfd5de", "#1b2430", "#5a6675",
    "#0067a3", "#ffffff", "#00795a", "#9a6500", "#b84a00", "#d97c00",
)  # fmt: skip
DARK = Theme(
    "#15191f", "#20262e", "#3b4451", "#e8ecf1", "#a0abb9",
    "#56b4e9", "#0b1620", "#3cc9a0", "#f0c419", "#ff8f4d",
)  # fmt: skip

_SHEET = """
QFrame#card {{ background: {card}; border: 1px solid {line}; border-radius: 8px; }}
QScrollArea, QScrollArea > QWidget > QWidget {{ background: transparent; border: none; }}
QLabel[role="title"] {{ font-size: 15pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QLabel[role="quiet"] {{ color: {quiet}; }}
QLabel[role="figure"] {{ font-size: 20pt; font-weight: 600; }}
QLabel[level] {{ background: {card}; border: 1px solid {line}; border-radius: 4px; padding: 7px; }}
QLabel[level="info"] {{ border-left: 5px solid {accent}; }}
QLabel[level="good"] {{ border-left: 5px solid {good}; }}
QLabel[level="warning"] {{ border-left: 5px solid {warning}; }}
QLabel[level="problem"] {{ border-left: 5px solid {problem}; }}
QPushButton {{
    background: {card}; border: 1px solid {line}; border-radius: 6px; padding: 7px 12px;
}}
QPushButton:hover {{ border-color: {accent}; }}
QPushButton[role="primary"] {{
    background: {accent}; border-color: {accent}; color: {on_accent};
    font-weight: 600; padding: 10px 12px;
}}
QPushButton[role="step"] {{
    background: transparent; border: 1px solid transparent; padding: 8px 12px; font-size: 11pt;
}}
QPushButton[role="step"]:checked {{ background: {accent}; color: {on_accent}; }}
QPushButton[role="fold"] {{
    background: transparent; border-color: transparent; color: {accent};
    text-align: left; padding: 4px 2px;
}}
QPushButton:focus, QPushButton[role]:focus {{ border: 1px solid {text}; outline: 1px dotted; }}
QPushButton:disabled {{ color: {quiet}; background: {window}; border-color: {window}; }}
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked, QListView::indicator:unchecked {{
    border: 1px solid {quiet}; background: {card}; width: 12px; height: 12px; border-radius: 2px;
}}
QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
QRadioButton::indicator:checked {{
    border: 4px solid {accent}; background: {card}; width: 6px; height: 6px; border-radius: 7px;
}}
QLineEdit, QListView, QPlainTextEdit {{
    border: 1px solid {line}; border-radius: 4px; padding: 4px;
}}
QLineEdit:focus, QListView:focus, QPlainTextEdit:focus {{ border-color: {accent}; }}
QProgressBar {{ background: {window}; border: none; border-radius: 4px; max-height: 8px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 4px; }}
"""

_SYSTEM_LANGUAGE = language()
_qt_words = QTranslator()
_applied = LIGHT


def theme() -> Theme:
    return _applied


def apply_appearance(settings: ConsoleSettings) -> None:
    """Choose the language and the colours, for the widgets made from now on."""
    set_language(settings.language if settings.language in LANGUAGES else _SYSTEM_LANGUAGE)
    QLocale.setDefault(_locale())
    # Qt's own buttons and dialogs.
    _qt_words.load(
        f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    )
    QApplication.installTranslator(_qt_words)
    hints = QApplication.styleHints()
    system = DARK if hints and hints.colorScheme() == Qt.ColorScheme.Dark else LIGHT
    apply_theme({"light": LIGHT, "dark": DARK}.get(settings.theme, system))


def _locale() -> QLocale:
    """The system's own way with numbers, unless the console speaks another language."""
    spoken = QLocale(language())
    system: QLocale = QLocale.system()
    return system if system.language() is spoken.language() else spoken


def apply_theme(chosen: Theme) -> None:
    """Call before building widgets: plots take their colours when they are made."""
    global _applied
    _applied = chosen
    application: object = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = _SHEET.format(**asdict(chosen))
    if application.styleSheet() == sheet:
        return
    application.setStyle("Fusion")
    palette = QPalette(QColor(chosen.card), QColor(chosen.window))
    roles = QPalette.ColorRole
    for role in (roles.WindowText, roles.Text, roles.ButtonText):
        palette.setColor(role, QColor(chosen.text))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(chosen.quiet))
    palette.setColor(roles.Base, QColor(chosen.card))
    palette.setColor(roles.PlaceholderText, QColor(chosen.quiet))
    palette.setColor(roles.Highlight, QColor(chosen.accent))
    palette.setColor(roles.HighlightedText, QColor(chosen.on_accent))
    application.setPalette(palette)
    application.setStyleSheet(sheet)
    pg.setConfigOptions(background=chosen.card, foreground=chosen.quiet)
