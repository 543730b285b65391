"""The Qt window, on OpenGL where there is any, behind one call that draws and swaps."""

from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import QEvent, QEventLoop, QObject, QRect, Qt, QTimer
from PyQt6.QtGui import (
    QGuiApplication,
    QKeyEvent,
    QOffscreenSurface,
    QOpenGLContext,
    QPaintDeviceWindow,
    QPainter,
    QPaintEvent,
    QRasterWindow,
    QScreen,
    QSurfaceFormat,
)
from PyQt6.QtOpenGL import QOpenGLVersionFunctionsFactory, QOpenGLVersionProfile, QOpenGLWindow

from assets.translations import tr
from stimuli.display.keyboard import Keyboard
from stimuli.errors import DisplayError
from stimuli.scene import Scene

WINDOWLESS_PLATFORMS = ("offscreen", "minimal")
WINDOW_SIZE = (640, 560)
PATIENCE_MS = 3000
GL_COLOR_BUFFER_BIT = 0x4000
KEY_NAMES: dict[int, str] = {
    Qt.Key.Key_Left: "left",
    Qt.Key.Key_Right: "right",
    Qt.Key.Key_Space: "space",
}


class _GlWindow(QOpenGLWindow):
    def __init__(self, paint: Callable[[], None], swapped: Callable[[], None]) -> None:
        super().__init__()
        self._paint, self._swapped = paint, swapped
        self._gl: Any = None
        wanted = QSurfaceFormat()
        wanted.setSwapBehavior(QSurfaceFormat.SwapBehavior.DoubleBuffer)
        wanted.setSwapInterval(1)
        wanted.setStencilBufferSize(8)
        self.setFormat(wanted)
        self.frameSwapped.connect(self._finish_swap)

    def initializeGL(self) -> None:
        profile = QOpenGLVersionProfile()
        profile.setVersion(2, 0)
        self._gl = QOpenGLVersionFunctionsFactory.get(profile, self.context())

    def paintGL(self) -> None:
        self._paint()

    def _finish_swap(self) -> None:
        # Drivers queue a swap and return at once. Touching the new back buffer waits for the flip.
        if self._gl is not None:
            self._gl.glClear(GL_COLOR_BUFFER_BIT)
            self._gl.glFinish()
        self._swapped()


class _SoftwareWindow(QRasterWindow):
    def __init__(self, paint: Callable[[], None], swapped: Callable[[], None]) -> None:
        super().__init__()
        self._paint, self._swapped = paint, swapped

    def paintEvent(self, event: QPaintEvent | None) -> None:
        self._paint()
        # Qt copies the picture to the screen after this event.
        QTimer.singleShot(0, self._swapped)


def _has_opengl() -> bool:
    if QGuiApplication.platformName() in WINDOWLESS_PLATFORMS:
        return False
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    works = context.create() and context.makeCurrent(surface)
    if works:
        context.doneCurrent()
    return works


class Surface(QObject):
    """Shows `scene`, or black. `escaped` and `close_asked` stay set until they are cleared."""

    def __init__(self, clock: Callable[[], float]) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.escaped = self.close_asked = False
        self.keyboard = Keyboard()
        self.opengl = _has_opengl()
        kind = _GlWindow if self.opengl else _SoftwareWindow
        self.window: QPaintDeviceWindow = kind(self._paint, self._note_swap)
        self.window.setTitle("Evoke")
        self.window.setCursor(Qt.CursorShape.BlankCursor)
        QObject.installEventFilter(self.window, self)
        self._clock = clock
        self._painted = False
        self._swap_s: float | None = None
        self._waiting = QEventLoop()
        self._patience = QTimer()
        self._patience.setSingleShot(True)
        self._patience.timeout.connect(self._waiting.quit)

    def show(self, screen: QScreen, full_screen: bool) -> None:
        if full_screen:
            self.window.setScreen(screen)
            self.window.setGeometry(screen.geometry())
            self.window.showFullScreen()
        else:
            if not self.window.isVisible():
                place = QRect(0, 0, *WINDOW_SIZE)
                place.moveCenter(screen.availableGeometry().center())
                place.moveRight(screen.availableGeometry().right())
                self.window.setScreen(screen)
                self.window.setGeometry(place)
            self.window.showNormal()
        if QGuiApplication.platformName() not in WINDOWLESS_PLATFORMS:
            self.window.raise_()
            self.window.requestActivate()

    def swap(self) -> float:
        """Draw a frame, and return the time at which it reached the screen."""
        self._painted, self._swap_s = False, None
        # A stall of this process can use up one wait, though the window is in plain view.
        for _ in range(2):
            self.window.update()
            self._patience.start(PATIENCE_MS // 2)
            self._waiting.exec()
            self._patience.stop()
            if self._swap_s is not None:
                return self._swap_s
        raise DisplayError(
            tr("The subject's window is minimised or hidden. Keep it in view, and start again.")
        )

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if isinstance(event, QKeyEvent):
            pressed = event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat()
            self.escaped |= pressed and event.key() == Qt.Key.Key_Escape
            name = KEY_NAMES.get(event.key())
            if name and event.type() == QEvent.Type.KeyPress:
                self.keyboard.press(name)
            elif name and event.type() == QEvent.Type.KeyRelease and not event.isAutoRepeat():
                self.keyboard.release(name, self._clock())
        elif event is not None and event.type() == QEvent.Type.FocusOut:
            # The release will go to another window, and the key would stay down for ever.
            self.keyboard.release_all(self._clock())
        elif event is not None and event.type() == QEvent.Type.Close:
            self.escaped = self.close_asked = True
            event.ignore()
            return True
        return False

    def _paint(self) -> None:
        # Scenes draw in the screen's own pixels, so they stay sharp on a dense one.
        ratio = self.window.devicePixelRatio()
        width, height = round(self.window.width() * ratio), round(self.window.height() * ratio)
        painter = QPainter(self.window)
        painter.scale(1 / ratio, 1 / ratio)
        if self.scene is None:
            painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
        else:
            self.scene.paint(painter, width, height)
        painter.end()
        self._painted = True

    def _note_swap(self) -> None:
        if self._painted and self._swap_s is None:
            self._swap_s = self._clock()
            self._waiting.quit()
