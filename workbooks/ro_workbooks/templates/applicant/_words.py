"""The first page's sentences."""

from ro_workbooks.templates.applicant._inputs import MONTHLY
from ro_workbooks.templates.applicant._statement import LINES
from ro_workbooks.templates.applicant._tests import Cells


def _if(condition: str, words: str, otherwise: str = '""') -> str:
    return f"IF({condition},{words},{otherwise})"


def verdict(cases: Cells) -> str:
    own = cases["chosen"]
    # TEXT's codes for months and years change with the user's language.
    month = 'INDEX(month_names,MONTH(lowest_date))&" "&YEAR(lowest_date)'
    cash = _if(
        "signing_cash<0",
        '" Opening cash is "&FIXED(-signing_cash,2)&" short of what is due at signing."',
        f'" Cash is lowest in "&{month}&", month "&lowest_month&", at "&FIXED(lowest_cash,2)&'
        + _if("AND(cash_floor>0,lowest_cash<cash_floor)", '", under the least to keep."', '"."'),
    )
    reasons = {
        "by_share": '" Debts would take "&FIXED(100*income_share,2)&"% of income, over the cap."',
        "by_cover": _if(
            "cover>0",
            '" The surplus covers the payments only "&FIXED(cover,2)&" times."',
            '" The year leaves no surplus."',
        ),
        "by_cash": cash,
    }
    why = "&".join(_if(f"loan_used>{own[test]}", words) for test, words in reasons.items())
    answer = _if(
        'result="Passes"',
        f'"Yes: the household can carry this loan. It passes all three tests."&{cash}',
        f'"No: the household cannot carry this loan as it stands."&{why}',
    )
    counted = _if("gain_counted*SUM(gain_by_month)>0", '" This counts the hoped-for gain."')
    return "=" + _if("ready", f"{answer}&{counted}", '"No verdict. "&fault')


def advice(cases: Cells) -> str:
    passes = {key: f'{cells["result"]}="Passes"' for key, cells in cases.items()}
    largest = _if(
        "largest_loan>0",
        '"The largest loan that passes every test is "&FIXED(largest_loan,2)&", with the same '
        'deposit and fees; the "&binding_test&" test sets it."',
        '"No loan on these terms passes the "&binding_test&" test."',
    )
    risks = [
        _if(
            passes["bad"], '" This loan still passes in a bad year."', '" It fails in a bad year."'
        ),
        _if(passes["without"], '""', '" It fails without the hoped-for gain."'),
    ]
    cures = [
        _if(passes["level"], '" The full loan passes with level instalments."'),
        _if(passes["seasonal"], '" The full loan passes with seasonal instalments."'),
        _if(
            passes["trial"],
            '" The full loan passes with level instalments and a grace of "&other_grace&"."',
        ),
    ]
    more = _if(passes["chosen"], "&".join(risks), "&".join(cures))
    return "=" + _if("ready", f"{largest}&{more}", '""')


def cautions() -> str:
    """Inputs that are allowed but look like slips, and what the officer must not miss."""
    shipped = [
        ",".join(f"INDEX({field.name},{n})={amount}" for n, amount in enumerate(field.months, 1))
        for field in MONTHLY[:2]
    ]
    closing = "INDEX(schedule_payments,closing_row+1)"
    notes = {
        "OR(AND({}),AND({}))".format(
            *shipped
        ): '"Income or spending is still the made-up example\'s. "',
        "AND(loan_rate>0,loan_rate<=0.05)": '"The rate is low for a year: is it a month\'s? "',
        "SUM(spending)<SUM(income)/4": '"Spending is under a quarter of income: is it all there? "',
        f"ABS({closing}-INDEX(planned_payments,closing_row+1))"
        ">MAX(0.01,SUM(planned_payments)/closing_row/2)": (
            f'"Rounding builds up, so instalment "&closing_row&" is "&FIXED({closing},2)'
            '&", which the tests do not see. "'
        ),
        f"instalments>{LINES}": (
            '"The schedule fills "&statement_parts&" pages: print each from the Statement sheet."'
        ),
    }
    return "=" + _if("ready", "&".join(_if(*note) for note in notes.items()), '""')
