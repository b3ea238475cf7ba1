"""The coloured tree of when to grow, shrink or sell."""

from ro_workbooks.kit import styles
from ro_workbooks.kit.sheet import column
from ro_workbooks.templates.toolkit.example import AMOUNT, Figure
from ro_workbooks.templates.toolkit.page import Page

STEPS = 6
# RO_CHOOSER's word, the reader's word, its meaning and its colour.
_CHOICES = (
    ("expand", "Grow", "add to the plant", styles.GOOD),
    ("wait", "Hold", "keep the choices open", {"font_color": styles.NAVY, "bg_color": "#E3EAF6"}),
    ("lapse", "No change", "let the choices run out", {"bg_color": "#EDEDED"}),
    ("contract", "Shrink", "sell part of the plant", styles.NEUTRAL),
    ("abandon", "Sell", "sell the whole plant", styles.BAD),
)
_NODE = styles.CENTRE | styles.WRAP | {
    "font_size": 10, "valign": "vcenter", "border": 1, "border_color": "#BFBFBF",
}  # fmt: skip
_NODE_HEIGHT = 28  # points
_NOTE = (
    '=IF(scale_tree_drawn="yes","Start at the left. At each date the project\'s value moves one '
    "box up or down. A box shows that value and the best choice, if none has been made before. "
    '"&"This sketch has only "&scale_steps&" steps, so in a close case trust the verdict.",'
    '"There is no tree to draw: an input needs checking, no time is left, or the '
    'swing is too small for so few steps.")'
)


def reserve(page: Page) -> int:
    """Leave room for the tree above the workings that it reads. Gives its header's row."""
    page.section("When to grow, shrink or sell (a decision tree)", new_page=True)
    page.paragraph(_NOTE, styles.NOTE, lines=2)
    top = page.row
    page.row += 2 * STEPS + 2
    return top


def draw(page: Page, top: int, rights: str) -> None:
    """``rights`` are RO_CHOOSER's arguments, up to its steps."""
    sheet = page.sheet
    page.row += 1
    page.figures(
        Figure(
            "scale_tree_drawn",
            "Can the sketch be drawn?",
            "IF(AND(scale_years>0,scale_volatility>ABS(scale_continuous_rate-scale_payout)"
            f'*SQRT(scale_years/{STEPS})),"yes","no")',
            "One step's swing must be larger than its steady rise or fall.",
        )
    )
    prices = _source(page, "project's value", rights, "prices")
    decisions = _source(page, "RO_CHOOSER's decision", rights, "decisions")
    sheet.header(f"A{top}", ["Years from today"])
    for step in range(STEPS + 1):
        letter = column(2 + step)
        date = page.guarded(f"scale_years*{step}/{STEPS}")
        sheet.formula(f"{letter}{top}", date, styles.HEADER | styles.CENTRE | styles.number(1))
        for falls in range(step + 1):
            word = f"{letter}{decisions + falls}"
            for theirs, ours, *_ in _CHOICES:
                word = f'SUBSTITUTE({word},"{theirs}","{ours}")'
            node = f"FIXED({letter}{prices + falls},0)&CHAR(10)&{word}"
            row = top + 1 + STEPS - step + 2 * falls
            sheet.formula(f"{letter}{row}", f'=IF(scale_tree_drawn="yes",{node},"")', _NODE)
    last = top + 1 + 2 * STEPS
    for row in range(top + 1, last + 1):
        sheet.xlsx.set_row(row - 1, _NODE_HEIGHT)
    nodes = f"B{top + 1}:{column(2 + STEPS)}{last}"
    sheet.define("scale_tree", nodes)
    for row, (_, word, meaning, look) in enumerate(_CHOICES, top + 1):
        sheet.text(f"A{row}", f"{word}: {meaning}", look | styles.INDENT | {"valign": "vcenter"})
        rule = {"type": "text", "criteria": "ends with", "value": word}
        sheet.xlsx.conditional_format(nodes, rule | {"format": sheet.book.format(look)})


def _source(page: Page, title: str, rights: str, show: str) -> int:
    """One of RO_CHOOSER's tables. Gives its first row."""
    sheet, first = page.sheet, page.row + 2
    steps = range(STEPS + 1)
    sheet.header(f"A{first - 1}", [f"For the tree: {title}", *(f"Step {step}" for step in steps)])
    for falls in steps:
        sheet.text(f"A{first + falls}", f"Moves down: {falls}")
    sheet.array(
        f"B{first}:{column(2 + STEPS)}{first + STEPS}",
        f'=IF(scale_tree_drawn="yes",RO_CHOOSER({rights},{STEPS},"{show}"),"")',
        AMOUNT,
    )
    page.row = first + STEPS + 1
    return first
