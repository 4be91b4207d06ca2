import numpy as np
import pytest

from demolib import life_table
from demolib.mortality import annuity_price, insurance_price

HAZARD, FORCE = 0.05, np.log(1.04)
TABLE = life_table(np.arange(0, 400, 0.25), mx=np.full(1600, HAZARD), ax="constant")


def test_prices_match_the_continuous_formulas_on_a_fine_grid():
    annuity = 1 / (HAZARD + FORCE)
    assert annuity_price(TABLE, 30, interest=0.04) == pytest.approx(annuity, rel=1e-4)
    assert insurance_price(TABLE, 30, interest=0.04) == pytest.approx(HAZARD * annuity, rel=1e-4)
    deferred = annuity * np.exp(-20 / annuity)
    assert annuity_price(TABLE, 30, interest=0.04, paid_from=50) == pytest.approx(
        deferred, rel=1e-4
    )


def test_without_interest_prices_are_life_table_columns():
    assert annuity_price(TABLE, 30, benefit=7) == pytest.approx(7 * TABLE.ex[30])
    assert insurance_price(TABLE, 30) == pytest.approx(1)
    assert insurance_price(TABLE, 30, term=0.25) == pytest.approx(TABLE.qx[30])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"age": 30.1}, "No interval starts at age 30.1"),
        ({"age": 30, "interest": 5}, "0.05 for 5%"),
        ({"age": 30, "paid_from": 20}, "must follow age 30"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        annuity_price(TABLE, **arguments)
