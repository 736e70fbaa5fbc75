"""Labels, numbers and colours, the same in every figure."""

from __future__ import annotations

import html
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

# Paul Tol's muted scheme, made to be told apart with any colour blindness, then five from his light and dark ones.
COLOURS = (
    *("#332288", "#DDCC77", "#117733", "#88CCEE", "#CC6677", "#44AA99", "#882255", "#999933", "#AA4499"),
    *("#EE8866", "#77AADD", "#FFAABB", "#BBCC33", "#663333"),
)
# Thin arrows need these.
DARK = ("#332288", "#CC6677", "#117733", "#AA4499", "#999933")
INK, GREY, PAPER = "#1d2a30", "#a9b0b4", "#eef1ee"
BAD, GOOD = "#CC6677", "#44AA99"
OTHERS = "(others)"
MOST_COLOURS = 9

WORDS = ("", "thousand ", "million ", "billion ", "trillion ")
PREFIXED = {"MWh": ("MWh", "GWh", "TWh"), "MW": ("MW", "GW"), "t": ("t", "kt", "Mt", "Gt")}


def safe(text: object) -> str:
    """A label as Plotly shows it literally. Unescaped, it would read tags and templates, and in a notebook TeX."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def spaced(name: object) -> str:
    """One of our own names, such as a component, as words."""
    return str(name).replace("_", " ")


def number(value: float) -> str:
    """Three significant digits, or all that come before the point."""
    if not math.isfinite(value):
        return "n/a"
    if value and abs(value) < 1e-4:
        return f"{value:.2g}"
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def scaled(largest: float, unit: str) -> tuple[float, str]:
    """What to divide amounts by so that they are short, and their unit then."""
    base = unit.replace("/", " ").partition(" ")[0]
    if base in PREFIXED and not unit.startswith("t km"):
        names = [prefixed + unit.removeprefix(base) for prefixed in PREFIXED[base]]
    else:
        names = [(word + unit).strip() for word in WORDS]
    power = sum(abs(largest) >= 2 * 1000**power for power in range(1, len(names))) if math.isfinite(largest) else 0
    return 1000.0**power, names[power]


def quantity(value: float, unit: str) -> str:
    divisor, name = scaled(value, unit)
    return f"{number(value / divisor)} {name}".strip()


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def hatching(label: str, colours: Mapping[str, str]) -> dict[str, object]:
    """A fill pattern that tells a label from earlier ones in its figure that have its colour."""
    alike = [each for each, colour in colours.items() if colour == colours.get(label)]
    repeat = alike.index(label) if alike else 0
    if not repeat:
        return {"shape": ""}
    return {"shape": "/.x-"[(repeat - 1) % 4], "size": 5, "fgcolor": "white", "bgcolor": colours[label]}


class Palette:
    """Gives a label one colour, which it keeps in every figure."""

    def __init__(self) -> None:
        self._colours = {OTHERS: GREY}
        self._uses: dict[str, Counter[str]] = defaultdict(Counter)

    def choose(self, kind: str, labels: Iterable[str], most: int = MOST_COLOURS) -> dict[str, str]:
        """Colours for the first labels of one figure. The rest are to be drawn together as OTHERS."""
        labels = list(labels)
        wanted = labels if len(labels) <= most + 1 else labels[:most]
        new = [label for label in wanted if label not in self._colours]
        best = DARK if kind == "transport" else COLOURS[:MOST_COLOURS]
        unused = [colour for colour in best if colour not in self._colours.values()]
        # While the colours last, things of different kinds differ too: a small plan is not all in the first colour.
        order = unused if len(new) <= len(unused) else (*best, *COLOURS)
        for label in new:
            taken = {self._colours.get(each) for each in wanted}
            free = [colour for colour in order if colour not in taken] or [GREY]
            self._colours[label] = min(free, key=self._uses[kind].__getitem__)
            self._uses[kind][self._colours[label]] += 1
        return {label: self._colours[label] for label in wanted}

    def known(self, label: str) -> str:
        """The colour that a label has elsewhere, or grey."""
        return self._colours.get(label, GREY)
