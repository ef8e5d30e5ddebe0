"""The stand-in's views. They work out an element's colour and a schedule's rows, as Revit would."""

from __future__ import unicode_literals

from tests.revit.in_revit.basics import NO_ID, E, ElementId, Running, Strict, collection, require
from tests.revit.in_revit.elements import Element, FillPatternElement, SharedParameterElement, Stored


class Color(Strict):
    def __init__(self, red, green, blue):
        self.rgb = (red, green, blue)


def _setter(key, value_type):
    def set_value(self, value):
        require(isinstance(value, value_type), "wrong type for " + key)
        setattr(self, key, value)
        return self

    return set_value


class OverrideGraphicSettings(Strict):
    pattern = NO_ID
    SetProjectionLineColor = _setter("line", Color)
    SetSurfaceForegroundPatternColor = _setter("surface", Color)
    SetCutForegroundPatternColor = _setter("cut", Color)
    SetSurfaceForegroundPatternId = _setter("pattern", ElementId)
    SetCutForegroundPatternId = _setter("cut_pattern", ElementId)
    SetSurfaceTransparency = _setter("transparency", int)


class ParameterFilterRuleFactory(object):
    @staticmethod
    def CreateEqualsRule(parameter, text, *case_sensitive):
        if (Running.year == 2026) if case_sensitive else (Running.year == 2022):
            raise TypeError("no overload of CreateEqualsRule takes these arguments")
        return lambda element: element.read(parameter) == text


class ElementFilter(Strict):
    pass


class ElementParameterFilter(ElementFilter):
    def __init__(self, rule):
        self.passes = rule


class LogicalAndFilter(ElementFilter):
    def __init__(self, filters):
        filters = collection(filters)
        self.passes = lambda element: all(each.passes(element) for each in filters)


class ParameterFilterElement(Element):
    Name = property()  # IronPython 2 loses the name of some classes

    @staticmethod
    def Create(doc, name, categories, condition):
        doc.editing(None)
        made = ParameterFilterElement(doc)
        made.write("name", name)
        made.SetCategories(categories)
        made.SetElementFilter(condition)
        return made

    def SetCategories(self, categories):
        status = [each for each in self.doc.elements.values() if each.read("name") == "Ferrocheck_Status"]
        bound = [ElementId(each) for each in status[0].read("categories")]
        require(all(each in bound for each in categories), "a category lacks the parameter of the rule")
        self.write("categories", tuple(collection(categories)))

    def SetElementFilter(self, condition):
        require(isinstance(condition, ElementFilter), "expected an ElementFilter")
        self.write("condition", condition)

    def takes(self, element):
        return ElementId(element.category) in self.read("categories") and self.read("condition").passes(
            element
        )


class View(Element):
    IsTemplate = False
    # The default view type of many offices applies a template.
    ViewTemplateId = Stored("template", ElementId(7))


class View3D(View):
    DetailLevel, DisplayStyle = Stored("detail"), Stored("style")

    @staticmethod
    def CreateIsometric(doc, view_type):
        doc.editing(None)
        require(view_type == doc.GetDefaultElementTypeId(E.ElementTypeGroup.ViewType3D), "not a 3D view type")
        return View3D(doc, "{3D}")

    def IsCategoryOverridable(self, category):
        return True

    def SetCategoryOverrides(self, category, paint):
        self.write(category, paint)

    def IsFilterApplied(self, filter_id):
        return filter_id in self.read("filters", ())

    def AddFilter(self, filter_id):
        require(not self.IsFilterApplied(filter_id), "the filter is applied already")
        require(self.ViewTemplateId == NO_ID, "the template controls the filters")
        self.write("filters", self.read("filters", ()) + (filter_id,))

    def SetFilterOverrides(self, filter_id, paint):
        require(self.IsFilterApplied(filter_id), "the filter is not applied")
        self.write(filter_id, paint)

    def colour_of(self, element):
        taking = [each for each in self.read("filters") if self.doc.elements[each].takes(element)]
        paint = self.read(taking[0] if taking else ElementId(element.category))
        pattern = self.doc.elements[paint.pattern]
        require(isinstance(pattern, FillPatternElement) and pattern.GetFillPattern().IsSolidFill, "not solid")
        return paint.surface.rgb


class ScheduleFilter(Strict):
    def __init__(self, parameter, comparison, text):
        test = {"BeginsWith": lambda value: value.startswith(text), "NotEqual": lambda value: value != text}
        self.passes = lambda element: test[comparison.name](element.read(parameter) or "")


class ScheduleSortGroupField(Strict):
    def __init__(self, parameter):
        self.parameter = parameter


class ViewSchedule(View):
    """It stands for its ScheduleDefinition too."""

    Definition = property(lambda self: self)

    @staticmethod
    def CreateSchedule(doc, category):
        doc.editing(None)
        require(category == NO_ID, "only a multi-category schedule holds columns, floors and bars")
        return ViewSchedule(doc, "Multi-Category Schedule")

    def GetSchedulableFields(self):
        return [Strict().having(ParameterId=ElementId(E.BuiltInParameter.ELEM_FAMILY_AND_TYPE_PARAM))]

    def AddField(self, field_or_type, parameter=None):
        if parameter:
            require(isinstance(self.doc.elements[parameter], SharedParameterElement), "not schedulable")
        parameter = parameter or field_or_type.ParameterId
        self._append("fields", parameter)
        return Strict().having(FieldId=parameter, IsHidden=False, GridColumnWidth=0.1)

    def GetFieldOrder(self):
        return list(self.read("fields"))

    def GetField(self, field_id):
        return Strict().having(ParameterId=field_id)

    def ClearSortGroupFields(self):
        self.write("sorting", ())

    def AddFilter(self, condition):
        self._append("filters", condition)

    def AddSortGroupField(self, field):
        require(field.parameter in self.read("fields"), "not a field of this schedule")
        self._append("sorting", field)

    def rows(self):
        listed = [each for each in self.doc.elements.values() if each.category]
        listed = [each for each in listed if all(f.passes(each) for f in self.read("filters"))]
        listed.sort(key=lambda each: [each.read(field.parameter) or "" for field in self.read("sorting")])
        return [each.Id.key for each in listed]

    def _append(self, key, value):
        self.write(key, self.read(key, ()) + (value,))
