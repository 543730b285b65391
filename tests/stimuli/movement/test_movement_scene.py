from stimuli.movement.commands import Message, Move, Result
from stimuli.movement.scene import MovementScene


def marked(commands, frames):
    scene, found = MovementScene(), []
    scene.begin(60.0)
    for frame in range(frames):
        if frame in commands:
            scene.handle(commands[frame])
        found += [(frame, marker.text, marker.duration_s) for marker in scene.advance(frame)]
    return found


def test_each_stage_is_marked_on_its_first_frame():
    assert marked({0: Move("slow", 1.0, 2.0), 200: Result("fast")}, 300) == [
        (60, "imagery/slow", 2.0),
        (60, "trial/start", 2.0),
        (180, "trial/end", 0.0),
        (200, "result/fast", 0.0),
        (200, "feedback/shown", 0.0),
    ]


def test_a_message_in_mid_movement_aborts_the_trial():
    assert marked({0: Move("slow", 1.0, 2.0), 90: Message("")}, 300)[2:] == [(90, "trial/abort", 0)]
