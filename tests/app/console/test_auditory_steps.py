from tests.app.session.auditory_rig import with_stored_model


def test_the_operator_offers_a_menu_and_reads_the_answer(launch):
    operator = launch()
    console, visit = operator.console, operator.visit
    with_stored_model(visit)
    console.choose("auditory")
    console.go_to("calibrate")
    assert "choices among 6 sounds" in operator.read()
    console.go_to("use")
    step = console.step("use")
    step.mode.setCurrentText("Menu")
    step.items.setPlainText("Hello")
    operator.click("Start the sounds")
    assert "A menu needs 2 to 6" in operator.read()
    step.items.setPlainText("Some water\nHello\nThe radio")
    operator.click("Start the sounds")
    operator.wait_until(lambda: not visit.busy)
    operator.wait_for("Questions answered: 1 of 1.", 10)
    operator.wait_for("Nothing is being asked.", 10)
    assert operator.read().count("Hello") == 1
    assert visit.settings.auditory.menu == ("Some water", "Hello", "The radio")
