"""A savings group. Try it with PIN 1234: tinypane run examples/savings_group --device ussd

The book is kept in memory, and every caller is a member with half a year of savings.
A real group would use its database here.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta

from tinypane.menu import Call, Result

TITLE = "Umoja Savings Group"
LANGUAGE = "eng"
SECRET_NODES = {"root"}

TRIES = 3
AMOUNTS = range(50, 70_001)


def weekly_savings() -> dict[str, tuple[date, int]]:
    return {
        f"week {week}": (date.today() - timedelta(weeks=26 - week), 200 + 50 * (week % 4))
        for week in range(26)
    }


@dataclass
class Member:
    pin: str = "1234"
    tries_left: int = TRIES
    deposits: dict[str, tuple[date, int]] = field(default_factory=weekly_savings)


members: dict[str, Member] = defaultdict(Member)


def _member(call: Call) -> Member:
    return members[call.phone or call.session]  # a device with a screen has no number


def check_pin(call: Call) -> Result:
    member = _member(call)
    if member.tries_left and call.input == member.pin:
        member.tries_left = TRIES
        return Result(set=["pin_is_right"], clear=["is_locked"])
    member.tries_left = max(0, member.tries_left - 1)
    locked = [] if member.tries_left else ["is_locked"]
    return Result(str(member.tries_left), set=locked, clear=["pin_is_right", "is_locked"])


def balance(call: Call) -> str:
    return f"KSh {sum(shillings for _, shillings in _member(call).deposits.values()):,}"


def statement(call: Call) -> list[str]:
    return [f"{day:%d/%m} +{shillings:,}" for day, shillings in reversed(_member(call).deposits.values())]


def amount(call: Call) -> Result:
    if not (call.input.isdecimal() and int(call.input) in AMOUNTS):
        return Result(clear=["amount_is_valid"])
    call.data["amount"] = int(call.input)
    return Result(f"KSh {int(call.input):,}", set=["amount_is_valid"])


async def deposit(call: Call) -> str:
    # Under its key, a deposit is booked once even if a crash makes this run again.
    _member(call).deposits[call.idempotency_key] = (date.today(), call.data["amount"])
    return balance(call)


def switch_language(call: Call) -> Result:
    return Result("English", language="en") if call.language == "swa" else Result("Kiswahili", language="sw")
