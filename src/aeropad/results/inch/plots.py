"""A Plotly chart in inch units: each titled axis and colour bar, and all that is placed on it."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from aeropad.results.inch.scales import UNIT, Scale
from aeropad.results.inch.wording import NUMBER, Wording

Part = dict[str, Any]
Scales = Mapping[str, Scale | None]
_WORDS = ("name", "text", "hovertext", "ticktext", "hovertemplate", "texttemplate")
_FIELD = re.compile(r"%\{(?P<field>[\w.]+)(?:\[(?P<column>\d+)\])?(?::[^}]*)?\}")
_FIELDS_WITH_UNIT = re.compile(
    rf"(?P<fields>\(?%\{{[^}}]*\}}(?:(?:, | to | × )%\{{[^}}]*\}})+\)|%\{{[^}}]*\}})"
    rf"(?: (?P<unit>{UNIT}))?"
)
_POINT = re.compile(r"(-?[\d.]+(?:e[-+]?\d+)?)[, ]+(-?[\d.]+(?:e[-+]?\d+)?)")


def chart_in_inches(chart: Part, wording: Wording) -> Part:
    chart = _copy(chart)
    layout = chart["layout"]
    axes = {name: _convert_axis(axis, wording) for name, axis in _axes(layout)}
    for name, axis in _axes(layout):
        if axes[name] is None and (scale := axes.get(axis.get("matches", ""))):
            axes[name] = scale
            _convert_ticks(axis, scale)
    shared_colours = _convert_colours(layout.get("coloraxis", {}), wording)
    for trace in chart["data"]:
        scales = _convert_trace(trace, axes, shared_colours, wording)
        _convert_hover(trace, scales, layout, wording)
    for mark in (*layout.get("shapes", ()), *layout.get("annotations", ())):
        _convert_mark(mark, axes, layout)
    _convert_words(chart, wording)
    return chart


def _copy(part: Any) -> Any:
    """Unlike deepcopy, it parts an axis or a style that is used twice."""
    if isinstance(part, Mapping):
        return {key: _copy(value) for key, value in part.items()}
    return [*map(_copy, part)] if isinstance(part, list | tuple) else part


def _axes(layout: Part) -> Iterator[tuple[str, Part]]:
    """By the names that traces give them: x, y2, and for other kinds of plot scene.z and r."""
    for key, axis in layout.items():
        if re.fullmatch(r"[xy]axis\d*", key):
            yield key.replace("axis", ""), axis
    yield from ((f"scene.{n}", layout.get("scene", {}).get(f"{n}axis", {})) for n in "xyz")
    yield "r", layout.get("polar", {}).get("radialaxis", {})


def _axis(layout: Part, name: str) -> Part:
    return dict(_axes(layout)).get(name, {})


def _convert_title(holder: Part, wording: Wording) -> Scale | None:
    title = holder.get("title", "")
    text = title if isinstance(title, str) else title.get("text", "")
    scale: Scale | None
    if re.fullmatch(UNIT, text):
        scale = wording.scale(text)
        text = scale.unit
    else:
        text, scale = wording.label(text)
    if scale:
        holder["title"] = text if isinstance(title, str) else title | {"text": text}
    return scale


def _convert_axis(axis: Part, wording: Wording) -> Scale | None:
    """Also a colour bar. One with its own tick texts has the unit in those, and not in its data."""
    scale = _convert_title(axis, wording.absolute if axis.get("type") == "log" else wording)
    if scale:
        _convert_ticks(axis, scale)
    return scale


def _convert_ticks(axis: Part, scale: Scale) -> None:
    if "ticktext" in axis:
        axis["ticktext"] = [_tick_text(str(text), scale) for text in axis["ticktext"]]
    _apply(axis, scale, "tickvals")
    if axis.get("type") == "log":
        _apply(axis, _of_logarithms(scale), "range")
        return
    _apply(axis, scale, "range")
    axis.pop("dtick", None)
    if axis.get("tickformat", "").endswith("f"):
        del axis["tickformat"]


def _tick_text(text: str, scale: Scale) -> str:
    number = re.sub(r"10<sup>(-?\d+)</sup>", r"1e\1", text)
    return scale.written(number) if re.fullmatch(NUMBER, number) else text


def _of_logarithms(scale: Scale) -> Scale:
    return Scale(scale.unit, 1.0, math.log10(scale.factor))


def _convert_colours(holder: Part, wording: Wording) -> Scale | None:
    scale = _convert_axis(holder.get("colorbar", {}), wording)
    _apply(holder, scale, "cmin", "cmid", "cmax", "zmin", "zmid", "zmax")
    return scale


def _convert_trace(trace: Part, axes: Scales, shared: Scale | None, wording: Wording) -> Scales:
    """Gives the scale of each field that a hover text can name."""
    colours = shared if "coloraxis" in trace else _convert_colours(trace, wording)
    if trace.get("type") in ("scatter3d", "surface", "mesh3d"):
        scales = {name: axes[f"scene.{name}"] for name in "xyz"}
        _apply(trace, colours, "surfacecolor", "intensity")
    else:
        scales = {name: axes.get(trace.get(f"{name}axis", name)) for name in "xy"}
        scales |= {"z": colours, "r": axes["r"]}
        _apply(trace.get("contours", {}), colours, "start", "end", "value")
        _apply(trace.get("contours", {}), colours and colours.of_differences, "size")
    for name, scale in scales.items():
        step = scale and scale.of_differences
        _apply(trace, scale, name, f"{name}0")
        _apply(trace, step, f"d{name}")
        _apply(trace.get(f"error_{name}", {}), step, "array", "arrayminus")
        _apply(trace.get(f"{name}bins", {}), scale, "start", "end")
        _apply(trace.get(f"{name}bins", {}), step, "size")
    if trace.get("type") == "bar":
        _convert_bars(trace, scales)
    marker = trace.get("marker", {})
    scales["marker.color"] = shared if "coloraxis" in marker else _convert_colours(marker, wording)
    _apply(marker, scales["marker.color"], "color")
    return scales


def _convert_bars(trace: Part, scales: Scales) -> None:
    along, across = "xy" if trace.get("orientation") == "h" else "yx"
    if (scale := scales[along]) and "base" in trace:
        # A bar's length counts from its base, so only the base takes the offset.
        _apply(trace, scale, "base")
        _apply(trace, Scale(scale.unit, 1.0, -scale.offset), along)
    if scale := scales[across]:
        _apply(trace, scale.of_differences, "width", "offset")


def _convert_hover(trace: Part, scales: Scales, layout: Part, wording: Wording) -> None:
    """A field that is converted loses its format, which was chosen for the size of the SI unit."""
    custom: dict[str | None, Scale] = {}
    # On an axis with its own tick texts, the true values can only be in the custom data.
    of_y = scales["y"] if "ticktext" in _axis(layout, trace.get("yaxis", "y")) else None
    if (y_scale := scales["y"]) and _scaled(trace.get("customdata"), y_scale) == trace.get("y"):
        of_y = y_scale

    def convert(group: re.Match[str]) -> str:
        fields, unit, scale = group["fields"], group["unit"], None
        for found in _FIELD.finditer(group["fields"]):
            if found["field"] != "customdata":
                scale = scales.get(found["field"])
            elif scale := wording.scale(unit) if unit else None if found["column"] else of_y:
                custom[found["column"]] = scale
            if scale:
                fields = fields.replace(found[0], found[0][:-1].split(":")[0] + ":.5~g}")
        return fields + (f" {scale.unit if scale else unit}" if unit else "")

    for key in ("hovertemplate", "texttemplate"):
        if isinstance(trace.get(key), str):
            trace[key] = _FIELDS_WITH_UNIT.sub(convert, trace[key])
    for column, scale in custom.items():
        if column is None:
            _apply(trace, scale, "customdata")
        else:
            for row in _innermost(trace.get("customdata", [])):
                row[int(column)] = _scaled(row[int(column)], scale)


def _innermost(values: list[Any]) -> Iterator[list[Any]]:
    if values and isinstance(values[0], list):
        for inner in values:
            yield from _innermost(inner)
    elif values:
        yield values


def _convert_mark(mark: Part, axes: Scales, layout: Part) -> None:
    """A shape or an annotation. What is placed on the paper has no scale."""
    scales = {name: axes.get(mark.get(f"{name}ref", name)) for name in "xy"}
    for name, scale in scales.items():
        _apply(mark, scale, f"{name}0", f"{name}1")
        is_log = _axis(layout, mark.get(f"{name}ref", name)).get("type") == "log"
        own = _of_logarithms(scale) if scale and is_log else scale
        _apply(mark, own, name, *[f"a{name}"] * (mark.get(f"a{name}ref", "pixel") != "pixel"))

    def convert(point: re.Match[str]) -> str:
        pairs = zip(point.groups(), scales.values(), strict=True)
        return ",".join(f"{scale(float(text)):.7f}" if scale else text for text, scale in pairs)

    if "path" in mark:
        mark["path"] = _POINT.sub(convert, mark["path"])


def _convert_words(part: Any, wording: Wording, are_words: bool = False) -> Any:
    if isinstance(part, dict):
        for key, value in part.items():
            part[key] = _convert_words(value, wording, key in _WORDS)
    elif isinstance(part, list) and part and (are_words or isinstance(part[0], dict | str)):
        # A list of texts may be the categories of an axis.
        return [_convert_words(entry, wording, True) for entry in part]
    return wording.text(part) if are_words and isinstance(part, str) else part


def _apply(holder: Part, scale: Scale | None, *keys: str) -> None:
    if scale:
        holder.update({key: _scaled(holder[key], scale) for key in keys if key in holder})


def _scaled(values: Any, scale: Scale) -> Any:
    if isinstance(values, list):
        return [_scaled(value, scale) for value in values]
    if isinstance(values, int | float):
        return float(f"{scale(values):.8g}")
    return values
