"""Growing or shrinking: the project, and the best of three rights over it."""

from ro_workbooks.templates.toolkit import decision_tree, inputs
from ro_workbooks.templates.toolkit.example import (
    Example,
    Figure,
    Headline,
    money,
)
from ro_workbooks.templates.toolkit.page import Page

_VALUE = inputs.project_value("scale_value", 200_000)
_MARKET = "scale_years,scale_continuous_rate,scale_volatility,scale_payout"


def _rights(value: str) -> str:
    """RO_CHOOSER's arguments, up to its steps."""
    return (
        f"{value},{_MARKET},scale_grow_share,scale_grow_cost,scale_shrink_share,"
        "scale_saving_counted,scale_salvage"
    )


def _plain_npv(value: str) -> str:
    return f"{value}-scale_cost"


def _npv_with_option(value: str) -> str:
    return f"{_plain_npv(value)}+RO_CHOOSER({_rights(value)})"


def _draw(page: Page) -> None:
    top = decision_tree.reserve(page)
    page.workings(
        Figure(
            "scale_saving_counted",
            "Cash from shrinking, as counted",
            "IF(scale_shrink_share>0,scale_shrink_saving,0)",
            "A plant that cannot shrink gets nothing for it.",
        ),
        Figure(
            "scale_grow_now",
            "Gain from growing today",
            "scale_grow_share*scale_value-scale_grow_cost",
        ),
        Figure(
            "scale_shrink_now",
            "Gain from shrinking today",
            "scale_saving_counted-scale_shrink_share*scale_value",
        ),
        Figure("scale_sell_now", "Gain from selling today", "scale_salvage-scale_value"),
        Figure(
            "scale_best_now",
            "The best of those",
            "MAX(scale_grow_now,scale_shrink_now,scale_sell_now)",
        ),
        Figure(
            "scale_steps",
            "Steps in the decision tree",
            str(decision_tree.STEPS),
            "The tree is a sketch. The verdict lets a choice be made on any day.",
        ),
    )
    page.value_chart(
        "Growing pays when things go well; shrinking or selling, when they go badly",
        _VALUE,
        _plain_npv,
        _npv_with_option,
    )
    decision_tree.draw(page, top, _rights("scale_value"))


_GAIN = f"gains {money('scale_best_now')}, and holding on to the choices would not do better."

EXAMPLE = Example(
    prefix="scale",
    sheet="Grow or shrink",
    question="What is it worth to be able to grow or shrink later?",
    story="A dairy builds a biogas plant in modules. Later it can add a digester, sell one off, or "
    "sell the whole plant. It can do one of these, once.",
    inputs=(
        _VALUE,
        inputs.cost_unless_built("scale", 190_000),
        inputs.share(
            "scale_grow_share",
            "Value added by growing",
            0.4,
            "of the value",
            (0, 3),
            "0% if the plant cannot grow.",
        ),
        inputs.amount("scale_grow_cost", "Cost of growing", 70_000, "Paid on growing."),
        inputs.share(
            "scale_shrink_share",
            "Value given up by shrinking",
            0.3,
            "of the value",
            (0, 1),
            "0% if the plant cannot shrink.",
        ),
        inputs.amount(
            "scale_shrink_saving", "Cash from shrinking", 50_000, "What the part sold brings in."
        ),
        inputs.amount(
            "scale_salvage", "Sale price of the whole plant", 110_000, "0 if it cannot be sold."
        ),
        inputs.years("scale_years", "Time left to choose", 3, "From today.", 15),
        inputs.rate("scale"),
        inputs.volatility("scale_volatility", 0.3),
        inputs.payout("scale_payout", 0.07),
    ),
    plain_npv=Headline(_plain_npv("scale_value"), "Build it and never change its size."),
    npv_with_option=Headline(
        _npv_with_option("scale_value"),
        "Build it, then grow, shrink or sell if that turns out best.",
    ),
    figures=[
        Figure(
            "scale_grow_alone",
            "If it could only grow, that would add",
            f"RO_EXPAND(scale_value,scale_grow_share,scale_grow_cost,{_MARKET})",
            "Do not add these three up: using one choice ends the other two.",
        ),
        Figure(
            "scale_shrink_alone",
            "If it could only shrink",
            f"RO_CONTRACT(scale_value,scale_shrink_share,scale_saving_counted,{_MARKET})",
        ),
        Figure(
            "scale_sell_alone",
            "If it could only be sold",
            f"RO_ABANDON(scale_value,scale_salvage,{_MARKET})",
        ),
    ],
    verdicts=[
        (
            "OR(scale_best_now<=0,ROUND(scale_option_adds-scale_best_now,2)>0)",
            "Keep the size. Change nothing today. Being able to grow, shrink or sell adds "
            f"{money('scale_option_adds')}.",
        ),
        ("scale_best_now=scale_grow_now", f"Grow now. Growing today {_GAIN}"),
        ("scale_best_now=scale_shrink_now", f"Shrink now. Shrinking today {_GAIN}"),
    ],
    otherwise=f"Sell now. Selling today {_GAIN}",
    limits="The cost of growing and the sale prices stay the same until the deadline, and a change "
    "takes no time. The three together are valued to within 0.5%.",
    draw=_draw,
    running=True,
)
