import pytest
from PyQt6.QtCore import QLocale, Qt
from PyQt6.QtTest import QTest


@pytest.mark.parametrize(("language", "shown"), [("fr", "1,50"), ("en", "1.50")])
def test_numbers_follow_the_language_and_take_either_decimal_mark(
    launch, monkeypatch, language, shown
):
    monkeypatch.setenv("EVOKE_LANGUAGE", "en")
    console, usual = launch().console, QLocale()
    console.visit.settings = console.visit.settings.changed("console.language", language)
    console.refresh()
    box = console.step("connect").strength
    QLocale.setDefault(usual)
    for typed in ("1.5", "1,5"):
        box.setValue(0.25)
        box.selectAll()
        QTest.keyClicks(box, typed)
        QTest.keyClick(box, Qt.Key.Key_Return)
        assert (box.value(), box.text()) == (1.5, shown)
