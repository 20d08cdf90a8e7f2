"""The pointer over the model: select, preview and place, drag."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtWidgets import QRubberBand

from bifurca_gui.document.editing import Editor
from bifurca_gui.panels.viewport.viewport import Modifiers, Viewport
from bifurca_gui.scene import picking
from bifurca_gui.scene.camera import Pixels
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.tools.pointing import Drag, Pointer, Proposal

_ADDING = Modifiers.ControlModifier | Modifiers.ShiftModifier


class ModelPointer:
    def __init__(self, editor: Editor, viewport: Viewport) -> None:
        self._editor, self._document, self._viewport = editor, editor.document, viewport
        self.pieces: Sequence[Piece] = ()
        self.preview: Proposal | None = None
        self._drag: Drag | None = None
        self._corner: Pixels | None = None
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, viewport)
        self._band.hide()

    def hover(self, at: Pixels, keys: Modifiers) -> None:
        pointer, tool = self._pointer(at, keys), self._editor.tool
        if tool:
            self._show(tool.propose(self._document.model, pointer, self._document.selection), at)
            self._viewport.setCursor(Qt.CursorShape.CrossCursor)
            return
        hit = next(iter(pointer.hits), None)
        number = f" {int(hit.place[-1]) + 1}" if hit and hit.piece.each else ""
        self._viewport.tag.say(hit.piece.name + number if hit else "", at)
        movable = self._drag_under(pointer) is not None
        self._viewport.setCursor(Qt.CursorShape.SizeAllCursor if movable else Qt.CursorShape.ArrowCursor)

    def click(self, at: Pixels, keys: Modifiers) -> None:
        pointer, tool, document = self._pointer(at, keys), self._editor.tool, self._document
        self.leave()
        if tool:
            self._editor.carry_out(lambda: tool.propose(document.model, pointer, document.selection))
        elif pointer.hits and pointer.adding:
            place, kept = pointer.hits[0].place, self._kept()
            document.select(
                tuple(each for each in kept if each != place) if place in kept else (*kept, place)
            )
        else:
            document.select(tuple(hit.place for hit in pointer.hits[:1]))

    def grab(self, at: Pixels, keys: Modifiers) -> bool:
        pointer = self._pointer(at, keys)
        self.leave()
        if pointer.adding and any(piece.each for piece in self.pieces):
            self._corner = at
        elif self._editor.tool is None:
            self._drag = self._drag_under(pointer)
        return bool(self._corner or self._drag)

    def drag(self, at: Pixels, keys: Modifiers) -> None:
        if self._corner:
            self._band.setGeometry(
                QRect(QPointF(*self._corner).toPoint(), QPointF(*at).toPoint()).normalized()
            )
            self._band.show()
        elif self._drag:
            self._show(self._drag(self._pointer(at, keys, picks=False)), at)

    def drop(self, at: Pixels, keys: Modifiers) -> None:
        corner, drag = self._corner, self._drag
        self.leave()
        if corner:
            boxed = picking.boxed(self.pieces, self._viewport.project, corner, at)
            kept = self._kept() if keys & Modifiers.ControlModifier else ()
            self._document.select(tuple(dict.fromkeys((*kept, *boxed))))
        elif drag:
            self._editor.carry_out(lambda: drag(self._pointer(at, keys, picks=False)))

    def leave(self) -> None:
        self._corner = self._drag = None
        self._band.hide()
        self._show(None, (0, 0))

    def _kept(self) -> Selection:
        """What a click with Ctrl adds to: only what can be seen to be selected."""
        own = {piece.place for piece in self.pieces}
        return tuple(place for place in self._document.selection if place in own or place[:-1] in own)

    def _drag_under(self, pointer: Pointer) -> Drag | None:
        if not pointer.hits:
            return None
        return self._editor.workbench.drag(self._document.model, pointer.hits[0], self._document.selection)

    def _pointer(self, at: Pixels, keys: Modifiers, picks: bool = True) -> Pointer:
        viewport, camera = self._viewport, self._viewport.camera
        return Pointer(
            origin=camera.under(at, viewport.pixels),
            direction=-camera.axes[2],
            hits=picking.hits(self.pieces, viewport.project, at, viewport.cut) if picks else (),
            pixel=camera.pixel(viewport.pixels),
            free=bool(keys & Modifiers.AltModifier),
            adding=bool(keys & _ADDING),
        )

    def _show(self, proposal: Proposal | None, at: Pixels) -> None:
        if proposal or self.preview:
            self._viewport.stage.show_ghost(proposal.ghost if proposal else None)
            self._viewport.plotter.update()
        self.preview = proposal
        self._viewport.tag.say(proposal.text if proposal else "", at)
