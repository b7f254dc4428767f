"""Draws simulated speed-ups as an SVG picture, with both axes logarithmic."""

import math
from dataclasses import dataclass
from xml.sax.saxutils import escape

WIDTH, HEIGHT = 720, 480
LEFT, RIGHT, TOP, BOTTOM = 70, 690, 70, 420
MOST_WORKERS, LEAST_SPEEDUP = 1024, 0.25
COLOURS = ("#0b63b6", "#c2500a")
MASTER_BOUND = 0.75  # The master counts as the limit once it is busy for this share of a run.
NEARLY_BEST = 0.9


@dataclass(frozen=True)
class Point:
    workers: int
    speedup: float
    master_load: float


@dataclass(frozen=True)
class Curve:
    name: str
    points: list[Point]

    def knee(self) -> Point:
        """The first point that more workers hardly improve on."""
        best = max(point.speedup for point in self.points)
        return next(point for point in self.points if point.speedup >= NEARLY_BEST * best)

    def verdict(self) -> str:
        load = max(point.master_load for point in self.points)
        if load >= MASTER_BOUND:
            return f"the master is the limit beyond {self.knee().workers:,} workers"
        return f"level beyond {self.knee().workers:,} workers; master up to {load:.0%} busy"


def across(workers: float) -> float:
    return round(LEFT + (RIGHT - LEFT) * math.log(workers, MOST_WORKERS), 1)


def up(speedup: float) -> float:
    share = math.log(speedup / LEAST_SPEEDUP, MOST_WORKERS / LEAST_SPEEDUP)
    return round(BOTTOM - (BOTTOM - TOP) * share, 1)


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{escape(words)}</text>'


def axes() -> list[str]:
    parts = [f'<path d="M{LEFT} {BOTTOM}H{RIGHT}" stroke="#ddd"/>',
             text(LEFT - 8, BOTTOM + 4, str(LEAST_SPEEDUP), 'text-anchor="end"')]
    for value in (4 ** power for power in range(6)):
        parts += [f'<path d="M{across(value)} {TOP}V{BOTTOM}M{LEFT} {up(value)}H{RIGHT}" '
                  'stroke="#ddd"/>',
                  text(across(value), BOTTOM + 20, f"{value:,}", 'text-anchor="middle"'),
                  text(LEFT - 8, up(value) + 4, f"{value:,}", 'text-anchor="end"')]
    return [*parts,
            f'<path d="M{LEFT} {up(1)}L{RIGHT} {TOP}" stroke="#888" stroke-dasharray="4 4"/>',
            text(RIGHT - 60, TOP + 20, "ideal", 'fill="#666" text-anchor="end"'),
            text((LEFT + RIGHT) / 2, BOTTOM + 44, "simulated workers", 'text-anchor="middle"'),
            text(-(TOP + BOTTOM) / 2, 20, "speed-up over one worker",
                 'transform="rotate(-90)" text-anchor="middle"')]


def draw_curve(curve: Curve, number: int) -> list[str]:
    colour, legend_y = COLOURS[number % len(COLOURS)], TOP + 24 + 40 * number
    corners = " ".join(f"{across(point.workers)},{up(point.speedup)}" for point in curve.points)
    parts = [f'<polyline points="{corners}" fill="none" stroke="{colour}" stroke-width="2"/>',
             text(LEFT + 12, legend_y, curve.name, f'fill="{colour}" font-weight="bold"'),
             text(LEFT + 12, legend_y + 16, curve.verdict(), f'fill="{colour}"')]
    for point in curve.points:
        look = 'r="7" fill="none"' if point is curve.knee() else f'r="3" fill="{colour}"'
        parts.append(f'<circle cx="{across(point.workers)}" cy="{up(point.speedup)}" {look} '
                     f'stroke="{colour}" stroke-width="2"/>')
    return parts


def draw(curves: list[Curve], latency_seconds: float) -> str:
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             'font-family="sans-serif" font-size="13">',
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             text(LEFT, 28, "Simulation, not a measurement on a cluster",
                  'font-size="17" font-weight="bold"'),
             text(LEFT, 50, "The real scheduler with recorded task costs, and "
                  f"{latency_seconds * 1e6:.0f} microseconds of latency each way"),
             *axes()]
    for number, curve in enumerate(curves):
        parts += draw_curve(curve, number)
    return "\n".join([*parts, "</svg>\n"])
