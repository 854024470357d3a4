import pytest


@pytest.fixture(params=["watch", "pda", "oled", "tft", "epaper", "desktop", "ussd"])
def any_device(request):
    return request.param
