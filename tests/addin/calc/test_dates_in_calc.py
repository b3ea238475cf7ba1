from pytest import approx


def test_date_cells_reach_the_dated_schedule_and_blank_options_take_their_defaults(calc):
    calc.type("A1", "2023-01-31")
    for months in (1, 2, 3):
        calc.type(f"B{months}", f"=EDATE(A1;{months})")
    calc.type("D1:H3", '=RO_DATEDSCHEDULE(1250;12%;A1;B1:B6;"flat";C1;C2;C1:C6;C3;20)')
    assert [row[:2] for row in calc.read("D1:H3")] == [[44985, 440], [45016, 440], [45046, 407.5]]
    rate = calc.evaluate("=RO_TRUERATE(850;{300;300;300;97};;C1)")
    assert rate == approx(0.9199, abs=5e-5)
