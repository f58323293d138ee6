"""The report's charts, each as a data address. They hold our own words only, never the wiki's."""

import base64
import io

import numpy as np
import pandas as pd
from matplotlib import dates, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from wikivandal.store.access.rows import Row

_BLUE, _RED, _AMBER, _GREY = "#2563a8", "#c2362f", "#c98a0b", "#8a94a0"
_CLASS_COLOURS = {"reliable": _BLUE, "legitimate": "#79b0d8", "vandal": _RED, "unclassified": _GREY}
_MODEL_COLOURS = {"vandal": _RED, "spam": _AMBER, "edit": _BLUE}
_FEATURES_SHOWN = 10
_PACES = ("very_fast", "fast", "slow")
_STATES = [
    state
    for page in ("article", "meta")
    for state in (f"{page}/first", *(f"{page}/{pace}/{step}" for step in ("same", "again", "new") for pace in _PACES))
]


def over_time(days: list[Row]) -> str:
    frame = pd.DataFrame(days).set_index("day").astype(float)
    frame.index = pd.to_datetime(frame.index)
    unit, rule = ("day", "D") if len(days) <= 92 else ("week", "W") if len(days) <= 730 else ("month", "MS")
    totals = frame.resample(rule).sum(min_count=1)
    figure, (volume, shares) = _figure(11, 3, columns=2)
    volume.plot(totals["edits"], color=_GREY, marker=".", markersize=3)
    volume.set(title=f"Edits a {unit}", ylim=(0, None))
    for column, label, colour in (("rejected_edits", "reverted for good", _RED), ("flagged_edits", "flagged", _BLUE)):
        if totals[column].notna().any():
            shares.plot(totals[column] / totals["edits"], label=label, color=colour, marker=".", markersize=3)
    shares.set(title="Share of them", ylim=(0, None))
    shares.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    shares.legend(frameon=False)
    for axes in (volume, shares):
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    return _address(figure)


def network(iterations: list[Row], reputations: list[Row]) -> str:
    steps = pd.DataFrame(iterations).set_index("iteration")
    figure, (sizes, means, spread) = _figure(11, 3.1, columns=3)
    for column, label, colour in (("nodes", "editors", _BLUE), ("edges", "edges", _GREY)):
        left = steps[column] / steps[column].iloc[0]
        sizes.semilogy(left[left > 0], marker="o", label=label, color=colour)
    sizes.set(title="Share left by peeling", xlabel="iteration")
    sizes.legend(frameon=False)
    means.plot(steps["mean_reputation"], marker="o", color=_BLUE)
    if len(kept := steps.loc[steps["is_reliable_set"], "mean_reputation"]):
        means.plot(kept, "o", markersize=13, fillstyle="none", color=_RED, label="the reliable set")
        means.legend(frameon=False)
    means.set(title="Mean reputation in what is left", xlabel="iteration")
    for axes in (sizes, means):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    for name, counts in pd.DataFrame(reputations).groupby("network_class"):
        spread.plot(counts["reputation"], counts["editors"], ".", label=name, color=_CLASS_COLOURS[name])
    spread.set(title="Editors by reputation", xscale="symlog", yscale="log", xlabel="reputation")
    spread.legend(frameon=False, fontsize=8, handletextpad=0)
    return _address(figure)


def model(row: Row) -> str:
    figure, (curve, importance) = _figure(11, 2.9, columns=2, widths=(1, 1.25))
    colour = _MODEL_COLOURS[row["kind"]]
    if row["curve"]:
        points = pd.DataFrame(row["curve"])[["recall", "precision"]].astype(float).dropna()
        curve.plot(points["recall"], points["precision"], marker=".", color=colour)
        if row["threshold"] is not None:
            curve.plot(row["recall"], row["precision"], "ko", markersize=11, fillstyle="none", label="threshold in use")
        curve.axhline(row["base_rate"], color=_GREY, linestyle=":", label="chance")
        curve.legend(frameon=False)
    else:
        curve.text(0.5, 0.5, "too few labels for a test", ha="center", color=_GREY)
    curve.set(title="Precision against recall", xlabel="recall", xlim=(0, 1.03), ylim=(0, 1.05))
    top = pd.DataFrame(row["importances"]).nlargest(_FEATURES_SHOWN, "importance").iloc[::-1]
    importance.barh(range(len(top)), top["importance"], color=colour)
    # A model file may come from anywhere, and matplotlib reads dollars as formulas.
    importance.set_yticks(range(len(top)), top["description"].str.replace("$", ""), fontsize=9)
    importance.set_title("Most important features")
    importance.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    return _address(figure)


def backtest(periods: list[Row]) -> str:
    frame = pd.DataFrame([each["figures"] for each in periods]).drop(columns="model").astype(float)
    figure, (caught, alarms) = _figure(11, 3, columns=2)
    for label, level, false, colour in (
        ("worth a look", "queued", "false_queued_per_100", _BLUE),
        ("flagged", "flagged", "false_flags_per_100", _RED),
    ):
        caught.plot(frame[level], marker="o", label=label, color=colour)
        alarms.plot(frame[false], marker="o", label=label, color=colour)
    caught.set(title="Later-rejected edits caught when saved", ylim=(0, 1.03))
    caught.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    caught.legend(frameon=False)
    alarms.set(title="False alarms per 100 good edits", ylim=(0, None))
    step = -(-len(periods) // 8)
    for axes in (caught, alarms):
        axes.set_xticks(
            range(0, len(periods), step), [f"{each['since']:%Y-%m}" for each in periods[::step]], fontsize=8
        )
        axes.set_xlabel("start of the period")
    return _address(figure)


def transitions(moves: list[Row]) -> str:
    frame = pd.DataFrame(moves)
    targets = [state for state in _STATES if state in set(frame["target"])]
    sources = ["start", *targets]
    figure, panels = _figure(11, 2.2 + 0.17 * len(sources), columns=2)
    for axes, label in zip(panels, ("vandal", "benign"), strict=True):
        counts = frame[frame["label"] == label].pivot(index="source", columns="target", values="moves")
        counts = counts.reindex(index=sources, columns=targets).astype(float).fillna(0)
        chances = counts.div(counts.sum(axis=1).replace(0, np.nan), axis=0)
        image = axes.pcolormesh(chances.fillna(0), cmap="Reds" if label == "vandal" else "Blues", vmin=0, vmax=1)
        axes.invert_yaxis()
        axes.set_title(f"{label.capitalize()} accounts: {counts.to_numpy().sum():,.0f} edits")
        axes.set_xticks(np.arange(len(targets)) + 0.5, targets, rotation=55, ha="right", fontsize=7)
        axes.set_yticks(np.arange(len(sources)) + 0.5, sources, fontsize=7)
        figure.colorbar(image, format=PercentFormatter(1), aspect=30)
    return _address(figure)


def _figure(
    width: float, height: float, columns: int, widths: tuple[float, ...] | None = None
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    panels = list(figure.subplots(1, columns, width_ratios=widths))
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _address(figure: Figure) -> str:
    image = io.BytesIO()
    with rc_context({"svg.hashsalt": "wikivandal"}):
        figure.savefig(image, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"
