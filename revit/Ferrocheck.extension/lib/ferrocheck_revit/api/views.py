"""Our own 3D view, coloured by status, and the issue schedule. Call within a transaction."""

from __future__ import unicode_literals

from Autodesk.Revit import DB
from Autodesk.Revit.DB import Structure
from System.Collections.Generic import List

from ferrocheck_revit import verdicts
from ferrocheck_revit.api.common import CATEGORIES, id_list, instances, name_of, of_class
from ferrocheck_revit.api.parameters import bind, parameter_ids
from ferrocheck_revit.api.versions import equals_rule
from ferrocheck_revit.files import plain_name

COLOURS = (
    (verdicts.FAIL, (205, 40, 40)),
    (verdicts.MAY_FAIL, (240, 125, 20)),
    (verdicts.NOT_CHECKED, (140, 90, 190)),
    (verdicts.REVIEW, (240, 205, 60)),
    (verdicts.ACCEPTED, (60, 130, 210)),
    (verdicts.PASS, (60, 160, 90)),
)
GREY = (190, 190, 190)


class Views(object):
    """Makes and updates the 3D view, its filters and the schedule."""

    def __init__(self, doc):
        # type: (DB.Document) -> None
        self.doc = doc
        # Each user has their own, so that nobody else can own them.
        self.owner = " - " + doc.Application.Username if doc.IsWorkshared else ""
        self.categories = [DB.ElementId(category) for category, _ in CATEGORIES]

    def make(self, stamp):
        # type: (str) -> list[DB.View]
        """Return the schedule and the 3D view, which are made if they do not exist."""
        bind(self.doc)
        return [self._schedule(), self._coloured_view(stamp)]

    def restamp(self, stamp):
        # type: (str) -> None
        """Let the filters of passes match a new stamp.

        A pass that could not be overwritten keeps its old stamp, and so loses its colour.
        """
        for status in verdicts.CLEARED:
            found = self._named(DB.ParameterFilterElement, status)
            if isinstance(found, DB.ParameterFilterElement):
                found.SetElementFilter(self._condition(status, stamp))

    def _name(self, what):
        # type: (str) -> str
        return plain_name("Ferrocheck {}{}".format(what.replace(":", ""), self.owner))

    def _named(self, revit_class, what):
        # type: (type, str) -> DB.Element | None
        """Return our own view or filter of this name, or None."""
        name = self._name(what)
        return next((each for each in of_class(self.doc, revit_class) if name_of(each) == name), None)

    def _coloured_view(self, stamp):
        # type: (str) -> DB.View
        found = self._named(DB.View3D, "results")
        view = found if isinstance(found, DB.View3D) else self._new_view()
        view.ViewTemplateId = DB.ElementId.InvalidElementId  # a template would control the filters
        for category in self.categories:
            if view.IsCategoryOverridable(category):
                view.SetCategoryOverrides(category, self._paint(GREY).SetSurfaceTransparency(60))
        for status, colour in COLOURS:
            filter_id = self._filter(status, stamp).Id
            if not view.IsFilterApplied(filter_id):
                view.AddFilter(filter_id)
            paint = self._paint(colour).SetSurfaceTransparency(50 if status in verdicts.CLEARED else 20)
            view.SetFilterOverrides(filter_id, paint)
        if not self.doc.IsWorkshared:
            self._uncover_bars(view)
        return view

    def _uncover_bars(self, view):
        # type: (DB.View) -> None
        """Show the bars unobscured in the view.

        It edits each bar, so it is not for those that a colleague may own or that are in a group.
        """
        for bar in instances(self.doc, DB.BuiltInCategory.OST_Rebar):
            free = bar.GroupId == DB.ElementId.InvalidElementId
            if free and isinstance(bar, (Structure.Rebar, Structure.RebarInSystem)):
                bar.SetUnobscuredInView(view, True)

    def _new_view(self):
        # type: () -> DB.View3D
        view_type = self.doc.GetDefaultElementTypeId(DB.ElementTypeGroup.ViewType3D)
        view = DB.View3D.CreateIsometric(self.doc, view_type)
        view.ViewTemplateId = DB.ElementId.InvalidElementId
        view.Name = self._name("results")
        view.DetailLevel = DB.ViewDetailLevel.Fine
        view.DisplayStyle = DB.DisplayStyle.ShadingWithEdges
        return view

    def _filter(self, status, stamp):
        # type: (str, str) -> DB.ParameterFilterElement
        found, condition = self._named(DB.ParameterFilterElement, status), self._condition(status, stamp)
        if isinstance(found, DB.ParameterFilterElement):
            found.SetCategories(id_list(self.categories))
            found.SetElementFilter(condition)
            return found
        return DB.ParameterFilterElement.Create(
            self.doc, self._name(status), id_list(self.categories), condition
        )

    def _condition(self, status, stamp):
        # type: (str, str) -> DB.ElementFilter
        """Return the filter for a status. A pass must also have the current stamp."""
        ids = parameter_ids(self.doc)
        rules = [equals_rule(self.doc, ids.status, status)]
        if status in verdicts.CLEARED:
            rules.append(equals_rule(self.doc, ids.stamp, stamp))
        conditions = [DB.ElementParameterFilter(rule) for rule in rules]
        return DB.LogicalAndFilter(List[DB.ElementFilter](conditions))

    def _paint(self, rgb):
        # type: (tuple[int, int, int]) -> DB.OverrideGraphicSettings
        """Return the overrides that draw an element in one colour."""
        colour, paint = DB.Color(*rgb), DB.OverrideGraphicSettings()
        paint.SetProjectionLineColor(colour)
        paint.SetSurfaceForegroundPatternColor(colour).SetCutForegroundPatternColor(colour)
        for pattern in of_class(self.doc, DB.FillPatternElement):
            if isinstance(pattern, DB.FillPatternElement) and pattern.GetFillPattern().IsSolidFill:
                return paint.SetSurfaceForegroundPatternId(pattern.Id).SetCutForegroundPatternId(pattern.Id)
        return paint

    def _schedule(self):
        # type: () -> DB.View
        found = self._named(DB.ViewSchedule, "issues")
        schedule = found if isinstance(found, DB.ViewSchedule) else self._new_schedule()
        self._sort_worst_first(schedule.Definition)
        return schedule

    def _sort_worst_first(self, definition):
        # type: (DB.ScheduleDefinition) -> None
        """Sort a schedule by the hidden order, unless it has that field, and so is as its user wants it."""
        order = parameter_ids(self.doc).order
        if all(definition.GetField(each).ParameterId != order for each in definition.GetFieldOrder()):
            field = definition.AddField(DB.ScheduleFieldType.Instance, order)
            field.IsHidden = True
            definition.ClearSortGroupFields()
            definition.AddSortGroupField(DB.ScheduleSortGroupField(field.FieldId))

    def _new_schedule(self):
        # type: () -> DB.ViewSchedule
        schedule = DB.ViewSchedule.CreateSchedule(self.doc, DB.ElementId.InvalidElementId)
        schedule.ViewTemplateId = DB.ElementId.InvalidElementId
        schedule.Name = self._name("issues")
        definition, ids = schedule.Definition, parameter_ids(self.doc)
        offered = {each.ParameterId.ToString(): each for each in definition.GetSchedulableFields()}
        for built_in in (DB.BuiltInParameter.ELEM_FAMILY_AND_TYPE_PARAM, DB.BuiltInParameter.ALL_MODEL_MARK):
            if DB.ElementId(built_in).ToString() in offered:
                definition.AddField(offered[DB.ElementId(built_in).ToString()])
        status, _, checks, message, stamp = [
            definition.AddField(DB.ScheduleFieldType.Instance, each)
            for each in (ids.status, ids.utilisation, ids.checks, ids.message, ids.stamp)
        ]
        checks.GridColumnWidth, message.GridColumnWidth = 0.3, 0.6  # feet on paper
        stamp.IsHidden = True
        filters = [(stamp, DB.ScheduleFilterType.BeginsWith, verdicts.STAMP_MARK)]
        filters += [
            (status, DB.ScheduleFilterType.NotEqual, each) for each in (verdicts.PASS, verdicts.SKIPPED)
        ]
        for field, comparison, text in filters:
            definition.AddFilter(DB.ScheduleFilter(field.FieldId, comparison, text))
        return schedule
