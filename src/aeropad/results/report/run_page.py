"""The report of a run: the verdict first, then the evidence."""

from aeropad.physics.restrictors import MEASURED_UP_TO_GAP
from aeropad.results.hammer import least_damped
from aeropad.results.overview import overview_facts, overview_sentence
from aeropad.results.report import law_charts, map_charts
from aeropad.results.report.curve_charts import curve_chart, load_error_chart, unmeasured_gaps
from aeropad.results.report.pad_charts import mesh_chart, pressure_chart
from aeropad.results.report.page import Page, Section, Selector, Table
from aeropad.results.report.view import RunView
from aeropad.results.summary import (
    QUANTITIES,
    describe_worst,
    error_rows,
    left_out_lines,
    percent,
    worst_errors,
)
from aeropad.tables import maps


def run_page(view: RunView) -> Page:
    best = view.summary["best_model"]
    errors = view.summary["models"][best]["held_out"]
    sections = [_pad(view), _curves(view), *_hammer(view), _ranking(view)]
    if view.pad.form and view.solved is None:
        sections.append(_moments(view))
    if len(view.coefficients):
        sections += [_ratios(view), _coefficients(view)]
    sections.append(_error_maps(view))
    if view.pad.feed.centres:
        sections.append(_choking(view))
    against = "the finite-element solution" if view.solved is None else "the data"
    grid = view.summary["models"][best]["grid"]
    # Held-out points lie between the others, so the very ends of the range can be worse.
    is_worse = worst_errors(grid)[0] > 1.2 * worst_errors(errors)[0]
    fitted = f"On the fitted points it reaches {describe_worst(grid)}. " if is_worse else ""
    return Page(
        kind="lumped-model report",
        verdict=(
            f"{overview_sentence(view.summary['pad'])} "
            f"Use the {best} model, models/{best}.json. On points that no fit has seen, it differs "
            f"from {against} by at most {describe_worst(errors)}. {fitted}"
            f"It holds for {view.valid_range}."
        ),
        facts=overview_facts(view.summary)
        | {"Best model": best, "Its worst held-out error": percent(worst_errors(errors)[0])},
        sections=sections,
        cautions=view.cautions,
    )


def _ranking(view: RunView) -> Section:
    grid, held_out = view.summary["points"]["grid"], view.summary["points"]["held_out"]
    method = (
        f"Grid errors are on the {grid:,} points of the map. Held-out errors are on {held_out:,} "
        "fresh finite-element points between its nodes."
        if view.solved is None
        else f"Grid errors are on all {grid:,} rows of the data. Held-out errors come from "
        f"cross-validation: {held_out:,} rows, each predicted by models fitted without its gap."
    )
    headers = [
        "Model",
        *(f"{kind}\n{name}" for kind in ("Held-out", "Grid") for name in QUANTITIES),
    ]
    table = Table(
        [*headers, "Worst held-out point"], error_rows(view.summary), (0, 7), marked_row=0
    )
    note = "Each figure is the worst case. A stiffness error is relative to the peak of its curve."
    if view.pad.is_preloaded:
        note += " So is a load error, since this pad's load can cross zero."
    gap = view.summary["models"][view.summary["best_model"]]["held_out"]["gap"]
    if gap["max_error"] is not None:
        note += (
            f" Given the load instead, the best model finds the held-out gaps within "
            f"{percent(gap['max_error'])}, and within {percent(gap['mean_error'])} on average."
        )
    paragraphs = [f"{method} {note}", *left_out_lines(view.summary)]
    return Section(
        "The models, best first", paragraphs, [table], [map_charts.ranking_chart(view.summary)], 1
    )


def _pad(view: RunView) -> Section:
    picture = view.picture
    return Section(
        "Pad, mesh and pressure",
        [picture.mesh_note],
        charts=[mesh_chart(picture), pressure_chart(picture)],
    )


