"""Words that the console and the workbook share."""

NO_CONTROL = "With no control group, the change in income is not shown to come from the system."
NO_EFFECT = "So the system is not shown to bring any gain."
NO_INTERVAL = "One household is too few for an interval, so this may be chance."

GROUP_HEADS = {
    "households": "Households",
    "can_repay": "Can repay",
    "share_can_repay": "Share",
    "can_repay_without_rise": "On fuel alone",
    "within_income_cap": "Within cap",
    "can_afford": "Can afford",
    "mean_gain": "Mean gain",
    "mean_npv": "Mean NPV",
    "total_capital_subsidy": "Subsidy",
}
