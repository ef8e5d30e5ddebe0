"""One analysis of a model, from which its files and its summary are written."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from checks.core import units
from checks.core.analysis_results import AnalysisResults
from checks.core.results import Notice
from checks.core.unit_texts import as_printed
from ifc_reader.elements import Element
from ifc_reader.model import Model
from reports.run import CodeUsed
from reports.wording import left_out_text


@dataclass(frozen=True, eq=False)
class AnalysisRun:
    """The results of analysing a model, with the code and settings that gave them."""

    model: Model
    version: str
    code: CodeUsed
    settings_file: str
    results: AnalysisResults
    model_notices: tuple[Notice, ...] = ()

    @property
    def name(self) -> str:
        """Return the name of the model's file."""
        return self.model.files[0].path.name

    @property
    def outcome(self) -> str:
        """Return whether the structure is stable, and which actions were left out, in a line."""
        stands = "stable" if self.results.stable else "unstable"
        loose = self.results.without_support
        subject = (
            f"Parts that carry {units.force(loose)} have no way to the ground. The rest"
            if loose
            else "The structure"
        )
        return f"{subject} is {stands} under the design loads. {left_out_text(self.results.left_out)}"

    @cached_property
    def notices(self) -> list[Notice]:
        """Return the notices on the analysis and on the model, the prominent ones first."""
        every = dict.fromkeys((*self.results.notices, *self.model_notices))
        return sorted(
            (replace(each, message=as_printed(each.message)) for each in every),
            key=lambda each: not each.prominent,
        )

    def element(self, element_id: str) -> Element:
        """Return an element. An id that the model lacks gives a bare one."""
        return self._elements.get(element_id) or Element(element_id, element_id, 0, "")

    @cached_property
    def _elements(self) -> dict[str, Element]:
        model = self.model
        unread = (each.element for each in model.unread)
        return {each.id: each for each in (*model.members, *model.non_structural, *unread)}
