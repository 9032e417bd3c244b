"""Draws the race's geometric means as a bar chart."""

from xml.sax.saxutils import escape

WIDTH, LABEL_WIDTH, VALUE_WIDTH, ROW_HEIGHT, TITLE_HEIGHT = 720, 170, 60, 28, 40
OURS, THEIRS = "#0b6e99", "#a8b0b8"


def bar_chart(title: str, bars: list[tuple[str, float, bool]]) -> str:
    """Returns SVG for bars of (label, value, whether it stands out), shortest first."""
    height = TITLE_HEIGHT + ROW_HEIGHT * len(bars) + 10
    scale = (WIDTH - LABEL_WIDTH - VALUE_WIDTH) / max(value for _, value, _ in bars)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        'font-family="sans-serif" font-size="14">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        f'<text x="10" y="24" font-weight="bold">{escape(title)}</text>',
    ]
    for row, (label, value, stands_out) in enumerate(sorted(bars, key=lambda bar: bar[1])):
        top, length = TITLE_HEIGHT + row * ROW_HEIGHT, value * scale
        colour = OURS if stands_out else THEIRS
        lines += [
            f'<text x="{LABEL_WIDTH - 8}" y="{top + 15}" text-anchor="end">{escape(label)}</text>',
            f'<rect x="{LABEL_WIDTH}" y="{top}" width="{length:.1f}" height="20" fill="{colour}"/>',
            f'<text x="{LABEL_WIDTH + length + 6:.1f}" y="{top + 15}">{value:.2f}</text>',
        ]
    return "\n".join([*lines, "</svg>\n"])
