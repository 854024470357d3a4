import random
from decimal import ROUND_DOWN, Context, Decimal

import pytest

from tests.languages.tbol.programs import run
from tinypane.languages.tbol._computer import Computer
from tinypane.languages.tbol._runtime import GLOBALS, Variable, Verb

EXACT = Context(prec=300, rounding=ROUND_DOWN)
CODE, TARGET, REMAINDER = map(Variable, GLOBALS[:3])
OPERATIONS = {
    Verb.ADD: EXACT.add,
    Verb.SUBTRACT: EXACT.subtract,
    Verb.MULTIPLY: EXACT.multiply,
    Verb.DIVIDE: EXACT.divide,
}


def spelt(number):
    cut = number.quantize(Decimal("1e-13"), context=EXACT).normalize(EXACT)
    return f"{cut:f}" if cut else "0"


def numerals(seed, count):
    """Nines and zeros are frequent, for the sake of carries."""
    choose = random.Random(seed)
    for _ in range(count):
        digits = choose.choice(["0123456789", "09", "0001", "9"])
        whole = "".join(choose.choices(digits, k=choose.choice([0, 1, 1, 2, 5, 13, 20, 40])))
        fraction = "".join(choose.choices(digits, k=choose.choice([0, 0, 1, 2, 7, 13, 14, 26])))
        yield choose.choice(["", "-"]) + (f"{whole}.{fraction}" if fraction else whole or "0")


@pytest.fixture
def computer():
    with Computer.borrow() as lent:
        lent.open({}, 4096)
        yield lent


@pytest.mark.parametrize("verb", OPERATIONS, ids=lambda verb: verb.name)
def test_arithmetic_agrees_with_decimal(computer, verb):
    for first, second in zip(numerals(1, 4000), numerals(verb, 4000), strict=True):
        computer.write(TARGET, first)
        computer.perform(verb, second, TARGET)
        if verb == Verb.DIVIDE and not Decimal(second):
            expected = first, "25"
        elif (result := OPERATIONS[verb](Decimal(first), Decimal(second))).copy_abs() >= 10**40:
            expected = first, "5" if result > 0 else "6"
        else:
            expected = spelt(result), "0"
        assert (computer.read(TARGET), computer.read(CODE)) == expected, (first, second)


def test_remainders_agree_with_decimal(computer):
    for first, second in zip(numerals(2, 3000), numerals(3, 3000), strict=True):
        if (
            Decimal(second)
            and (results := EXACT.divmod(Decimal(first), Decimal(second)))[0].copy_abs() < 10**40
        ):
            computer.write(TARGET, first)
            computer.perform(Verb.DIVIDE, second, TARGET, REMAINDER)
            assert [computer.read(TARGET), computer.read(REMAINDER)] == [*map(spelt, results)], (
                first,
                second,
            )


def test_comparison_agrees_with_decimal(computer):
    for first, second in zip(numerals(4, 3000), numerals(5, 3000), strict=True):
        answers = [computer.perform(verb, first, second) for verb in (Verb.LESS, Verb.EQUAL, Verb.GREATER)]
        a, b = Decimal(first), Decimal(second)
        assert answers == [a < b, a == b, a > b], (first, second)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("'007' = 7", True),
        ("'1,2' = 12", False),
        ("a = 0", False),
        ("a = I1", True),
        ("'-' < '1'", True),
        ("' 2 ' = 2.0", True),
        ("'10x' < '9x'", True),
        ("2 => 2", True),
    ],
)
def test_what_counts_as_a_number(tmp_path, condition, holds):
    assert run(tmp_path, f"IF {condition} THEN MOVE 1, &1;") == ["1"] * holds