def _curves(view: RunView) -> Section:
    text = f"Flows are volumes {view.gas.litres}. "
    text += "Click a name in a legend to hide its curve, drag to zoom, and double-click to go back."
    if unmeasured_gaps(view):
        text += (
            f" The discharge coefficients were measured up to {MEASURED_UP_TO_GAP * 1e6:g} µm;"
            " in the shaded range, trust the finite elements less than the errors here suggest."
        )
    if view.is_thinned:
        text += " The figures show a sample of this large map; the stated errors count all of it."
    supplies = [f"{supply / 1e5:.4g} bar abs" for supply in view.supplies]
    selectors = [Selector("supply", "Supply", supplies, len(supplies) // 2)]
    if view.pad.feed.centres:
        diameters = [f"{diameter * 1e3:.4g} mm" for diameter in view.diameters]
        selectors.insert(
            0, Selector("diameter", "Hole diameter", diameters, (len(diameters) - 1) // 2)
        )
    selectors.append(Selector("model", "Model in the error maps", list(view.errors)))
    charts = [*(curve_chart(view, quantity) for quantity in QUANTITIES), load_error_chart(view)]
    if "vacuum_mass_flow" in view.reference:
        charts.append(curve_chart(view, "vacuum_mass_flow"))
    return Section("Load, flow and stiffness", [text], charts=charts, selectors=selectors)


def _hammer(view: RunView) -> list[Section]:
    if view.hammer is None:
        return []
    text = (
        "The damping ratio of the pad's vertical oscillation when the load that it carries is a "
        f"mass. Below zero it hammers. {least_damped(view.summary['hammer'])} For another mass, "
        "use aeropad dynamics."
    )
    return [
        Section(
            "Pneumatic hammer",
            [text],
            charts=[map_charts.damping_chart(view, view.hammer)],
            columns=1,
        )
    ]


def _moments(view: RunView) -> Section:
    text = "By finite elements. Right-handed about the pad's centre, with z away from the guide."
    return Section(
        "Moments", [text], charts=[curve_chart(view, name) for name in maps.ONLY_WITH_FORM]
    )


def _ratios(view: RunView) -> Section:
    paragraphs = [
        "P2 is the pressure at the holes. P0 is the plateau pressure at which the lumped pad gives "
        "the load, or else the flow. The two differ, so the paired models use one law for each."
    ]
    if "empirical" in view.laws:
        apart = (view.laws["empirical"] / view.laws["exponential load"] - 1).abs().max()
        paragraphs.append(
            "The empirical law 1 − 0.02^(5 µm / h) for grooved pads differs from our "
            f"exponential law from load by up to {percent(apart)} over these curves."
        )
    return Section(
        "Ratios and their laws",
        paragraphs,
        charts=[law_charts.ratio_chart(view, s) for s in ("load", "flow")],
    )


def _coefficients(view: RunView) -> Section:
    counts = ", ".join(
        f"{n} {status}" for status, n in view.coefficients["status"].value_counts().items()
    )
    text = (
        "Gaussian: a exp(−((h − b)/c)²). Exponential: a − b^(20 µm / h). Bars are one "
        f"standard error, and a cross marks a fit whose status is not ok. Fits: {counts}."
    )
    charts = [law_charts.coefficient_chart(view, *which) for which in law_charts.COEFFICIENTS]
    return Section("Coefficients", [text], charts=charts, columns=3)


def _error_maps(view: RunView) -> Section:
    charts = [map_charts.error_map(view, quantity) for quantity in QUANTITIES]
    charts = [chart for chart in charts if chart["data"]]
    text = f"The chosen model less the {view.reference_name}. Red is too high, blue too low."
    return Section("Error maps", [text], charts=charts, columns=max(len(charts), 2))


def _choking(view: RunView) -> Section:
    text = (
        f"By finite elements. A hole is choked when its pressure is below "
        f"{view.gas.critical_ratio:.3f} of the supply; its flow then no longer depends on the film."
    )
    return Section("Where the holes choke", [text], charts=[map_charts.choking_map(view)])
