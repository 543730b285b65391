"""Every scene going through its states: a number is frames to show, anything else a command.

Waits are much shorter than in a task, so that frames in which something changes are common.
"""

from random import Random

from assets.translations import language, tr
from processing.language import symbols
from processing.language.layout import PHRASE_SLOT, WORD_SLOT, load_layout
from processing.markers import CLASSIC_MATRIX
from stimuli.auditory import commands as auditory
from stimuli.auditory.scene import AuditoryScene
from stimuli.cursor import commands as cursor
from stimuli.cursor.scene import CursorScene
from stimuli.fingers import commands as fingers
from stimuli.fingers.scene import HandScene
from stimuli.flicker.commands import Flicker, Hold, Trial
from stimuli.flicker.scene import TargetsScene
from stimuli.hexospell import commands as hexospell
from stimuli.hexospell.scene import HexScene
from stimuli.imagery import commands as imagery
from stimuli.imagery.scene import ImageryScene
from stimuli.matrix.commands import MatrixLook, Page, Select
from stimuli.matrix.scene import MatrixScene
from stimuli.movement import commands as movement
from stimuli.movement.scene import MovementScene
from stimuli.probe.commands import Probe
from stimuli.probe.scene import ProbeScene
from stimuli.spaceship.commands import Play, Rules, Steer, View
from stimuli.spaceship.game import target_deg
from stimuli.spaceship.scene import SpaceshipScene

CLASSIC_ROWS = tuple(map(tuple, CLASSIC_MATRIX))
ADVICE = (
    "While a hand or the feet are shown, imagine the feeling of moving them.\n"
    "Otherwise, relax. Do not move, and keep your eyes on the middle."
)
TEXT = "I would like the window open, and some water. J’ai très soif à présent. " * 20
WORDS = (
    "the water window uncomfortable I would something physiotherapist tomorrow please you thank "
    "daughter television pillow a medicine not doctor breakfast is cold light morning because "
    "when visit my glasses music afternoon turn read letter to understand better sleep blanket "
    "it telephone garden appointment we love quiet newspaper door and wheelchair"
)
"""Every suggestion is new, so none is cached."""


def _flashes(rows, cue=None):
    groups = (rows[0], *tuple(zip(*rows, strict=True))[::2], rows[-1])
    return Select(groups, cue, 0.3, 0.05, 0.08), 44


def copying():
    yield MatrixScene(MatrixLook())
    goal = "THE_QUICK_BROWN_FOX_JUMPS_OVER_THE_LAZY_DOG_AND_RUNS_AWAY"
    advice = tr("Look at the marked symbol and count its flashes")
    yield from (Page(CLASSIC_ROWS, goal, goal[:38], message=advice), 20)
    for done in range(38, 48):
        yield from (Page(CLASSIC_ROWS, goal, goal[:done]), *_flashes(CLASSIC_ROWS, goal[done]))
        yield from (Page(CLASSIC_ROWS, goal, goal[: done + 1], result=goal[done]), 5)
    yield from (Page(CLASSIC_ROWS, goal, goal[:48], message=tr("Paused")), 5)


def writing(highlight="brighten"):
    yield MatrixScene(MatrixLook(highlight=highlight))
    pages, words = load_layout("writing", language()).pages, iter(WORDS.split())
    for step, page in enumerate((0, 0, 0, 0, 1, 0, 0, 1, 2, 0, 0)):
        slots = (WORD_SLOT, PHRASE_SLOT)
        rows = tuple(
            tuple(f"word:{next(words)}" if key in slots else key for key in row)
            for row in pages[page]
        )
        labels = tuple((key, symbols.label(key)) for row in rows for key in row)
        if not step:
            advice = tr("Look at the symbol you want and count its flashes")
            yield from (Page(rows, text=TEXT[:1000], message=advice, labels=labels), 20)
        yield from (Page(rows, text=TEXT[: 1000 + step], labels=labels), *_flashes(rows))
        chosen = rows[step % 2][step % 6]
        yield from (Page(rows, text=TEXT[: 1001 + step], result=chosen, labels=labels), 5)
    yield from (Page(rows, text=TEXT[:1011], message=tr("Paused"), labels=labels), 5)


def flicker():
    yield from (TargetsScene(Flicker()), Hold(tr(ADVICE)), 10)
    for label in ("6", "10", "15", "rest"):
        yield from (Trial(label, 0.2, 0.6), 50)
    yield from (Hold(tr("Paused")), 5)


def spaceship():
    rules = Rules(targets=3, turn_deg_per_s=90)
    yield from (SpaceshipScene(Flicker(), rules), Hold(tr(ADVICE)), 5)
    yield from (Play(View(target_deg(rules, 0) - 90, target_deg(rules, 0), elapsed_s=57)), 181)
    turn_deg = 90.0
    for hit in range(rules.targets):
        yield from (Steer("left", (1.0, 0.2, 0.4)), round(turn_deg / 1.5))
        yield from (Steer(None, (0.1, 0.9, 0.6)), 15, Steer("fire", (0.0, 0.1, 1.0)), 25)
        turn_deg = (target_deg(rules, hit + 1) - target_deg(rules, hit)) % 360
    yield 40


