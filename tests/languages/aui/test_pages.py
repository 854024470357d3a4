"""Whole services on the real client, on a plain one, and on a phone."""

import pytest
from PIL import Image

from tests import plain_client as plain
from tests.languages.aui.files import FORM, box, button, label, load, source, submit
from tests.languages.menus.calls import Call
from tests.server.parts import Running
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.server.local import LocalServer
from tinypane.testing import Device
from tinypane.wire.devices import DEVICES, PDA, WATCH
from tinypane.wire.profile import Mode

CLEAR = "<BackSpace>" * 8


def connect(service, profile=PDA):
    client = HeadlessClient(profile, InProcessLink(LocalServer([service])))
    client.open("127.0.0.1", 7)
    return client


@pytest.mark.parametrize("name", DEVICES)
def test_a_form_works_on_every_device(tmp_path, capsys, name):
    with Device(load(tmp_path, FORM), name) as device:
        device.fill("Name", "Ada")
        device.press("Undo")
        device.fill("Town", "Bath")
        device.press("Send")
        assert device.sees("who@Bath")
    assert capsys.readouterr().out == "sent who Bath\n"


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("device", [plain.WATCH, plain.PDA], ids=["watch", "pda"])
def test_a_plain_client_completes_a_form(tmp_path, capsys, device, mode):
    is_full = device == plain.WATCH and mode == Mode.BIT16
    device = device._replace(mode=mode, memory=max(device.memory, 1024 * mode.word))
    name, town = "Zoë " + "x" * 76 * is_full, "Bath"
    with Running([load(tmp_path, FORM)]) as server:
        client = plain.PlainClient(device, server.port).open(7)
        for text in (name + "too much" * is_full, town):
            client.press(*[plain.TAB] * (device.height < 20), *[plain.BACKSPACE] * 5, text, plain.TAB)
        client.press(plain.TAB, plain.ENTER)
        assert client.text().startswith("Zoë")
    assert capsys.readouterr().out == f"sent {name} {town}\n"


def test_positions_and_colours_are_the_authors_where_they_fit(tmp_path):
    page = """bg = rgb(1, 2, 3); fg = rgb(250, 250, 0); fc = fcHelvetica; fs = 12;
        Txt centred { x = (.w - w) / 2; y = 10; fc = fcFixedStandard; fs = 13; str = "abcd"; }
        Txp words { x = 5; y = centred.y + centred.h; w = 60;
            bg = rgb(90, 0, 0); str = "one two three four"; }
        Txt after { x = words.x + words.w; yStr = words.yStr + words.h; str = "end"; }"""
    screen = connect(load(tmp_path, source(page))).screen
    places = [(run.text, run.x, run.y) for run in screen.runs]
    assert places == [("abcd", 113, 10), ("one two", 5, 23), ("three four", 5, 37), ("end", 65, 51)]
    assert (screen.color_at(0, 0), screen.color_at(64, 50)) == (0x010203, 0x5A0000)
    assert (250, 250, 0) in {color for _, color in screen.image().getcolors()}


