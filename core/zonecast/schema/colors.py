"""The colours of every map and chart."""

from collections.abc import Sequence

# Okabe and Ito's colour-blind-safe set.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, RED, PURPLE, BLACK, GREY = "#e69f00", "#d55e00", "#cc79a7", "#1c2430", "#7a8491"
WINE = "#aa1f5c"  # a thin wash of it stays clean over both land and sea
CRIMSON = "#c1121f"  # of what fails
INDIGO = "#5b3a9e"
PALETTE = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, BLACK, YELLOW)
# Low to high: viridis; and red to blue, for margins (bad to good), strong enough for lines.
SEQUENTIAL = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
DIVERGING = ("#b2182b", "#e0603c", "#f6b083", "#92c5de", "#4393c3", "#1b5a9e")


def blend(ramp: Sequence[str], share: float) -> str:
    """The colour that lies `share` (0 to 1) of the way along a ramp."""
    position = share * (len(ramp) - 1)
    index = min(int(position), len(ramp) - 2)
    first, second = (bytes.fromhex(color[1:]) for color in ramp[index : index + 2])
    mixed = (round(a + (b - a) * (position - index)) for a, b in zip(first, second, strict=True))
    return f"#{bytes(mixed).hex()}"
