"""From the [optimise] section to a problem."""

from dataclasses import replace
from typing import Any

from aeropad.analyses.arguments import Quantity
from aeropad.errors import InputError, blaming
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.study.variables import full_key
from aeropad.sizing.choices import Choices, check_distinct
from aeropad.sizing.design import GAP, LOAD, Design
from aeropad.sizing.figures import DAMPING, FIGURES, Limit, check_known, needs_form, no_hammer
from aeropad.sizing.keys import OptimiseSection
from aeropad.sizing.optimising.problem import Goal, Problem, Span
from aeropad.sizing.tolerancing.causes import causes_of

MOST_KEYS = 12
# An optimum that hammer holds back keeps this damping ratio, well above the mesh's error in it.
LEAST_DAMPING = 0.005


def section_of(study: Study) -> OptimiseSection:
    if not isinstance(asked := study.sections.get("optimise"), OptimiseSection):
        raise InputError(
            f"{study.label}: has no [optimise] section. Add one with load, maximise and "
            "[optimise.vary]; `aeropad init sizing` writes an example."
        )
    return asked


def problem_of(
    study: Study, diameter: Quantity | None, supply: Quantity | None, across_tolerances: bool
) -> Problem:
    asked = section_of(study)
    with blaming(f"{study.label}: optimise"):
        goal = _goal(asked)
        _check_whole(asked, goal)
    design = Design.of(study, diameter, supply, asked.gap, asked.load, asked.mass, asked.vary)
    limits = _limits(asked)
    if needs_form(figures := [goal.figure, *(limit.figure for limit in limits)]):
        design = design.with_form()
    if design.load is not None and design.load <= 0 and not design.mass:
        check_known([x for x in figures if x.is_dynamic], {})
    axes = [_axis(design, name, entry) for name, entry in asked.vary.items()]
    spans = tuple(axis for axis in axes if isinstance(axis, Span))
    choices = tuple(axis for axis in axes if isinstance(axis, Choices))
    causes = tuple(causes_of(design)) if across_tolerances or asked.across_tolerances else ()
    return Problem(design, spans, choices, goal, limits, causes)


def _goal(asked: OptimiseSection) -> Goal:
    if not (name := asked.maximise or asked.minimise):
        raise InputError('has no goal. Add one, as in maximise = "stiffness" or minimise = "flow".')
    return Goal(FIGURES[name], is_most=bool(asked.maximise))


def _check_whole(asked: OptimiseSection, goal: Goal) -> None:
    if not 0 < len(asked.vary) <= MOST_KEYS:
        raise InputError(
            f"[optimise.vary] needs 1 to {MOST_KEYS} keys, as in "
            'hole_diameter = { from = "0.1 mm", to = "0.8 mm" }.'
        )
    check_distinct(list(asked.vary))
    given = [name for name in ("load", "gap") if getattr(asked, name) is not None]
    varied = [key for key in map(full_key, asked.vary) if key in (LOAD.key, GAP.key)]
    if len(given) + len(varied) != 1:
        raise InputError(
            'needs one of load and gap, given or varied, as in load = "500 N". The other is a '
            "result, and may have a limit in [optimise.require]."
        )
    if goal.figure.name in given:
        other = 'gap = "10 um"' if given == ["load"] else 'load = "500 N"'
        raise InputError(
            f"the {given[0]} is given, so it cannot be the goal. Give {other} instead."
        )


def _limits(asked: OptimiseSection) -> tuple[Limit, ...]:
    is_damped = any(x.figure == DAMPING and x.is_least and x.bound > 0 for x in asked.require)
    return (*asked.require, *[no_hammer(LEAST_DAMPING)] * (not (asked.allow_hammer or is_damped)))


def _axis(design: Design, name: str, entry: Any) -> Span | Choices:
    try:
        variable = design.variable(name)
        is_span = isinstance(entry, dict) and not entry.keys() & {"step", "count"}
        if not (variable and is_span) or variable.is_count:
            choices = Choices.of(design, name, entry)
            return replace(choices, values=tuple(sorted(choices.values))) if variable else choices
        if entry.keys() != {"from", "to"}:
            raise InputError("a range needs 'from' and 'to'. Add the one that is missing.")
        low, high = sorted(variable.parse(value, design.study) for value in entry.values())
        return Span(name, variable, low, high) if low < high else Choices(name, variable, (low,))
    except InputError as error:
        place = f"{design.study.label}: optimise.vary.{name}"
        raise InputError(f"{place}: {design.reason(error)}") from error
