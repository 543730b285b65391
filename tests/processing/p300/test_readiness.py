from processing.p300.readiness import CalibrationMonitor
from tests.processing.made_up import spelling


def monitor(recording):
    decoder = CalibrationMonitor(recording.info)
    return [own for chunk in recording.chunks(500) for own in decoder.feed(chunk)]


def test_a_clear_response_is_soon_enough():
    outputs = monitor(spelling("READ", repetitions=8))
    assert [own.trials for own in outputs] == [3, 4]
    assert outputs[-1].enough and outputs[-1].accuracy >= 0.9


def test_no_response_is_never_enough():
    outputs = monitor(spelling("NOISE", response_uv=0.0))
    assert len(outputs) == 3 and not any(own.enough for own in outputs)
