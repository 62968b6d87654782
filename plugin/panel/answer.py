"""The page of results: one case by name, what it found, and the buttons that act on it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import chain, islice
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from .. import cases
from ..desktop import open_file
from ..errors import QgsProcessingException
from ..results import Results
from .case_actions import CaseActions, can_explain, papers_button
from .editors import DropDown
from .form import RED

_MOST_LINES = 40  # under one heading
_PADDING = 16  # pixels; at the style's own least width, four buttons would widen the panel
_NOTHING = "Run a study, or open the folder of an earlier one."


class Answer(QWidget):
    why_wanted = pyqtSignal()
    shown = pyqtSignal(object)  # the Case, or None

    def __init__(self, actions: CaseActions, sharing: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.actions_of_cases = actions
        self.case: cases.Case | None = None
        self.names, self.text, self.menu = DropDown(), QTextBrowser(), QMenu(self)
        self.names.setAccessibleName("Result")
        self.names.activated.connect(lambda i: self.show_case(cases.Case(self.names.itemData(i))))
        self.text.setOpenLinks(False)
        self.text.anchorClicked.connect(lambda url: open_file(url.toLocalFile()))
        self.menu.aboutToShow.connect(self._fill_menu)
        own, whole = QHBoxLayout(), QHBoxLayout()
        self.report = _button(own, "Report", lambda: self._act(actions.open_report))
        self.papers = _button(own, "Sheet", lambda: self._act(actions.open_papers))
        self.why = _button(own, "Ask why", self.why_wanted.emit)
        self.why.setToolTip("Click a cell, a link or a contour on the map to see its working.")
        self.more = _button(own, "More", lambda: None)
        self.more.setMenu(self.menu)
        for text, act in sharing.items():
            _button(whole, text, act)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addWidget(self.names)
        layout.addLayout(own)
        layout.addWidget(self.text, 1)
        layout.addLayout(whole)
        self.show_case(None)

    def refresh(self) -> None:
        """After the Layers panel has changed."""
        if self.case in cases.all_cases():
            self._list_cases()
        else:
            self.show_case(None)

    def show_case(self, case: cases.Case | None, advice: Sequence[str] = ()) -> None:
        """None is the one on top."""
        known = cases.all_cases()
        self.case = case if case in known else next(iter(known), None)
        self._list_cases()
        results, text = None, _NOTHING
        try:
            results = self.case and self.case.results()
        except QgsProcessingException as error:
            text = str(error)
        self.text.setHtml(page_of(results, advice) if results else escape(text))
        label = papers_button(results) if results else ""
        self.papers.setText(label or "Sheet")
        self.papers.setEnabled(bool(label))
        self.report.setEnabled(bool(results and results.file("report.html")))
        self.why.setEnabled(bool(results and can_explain(results)))
        self.more.setEnabled(bool(results))
        self.shown.emit(self.case)

    def _list_cases(self) -> None:
        self.names.clear()
        for case in cases.all_cases():
            self.names.addItem(case.name, case.identity)
        self.names.setCurrentIndex(self.names.findData(self.case and self.case.identity))

    def _fill_menu(self) -> None:
        self.menu.clear()
        self._act(lambda case: self.actions_of_cases.fill(self.menu, case))

    def _act(self, act: Callable[[cases.Case], object]) -> None:
        if self.case:
            self.actions_of_cases.attempt(act, self.case)


def _button(row: Any, text: str, act: Callable[[], object]) -> Any:
    row.addWidget(button := QPushButton(text))
    button.setMinimumWidth(button.fontMetrics().horizontalAdvance(text) + _PADDING)
    button.clicked.connect(lambda: act())
    return button


def page_of(results: Results, advice: Sequence[str] = ()) -> str:
    """The verdict, then whatever may make it too optimistic, then the rest."""
    verdict, folder = results.verdict, results.folder.absolute()
    color = f"color: {RED}" * bool(verdict and verdict["state"] == "exceeded")
    page = "".join(
        f'<p style="margin: 0 0 8px; color: {RED}"><b>{line}</b> Choose More &gt; Run Again.</p>'
        for line in results.outdated()
    )
    if verdict:
        page += f'<p style="margin: 0; {color}"><b>{escape(verdict["words"])}</b></p>'
    page += _section("Risks", [*results.limits(), *results.risks()], RED)
    page += _section("Findings", chain.from_iterable(results.findings_by_study()))
    page += _section("Assumptions", results.notices("assumption"))
    page += _section("Notes", [*results.notices("note"), *advice])
    page += _section("Read", results.record.get("readings", ()))
    return page + f'<p>Saved in <a href="{folder.as_uri()}">{escape(str(folder))}</a></p>'


def _section(heading: str, lines: Iterable[str], color: str = "") -> str:
    shown = list(islice(lines, _MOST_LINES + 1))
    shown[_MOST_LINES:] = ["The report has the rest."] * (len(shown) > _MOST_LINES)
    ink = f"color: {color}" * bool(color)
    body = "".join(f'<p style="margin: 0 0 4px">{escape(line)}</p>' for line in shown)
    return body and f'<p style="margin: 8px 0 2px; {ink}"><b>{heading}</b></p>{body}'