def test_positions_stay_when_another_font_can_stand_in(tmp_path):
    page = "fc = fcTimes; fs = 14; " + label("a", '"Your whole name"', 50) + box("i", '"Ada"', 90)
    runs = connect(load(tmp_path, source(page)), DEVICES["tft"]).screen.runs
    assert [(run.text, run.x, run.y // 10) for run in runs] == [("Your whole name", 4, 5), ("Ada", 63, 9)]
    [run] = connect(load(tmp_path, source(label("a", '"tiny"', 2))), WATCH).screen.runs
    assert (run.x, run.y) == (4, 2)


def test_where_they_do_not_fit_every_word_is_still_shown(tmp_path):
    page = label("a", '"Left"') + 'Txt b { x = 200; y = 4; str = "right"; }'
    page += 'Txp c { x = 0; y = 30; w = 240; str = "The quick incomprehensible fox"; }'
    client = connect(load(tmp_path, source(page)), WATCH)
    screens = []
    while client.text() not in screens:
        screens.append(client.text())
        client.press("Tab")
    assert "".join(screens).replace(" ", "") == "LeftrightThequickincomprehensiblefox"


@pytest.mark.parametrize(
    ("style", "colors"),
    [("imgTile", "rbrr"), ("imgScale", "rrrb"), ("imgOrig", "rbww")],
)
def test_images_are_tiled_scaled_or_left_alone(tmp_path, style, colors):
    image = Image.new("RGB", (8, 8), "red")
    image.paste("blue", (4, 0, 8, 8))
    image.save(tmp_path / "flag.gif")
    attributes = f'img = "flag.gif"; imgStyle = {style};'
    for page, left in [(attributes, 0), (f"Btn b {{ x = 8; y = 0; w = 240; h = 40; {attributes} }}", 8)]:
        screen = connect(load(tmp_path, source(page))).screen
        names = {0xFF0000: "r", 0x0000FF: "b", 0xFFFFFF: "w"}
        assert "".join(names[screen.color_at(left + x, 3)] for x in (1, 5, 9, 201)) == colors


COUNTER = source(
    """CvmAs { .data Int cursor 0
        .code .fct show (Int n) { load n loadc 0 loadc 100 loadc printIntBg lib return } }
    Btn count { x = 4; y = 4; str = "Count";
        evDwn { Int step  loadc STEP store step  load cursor load step add store cursor  return
            .const STEP 5 }
        evUp { fcall less  .fct less () { load cursor dec store cursor return }  load cursor push fcall show }
    }"""
    + button(
        "Store",
        """fcall _svBufIdx_reset
        loadc _svIdx_n loadc _svBuf load _svBufIdx astore1
        load cursor loadc _svBuf + _svIdxLen load _svBufIdx add storea
        load _svBufIdx loadc _svIdxLen + _cil add store _svBufIdx
        fcall_I _svBuf_svcCmd_write, edit  sendrcvpage _p, 0""",
    ),
    variables="Int n",
    commands="edit: { print(svcVarInt_get(n)) }",
)


@pytest.mark.parametrize("name", ["pda", "desktop", "ussd"])
def test_handlers_have_frames_data_and_names_of_their_own(tmp_path, capsys, name):
    with Device(load(tmp_path, COUNTER), name) as device:
        device.press("Count")
        device.press("Count")
        assert "8" in device.text()
        device.press("Store")
    assert capsys.readouterr().out == "8\n"


def test_space_and_the_mouse_press_a_button_too(tmp_path):
    client = connect(load(tmp_path, COUNTER))
    client.play("<space><Click:10,10><Enter>")
    assert "12" in client.text()


def test_a_link_starts_its_service_afresh(tmp_path):
    client = connect(load(tmp_path, FORM))
    client.play("!<Tab><Tab><Tab><Enter>")
    assert "who!@where" in client.text()
    client.press("Enter")
    assert "Name who\n" in client.text()


@pytest.mark.parametrize("back", ["<Enter>", "<Ctrl+B>"])
def test_a_failing_action_is_a_fault_and_loses_nothing_typed(tmp_path, back):
    server = LocalServer([load(tmp_path, FORM.replace("str = town;", 'str = "";'))])
    client = HeadlessClient(PDA, InProcessLink(server))
    client.open("127.0.0.1", 7)
    client.play(f"{CLEAR}boom<Tab>Bath<Tab><Tab><Enter>")
    assert "Something went wrong" in client.text()
    assert "KeyError" in str(server.faults[0])
    client.play(back)
    assert client.text().startswith("Name boom\nTown Bath")


def test_paging_between_packets_keeps_what_was_typed_and_runs_no_action(tmp_path, capsys):
    names = [f"v{n}" for n in range(8)]
    boxes = "".join(box(f"b{n}", '""', 30 * n, 80, name if n else None) for n, name in enumerate(names))
    text = source(
        label("echo", "v1") + boxes + button("Go", submit("go"), 300),
        variables=" ".join(f"String {name}" for name in names),
        commands=f"go: {{ print(*map(svcVarStr_get, {names})) }}",
        transitions="*, *: { print('transition') }",
    )
    service = load(tmp_path, text)
    assert len(LocalServer.run(service.build(WATCH, "127.0.0.1"))["p"]) > 1
    client = connect(service, WATCH)
    client.play("".join(f"t{n}<Tab>" for n in range(8)) + "<Tab>")
    assert client.text() == "t0"
    client.play("<Shift+Tab><Enter>")
    assert capsys.readouterr().out == "transition\n t1 t2 t3 t4 t5 t6 t7\ntransition\n"


def test_characters_beyond_the_font_survive_editing(tmp_path, capsys):
    client = connect(load(tmp_path, FORM.replace('"who"', '"東京 Ł"').replace('"where"', '"שלום"')))
    client.play("!<Tab><Tab><Tab><Enter>")
    assert capsys.readouterr().out == "sent 東京 Ł! שלום\n"


def test_a_phone_is_told_of_a_handler_that_fails_and_keeps_its_answers(tmp_path):
    page = label("a", '"Name"') + box("i", '""') + button("Spin", "top: loadcr top jmp")
    call = Call(load(tmp_path, source(page + button("Crash", "loadc 1 loadc 0 div", 90))))
    assert call.text.startswith("Name:")
    call.send("Ada")
    for choice, cause in [("1", "does not halt"), ("2", "DivisionByZero")]:
        assert "Name: Ada" in call.send(choice)
        assert cause in str(call.client.faults.pop())


def test_build_names_packets_by_page(tmp_path, tinypane):
    load(tmp_path, FORM)
    assert tinypane("build", tmp_path / "trial.aui", "--device", "pda", "-o", tmp_path / "out")[0] == 0
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == ["done.0.cvmp", "p.0.cvmp"]


def test_a_page_that_flows_keeps_its_images_and_the_colours_of_its_controls(tmp_path):
    Image.new("RGB", (8, 8), (0, 255, 255)).save(tmp_path / "sky.gif")
    Image.new("RGB", (8, 8), (255, 255, 0)).save(tmp_path / "sun.gif")
    page = """img = "sky.gif";
        Ixt a { x = 0; y = 0; w = 900; str = "a"; strLenMax = 9; bg = rgb(0, 0, 255); fg = rgb(255, 0, 255); }
        Btn b { x = 0; y = 30; str = "Stop"; bg = rgb(255, 0, 0); fg = rgb(0, 255, 0); }
        Btn c { x = 0; y = 60; w = 30; h = 20; img = "sun.gif"; imgStyle = imgScale; }"""
    with Device(load(tmp_path, source(page))) as device:
        counts = {color: count for count, color in device.screenshot().convert("RGB").getcolors()}
    assert counts.keys() >= {(0, 255, 255), (0, 0, 255), (255, 0, 255), (255, 0, 0), (0, 255, 0)}
    assert counts[255, 255, 0] == 30 * 20


def test_a_watch_gets_only_the_handlers_of_each_packets_buttons(tmp_path, capsys):
    buttons = [button(f"b{n}", submit(f"c{n}"), y=30 * n) for n in range(80)]
    shared = button("far", "loadcr there jmp") + button("near", f"there: {submit('c7')}", y=3000)
    commands = "".join(f"c{n}: {{ print({n}) }}\n" for n in range(80))
    with Device(load(tmp_path, source(shared + "".join(buttons), commands=commands)), "watch") as device:
        device.press("far")
        device.press("b79")
    assert capsys.readouterr().out.split() == ["7", "79"]


def test_a_page_may_name_a_font_whose_size_its_components_give(tmp_path):
    page = 'fc = fcHelvetica; Txt t { x = 0; y = 0; fs = 12; str = "hello"; }'
    assert connect(load(tmp_path, source(page))).text() == "hello"


def test_the_key_that_leads_to_a_button_does_not_release_it(tmp_path, capsys):
    page = box("name", '""') + button("Go", submit("go"), y=400, event="evUp")
    client = connect(load(tmp_path, source(page, commands="go: { print('went') }")))
    client.play("Ada<Enter>")
    assert capsys.readouterr().out == ""
    client.play("<Enter>")
    assert capsys.readouterr().out == "went\n"


def test_on_one_bit_text_stands_clear_of_a_picture(tmp_path):
    Image.new("RGB", (8, 8), "gray").save(tmp_path / "gray.gif")
    page = 'Txt t { x = 0; y = 0; str = "hello"; }'
    shown = []
    for picture in ("", 'img = "gray.gif";'):
        with Device(load(tmp_path, source(picture + page)), "epaper") as device:
            shown.append(device.screenshot())
    assert shown[0] != shown[1]
    assert shown[0].crop((0, 0, 30, 13)) == shown[1].crop((0, 0, 30, 13))