def imagined():
    yield from (ImageryScene(imagery.CLASSES), imagery.Message(tr(ADVICE)), 10)
    for place, label in enumerate(imagery.CLASSES):
        scores = {own: 0.7 if own == label else 0.1 for own in imagery.CLASSES}
        yield from (imagery.Cue(label, 0.1, 0.5), imagery.Bar(scores), 36)
        yield from (imagery.Outcome(label, imagery.CLASSES[place // 2 * 2]), 10)
    yield from (imagery.Message(tr("Paused")), 5)


def ball():
    yield from (CursorScene(), cursor.Message(tr(ADVICE)), 10)
    for number, hint in enumerate((tr("Imagine moving your hands"), "", "", "")):
        yield from (cursor.Serve(number, number + 1, 4, 0.1, 0.6, hint), 10)
        yield from (cursor.Steer(0.7 - 0.3 * number), 34, cursor.Land(number < 3), 8)
    yield from (cursor.Message(tr("Paused")), 5)


def hexagons():
    yield from (HexScene(), hexospell.Message(tr("Get ready")), 5)
    keys = (*"ABCDEFGHIJKLMNOPQRSTUVWXYZ_", symbols.BACK, symbols.SPEAK, "<page:2>")
    groups = tuple(keys[first : first + 5] for first in range(0, 30, 5))
    names = {"turn": imagery.class_name("right"), "confirm": imagery.class_name("feet")}
    hint = tr("{turn}: turn the arrow   ·   {confirm}: choose", **names)
    named = {"_": tr("Space"), "<groups>": "↩ " + tr("Go back")}
    for step in range(8):
        shown = (*zip(groups[5 - step // 2]), ("<groups>",)) if step % 2 else groups
        labels = tuple(tuple(named.get(key) or symbols.label(key) for key in own) for own in shown)
        text = TEXT[: 20 + step // 2].upper()
        yield from (hexospell.Board(shown, labels, 0, text, TEXT[:45].upper(), hint), 10)
        for turn in range(1, 7):
            yield from (hexospell.Point(20 * turn, max(0, turn - 3) / 3), 6)
        yield from (hexospell.Choose(2, TEXT[: 20 + (step + 1) // 2].upper()), 8)
    yield from (hexospell.Message(tr("Paused")), 5)


def listening():
    # The scene only paints here, so it needs no mixer.
    yield from (AuditoryScene(None), auditory.Board(tr(ADVICE)), 10)
    for step in range(6):
        labels = tuple(" ".join(TEXT.upper()[step + 6 * place :][:5]) for place in range(6))
        heading = f"{TEXT[:20]}\n{TEXT[:step]}…"
        yield from (auditory.Board(heading, labels), 25, auditory.Board(heading, labels, step), 10)
    yield from (auditory.Board(tr("Paused")), 5)


def hands():
    yield from (HandScene(decoding=True), fingers.Message(tr(ADVICE)), 10)
    random = Random(0)
    for finger in fingers.FINGERS:
        yield fingers.Cue(finger, 0.8)
        for _ in range(9):
            yield from (fingers.Pose(tuple(random.random() for _ in fingers.FINGERS)), 6)
    yield from (fingers.Message(tr("Paused")), 5)


def moving():
    yield from (MovementScene(), movement.Message(tr(ADVICE)), 10)
    for step, label in enumerate(2 * movement.SPEEDS):
        yield from (movement.Move(label, 0.3, 0.3, again=step > 1), 42, movement.Result(label), 10)
    yield from (movement.Message(tr("Paused")), 5)


def probe():
    yield from (ProbeScene(), Probe((0.2,) * 8), 200)


SCRIPTS = {
    "the matrix, copying": copying,
    "the matrix, writing with suggestions": writing,
    "the matrix, writing with face flashes": lambda: writing("face"),
    "the flicker's targets": flicker,
    "the spaceship": spaceship,
    "imagery": imagined,
    "the cursor": ball,
    "Hex-o-Spell": hexagons,
    "the auditory choices": listening,
    "the fingers": hands,
    "slow and fast movement": moving,
    "the latency probe": probe,
}
"""Each gives its scene first."""


def frames(script):
    """The scene, ready for frame 0, and then the commands that precede each frame."""
    steps = script()
    scene = next(steps)
    scene.begin(60.0)
    commands, timeline = [], []
    for step in steps:
        if isinstance(step, int):
            timeline += [commands, *[[]] * (step - 1)]
            commands = []
        else:
            commands.append(step)
    return scene, timeline
