"""The photosensitivity warning, and the question that comes before anyone's first flicker."""

from PyQt6.QtWidgets import QMessageBox, QWidget

from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr


def cleared_for_flicker(visit: Visit, parent: QWidget) -> bool:
    if not visit.cleared_for_flicker:
        box = QMessageBox(parent)
        box.setIcon(QMessageBox.Icon.Warning)
        box.setWindowTitle(tr("Before any flicker"))
        box.setText(
            tr(
                "Flickering light can provoke seizures, most of all at 15–25 Hz. Stay with the "
                "subject, and press Esc to blank the screen at once."
            )
        )
        box.setInformativeText(
            tr(
                "Has the subject, or a close relative, ever had epilepsy, a seizure, or a bad "
                "reaction to flashing light?"
            )
        )
        never = box.addButton(tr("No, never"), QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(box.addButton(tr("Yes, or unsure"), QMessageBox.ButtonRole.RejectRole))
        box.exec()
        visit.cleared_for_flicker = box.clickedButton() is never
        if visit.profile:
            visit.profile.update(cleared_for_flicker=visit.cleared_for_flicker)
    if not visit.cleared_for_flicker:
        visit.notice = Notice("warning", tr("Nothing will flicker. Ask a physician first."))
    return visit.cleared_for_flicker
