"""Draws a motion's expected band, a run against it, and where the run left it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from showtell.demos.motions import RATE
from showtell.demos.motions.anomalies import Modality
from showtell.demos.motions.band import Band, Trace
from showtell.demos.motions.streams import OPENING
from showtell.lexicon.errors import BadInput, ShowtellError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = (".png", ".svg", ".pdf")
_PANELS: tuple[tuple[Modality, int, str, float], ...] = (
    *(("pose", axis, f"{name} (cm)", 100.0) for axis, name in enumerate("xyz")),
    *(("wrench", 7 + axis, f"force {name} (N)", 1.0) for axis, name in enumerate("xyz")),
    ("gripper", OPENING, "opening (cm)", 100.0),
)
_BAND, _RUN, _OUTSIDE = "#4c8cc4", "#222222", "#d1342b"
_COLOURS: dict[Modality, str] = {"pose": "#4c8cc4", "wrench": "#e08a1e", "gripper": "#3c9a5f"}


def draw(band: Band, thresholds: Mapping[Modality, float], trace: Trace | None, title: str, path: Path) -> None:
    """With a run, time is the run's own, and the band is drawn as the monitor lined it up with that."""
    if path.suffix.lower() not in FORMATS:
        raise BadInput(f"{path}: the plot's name must end in {', '.join(FORMATS)}.")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ShowtellError('Plotting needs matplotlib: pip install ".[plot]"') from None
    steps = np.array(trace.steps) if trace else np.arange(len(band.mean))
    times = np.arange(len(steps)) / RATE
    panels = [panel for panel in _PANELS if not math.isnan(band.mean[0, panel[1]])]
    figure = Figure(figsize=(9, 1.3 * (len(panels) + bool(trace)) + 1), layout="constrained")
    axes = figure.subplots(len(panels) + bool(trace), 1, sharex=True, squeeze=False)[:, 0]
    for ax, (modality, channel, label, scale) in zip(axes, panels, strict=False):
        mean = band.mean[steps, channel] * scale
        leeway = thresholds[modality] * np.sqrt(band.covariance[steps, channel, channel]) * scale
        ax.fill_between(times, mean - leeway, mean + leeway, color=_BAND, alpha=0.25, linewidth=0, label="expected")
        ax.plot(times, mean, color=_BAND, linewidth=1)
        ax.set_ylabel(label)
        if trace:
            run = np.array(trace.rows)[:, channel] * scale
            ax.plot(times, run, color=_RUN, linewidth=1, label="this run")
            outside = np.where(np.abs(run - mean) > leeway, run, np.nan)
            ax.plot(times, outside, color=_OUTSIDE, linewidth=2.5, label="outside the band")
    if trace:
        _draw_distances(axes[-1], trace, thresholds, {panel[0] for panel in panels})
    if trace and trace.alarm:
        for ax in axes:
            ax.axvline(trace.alarm[0] / RATE, color=_OUTSIDE, linestyle="--", linewidth=1, label="halt")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    axes[-1].set_xlabel("time (s)")
    figure.align_ylabels()
    figure.suptitle(title, parse_math=False, wrap=False)
    try:
        figure.savefig(path, dpi=110)
    except OSError as error:
        raise ShowtellError(f"{path}: cannot write it ({error.strerror}).") from None


def _draw_distances(ax: Axes, trace: Trace, thresholds: Mapping[Modality, float], shown: set[Modality]) -> None:
    for modality, distances in trace.distances.items():
        if modality in shown:
            shares = np.array(distances) / thresholds[modality]
            ax.plot(np.arange(len(shares)) / RATE, shares, color=_COLOURS[modality], linewidth=1, label=modality)
    ax.axhline(1.0, color=_RUN, linestyle=":", linewidth=1)
    ax.set_ylabel("distance /\nthreshold")
    ax.legend(loc="upper left", ncols=3, frameon=False, fontsize="small")
