"""A pilot first: each payment buys the right to make the next."""

from ro_workbooks.kit import styles
from ro_workbooks.templates.toolkit import inputs
from ro_workbooks.templates.toolkit.example import (
    AMOUNT,
    Example,
    Figure,
    Headline,
    gain_or_loss,
    money,
)
from ro_workbooks.templates.toolkit.page import Page

_VALUE = inputs.project_value("pilot_value", 500_000, "Value of the roll-out, if it ran today")
_MARKET = "pilot_continuous_rate,pilot_volatility,pilot_payout"
_STAGES = (
    ("Survey", "pilot_survey_cost", "0"),
    ("Pilot", "pilot_trial_cost", "pilot_survey_years"),
    ("Roll-out", "pilot_rollout_cost", "pilot_survey_years+pilot_trial_years"),
)


def _plain_npv(value: str) -> str:
    return f"{value}*pilot_share_left-pilot_all_payments"


def _npv_with_option(value: str) -> str:
    return f"RO_COMPOUND({value},pilot_payments,pilot_dates,{_MARKET})"


def _draw(page: Page) -> None:
    page.workings(
        Figure(
            "pilot_share_left",
            "Share of the value left after the delay",
            "EXP(-pilot_payout*MAX(pilot_dates))",
            "The roll-out earns nothing until it is paid for.",
            styles.PERCENT | styles.RIGHT,
        ),
        Figure(
            "pilot_all_payments",
            "All three payments, in today's money",
            "SUMPRODUCT(pilot_payments/(1+pilot_rate)^pilot_dates)",
            "Discounted at the safe rate.",
        ),
    )
    sheet, first = page.sheet, page.row + 2
    sheet.header(f"A{first - 1}", ["Stage", "Payment", "Years from today"])
    for row, (stage, payment, date) in enumerate(_STAGES, first):
        sheet.text(f"A{row}", stage)
        sheet.formula(f"B{row}", page.guarded(payment), AMOUNT)
        sheet.formula(f"C{row}", page.guarded(date), AMOUNT | styles.number(1))
    page.row = first + len(_STAGES)
    for name, letter in (("payments", "B"), ("dates", "C")):
        sheet.define(f"pilot_{name}", f"{letter}{first}:{letter}{page.row - 1}")
        sheet.define(f"pilot_later_{name}", f"{letter}{first + 1}:{letter}{page.row - 1}")
    page.value_chart(
        "Being free to stop matters most when the project looks doubtful",
        _VALUE,
        _plain_npv,
        _npv_with_option,
    )


EXAMPLE = Example(
    prefix="pilot",
    sheet="Pilot first",
    question="Is a first step worth paying for, if we can stop after it?",
    story="A firm wants to lease solar pumps across a district. It must pay for a survey today, "
    "then for a pilot, then for the roll-out. Before each payment it can stop and owe no more.",
    inputs=(
        _VALUE,
        inputs.amount("pilot_survey_cost", "Cost of the survey", 10_000, "Paid today."),
        inputs.years("pilot_survey_years", "Time the survey takes", 1, "The pilot follows.", 10),
        inputs.amount(
            "pilot_trial_cost",
            "Cost of the pilot",
            40_000,
            "Paid when the survey ends, less anything that the pilot earns.",
        ),
        inputs.years("pilot_trial_years", "Time the pilot takes", 2, "The roll-out follows.", 10),
        inputs.amount(
            "pilot_rollout_cost",
            "Cost of the roll-out",
            460_000,
            "Paid when the pilot ends.",
            inputs.SMALLEST_PROJECT,
        ),
        inputs.rate("pilot"),
        inputs.volatility("pilot_volatility", 0.35),
        inputs.payout("pilot_payout", 0.06),
    ),
    plain_npv=Headline(
        _plain_npv("pilot_value"), "Promise all three payments today, whatever is learnt."
    ),
    npv_with_option=Headline(
        _npv_with_option("pilot_value"),
        "Make each payment only if it is still worth it. 0 means do not start.",
    ),
    figures=[
        Figure(
            "pilot_survey_worth",
            "Most worth paying for the survey",
            f"RO_COMPOUND(pilot_value,pilot_later_payments,pilot_later_dates,{_MARKET})",
            "What the right to go on to the pilot and the roll-out is worth today.",
        )
    ],
    verdicts=[
        (
            "ROUND(pilot_npv_with_option,0)=0",
            f"Do not start. The survey costs {money('pilot_survey_cost')}, and the right to go on "
            f"from it is worth only {money('pilot_survey_worth')}.",
        )
    ],
    otherwise=f"Start the survey. It costs {money('pilot_survey_cost')}, and the right to go on "
    f"from it is worth {money('pilot_survey_worth')}. Promising all three payments today "
    f"{gain_or_loss('pilot_plain_npv')}. Look again before each payment.",
    limits="No stage can be skipped or moved, and the costs are known. News about the project's "
    "value comes at a steady pace; a pilot that settles the doubt at one stroke is not modelled.",
    draw=_draw,
)
