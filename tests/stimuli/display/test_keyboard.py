from stimuli.display.keyboard import Keyboard
from stimuli.display.messages import Key


def test_a_repeat_that_comes_as_a_release_and_a_press_is_no_stroke():
    keyboard = Keyboard()
    keyboard.press("left")
    keyboard.release("left", 0.5)
    assert keyboard.take(0.51) == [Key("left", True)]
    keyboard.press("left")
    assert keyboard.take(1.0) == []
    keyboard.release("left", 2.0)
    assert keyboard.take(2.1) == [Key("left", False)]


def test_losing_the_focus_releases_what_is_held_once():
    keyboard = Keyboard()
    keyboard.press("space")
    keyboard.release_all(1.0)
    assert keyboard.take(2.0) == [Key("space", True), Key("space", False)]
    keyboard.release("space", 3.0)
    assert keyboard.take(4.0) == []
