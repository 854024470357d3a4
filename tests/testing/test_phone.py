import pytest

from tests.services.test_phone import app_of, sign_up
from tinypane import ui
from tinypane.testing import Device


def test_inputs_are_filled_in_any_order_and_the_others_keep_their_values():
    with Device(app_of(sign_up), "ussd") as device:
        assert device.sees("Newsletter")
        device.press("Newsletter")
        device.fill("Age", "36")
        device.fill("Name", "Bob")
        device.fill("Name", "Ada")
        assert device.sees("Ada")
        assert not device.sees("Bob")
        device.press("Send")
        assert device.sees("Ada|36|True")


def test_a_refused_value_shows_its_message_and_does_not_block_a_link():
    with Device(app_of(lambda form, done: [*sign_up(form, done), ui.Link("Later", done)]), "ussd") as device:
        device.fill("Age", "0")
        device.press("Send")
        assert device.sees("At least 1")
        device.press("Later")
        assert device.sees("|None|")


def test_seeing_and_pressing_page_through_a_long_list():
    def page(form, done):
        return [ui.Text("word " * 50 + "end"), ui.Menu({f"Item {number}": done for number in range(200)})]

    with Device(app_of(page), "ussd") as device:
        assert device.sees("word " * 50 + "end")
        assert not device.sees("Item 200")
        device.press("Item 150")
        assert device.sees("|None|")


def test_a_miss_says_what_the_page_offers():
    with Device(app_of(sign_up), "ussd") as device:
        for miss in (lambda: device.press("Sent"), lambda: device.fill("Nmae", "x")):
            with pytest.raises(
                AssertionError, match=r"\['Name', 'Age'\] and offers \['Newsletter', 'Send'\]"
            ):
                miss()
        with pytest.raises(AssertionError, match="cannot enter '00'"):
            device.fill("Name", "00")
