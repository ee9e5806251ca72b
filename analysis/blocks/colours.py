"""The palette. Neighbours differ in lightness, so they survive colour blindness and grey print."""

INK = "#1c2733"
MUTED = "#55626f"
RULE = "#d3dae0"
TINT = "#f0f4f7"
WHITE = "#ffffff"
PRIMARY = "#14476b"
ACCENT = "#b3400f"
WATER = "#dcebf5"

SERIES = (PRIMARY, "#eda12f", "#3c8d9e", "#c3d0da", "#7d2a0a", "#8f9aa5")
# Light to dark, for the areas of a map.
BLUES = ("#dbe9f3", "#a6c8e0", "#68a1c8", "#3474a3", "#123f61")
# The same for a map with water, on which blue must mean water. In grey, all are darker than it.
EARTHS = ("#f8cf6e", "#f0a340", "#d97426", "#a84011", "#5f1b06")
RIVER = "#2f7fb8"
# Light to dark, for risk: `Cell.shade` indexes this.
HEAT = ("#fff8e1", "#fde3a0", "#f8b863", "#ea8245", "#a3300f")


def lightness(colour: str) -> float:
    """Relative luminance as WCAG defines it: 0 for black, 1 for white."""
    channels = [int(colour[start : start + 2], 16) / 255 for start in (1, 3, 5)]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def text_on(fill: str) -> str:
    """The colour in which to write on a fill."""
    return INK if lightness(fill) > 0.22 else WHITE
