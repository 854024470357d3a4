import pytest

from tests.languages.menus.calls import Call
from tinypane.languages import load_service
from tinypane.languages.menus import assemble_file, disassemble_file
from tinypane.source import SourceError

SHOP = {
    "pp.csv": "note,ignored\nflag,known,8,has given a name\nflag,bad_name,9\n",
    "root.vis": "CATCH main known 1; MOUT quit 0; HALT; LOAD name 20; RELOAD name; CATCH . bad_name 1; "
    "INCMP quit 0; INCMP * main",
    "root": "Your name?",
    "main.vis": "LOAD greeting 0; MAP greeting; MOUT language 1; MOUT quit 9; HALT; "
    "INCMP set_swa 1; INCMP quit 9; INCMP . *",
    "main": "{{.greeting}}\n",
    "main_swa": "Karibu, {{.greeting}}",
    "set_swa.vis": "LOAD set_language 3; MOVE _",
    "quit.vis": "LOAD quit 0; HALT",
    "quit_menu": "Quit",
    "quit_menu_swa": "Ondoka",
    "symbols.py": """
        from tinypane.menu import Result

        def name(call):
            if len(call.input) < 2:
                return Result(set=["bad_name"])
            call.data["name"] = call.input
            return Result("", set=["known"], clear=["bad_name"])

        async def greeting(call):
            return call.data.get("name", call.phone)

        def set_language(call):
            return Result(call.node.removeprefix("set_")[:2], set=[7])

        def quit(symbol, input):
            return f"{symbol} {input}"
    """,
}


def walk(call):
    assert call.text == "Your name?\n0:Quit"
    assert call.send("x") == "Your name?\n0:Quit"
    assert call.send("{{.a}} *#") == "{{.a}} *#\n\n1:language\n9:Quit"
    assert call.send("7") == "{{.a}} *#\n\n1:language\n9:Quit"
    assert call.send("1") == "Karibu, {{.a}} *#\n1:language\n9:Ondoka"
    assert (call.send("9"), call.ends) == ("quit 9", True)
    assert call.again() == "Karibu, +254711000111\n1:language\n9:Ondoka"
    assert not call.faults


def test_a_folder_of_sources(dial):
    walk(dial(SHOP))


def test_a_folder_of_bytecode(folder):
    path = folder(SHOP)
    for source in path.glob("*.vis"):
        source.with_suffix(".bin").write_bytes(assemble_file(source)[0])
        source.unlink()
    walk(Call(load_service(path)))
    assert disassemble_file(path / "root.bin").startswith("CATCH main 8 1\nMOUT quit 0\n")
    assert disassemble_file(path / "root.bin", flags=path / "pp.csv").startswith("CATCH main known 1\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(dial, encoding):
    def saved(name, text):
        text = text.replace(",", ";") if name == "pp.csv" else text.replace("; ", "\n")
        return text.replace("\n", "\r\n").encode(encoding)

    walk(dial({name: text if name.endswith(".py") else saved(name, text) for name, text in SHOP.items()}))


def test_the_dialect_of_bytecode_is_guessed(folder):
    path = folder({"a.fst": 'DOWN one 1 "Go on"'})
    (path / "b.bin").write_bytes(assemble_file(path / "a.fst")[0])
    assert disassemble_file(path / "b.bin") == 'MOUT 1 "Go on"\nHALT\nINCMP 1 one\n'


def test_lines_left_over_after_a_match_run_in_the_new_frame(dial):
    call = dial(
        {
            "root.vis": "HALT; INCMP one 1; LOAD where 9; INCMP two 1; INCMP two *",
            "one.vis": "MAP where; HALT; INCMP _ 0",
            "one": "in {{.where}}",
            "symbols.py": "def where(call): return call.node",
        }
    )
    assert call.send("1") == "in one"


def test_catch_keeps_the_menu_and_mappings_so_far(dial):
    call = dial(
        {
            "root.vis": "LOAD name 9; MAP name; MOUT old 1; MOUT kept 2; CATCH one 8 0; HALT",
            "one.vis": "MOUT new 1; HALT; INCMP _ 1",
            "one": "{{.name -}} \n {{/* unseen */}}!",
            "name.txt": "Ada",
        }
    )
    assert call.text == "Ada!\n1:new\n2:kept"


def test_load_is_skipped_when_live_and_a_useless_reload_keeps_the_old_value(dial):
    call = dial(
        {
            "root.vis": "LOAD echo 3; MAP echo; HALT; RELOAD echo; INCMP . *",
            "root": "={{.echo}}",
            "symbols.py": "def echo(call): return call.input",
        }
    )
    assert [call.send(reply) for reply in ["abc", "", "abcd"]] == ["=abc"] * 3
    assert "warning: 'echo' returned 4 bytes, above its size of 3; the old value stays" in call.faults


def test_msink_pages_the_menu_under_its_template(dial):
    entries = "; ".join(f"MOUT item{number} {number}" for number in range(1, 9))
    code = f"{entries}; MNEXT next 11; MPREV prev 22; MSINK; HALT; INCMP > 11; INCMP < 22"
    call = dial({"root.vis": code, "root": "Pick", "symbols.py": 'SEPARATOR = ": "'}, limit=50)
    assert call.pages("11") == [
        "Pick\n1: item1\n2: item2\n3: item3\n4: item4\n11: next",
        "Pick\n5: item5\n6: item6\n7: item7\n8: item8\n22: prev",
    ]


CATCHING = {
    "root.vis": "MOUT pay 1; HALT; INCMP pay 1",
    "root": "Top",
    "pay.vis": "LOAD pay 0; HALT",
    "symbols.py": """
        class Refused(Exception):
            status = 42
        def pay(): raise Refused("no funds")
    """,
}


def test_without_a_catch_node(dial):
    call = dial(CATCHING)
    assert call.send("7") == call.send("x" * 300) == "Invalid choice.\nTop\n1:pay"
    assert call.send("1").startswith("Sorry")
    assert "symbols.py:4: error: Refused: no funds" in call.faults


def test_the_catch_node_takes_unmatched_input_and_failures(dial):
    call = dial({**CATCHING, "_catch.vis": "UP 0 back", "_catch": "Oops"})
    assert call.send("{{.x}}") == "invalid input: '{{.x}}'\nOops\n0:back"
    assert call.send("5") == "Invalid choice.\nOops\n0:back"
    assert call.send("0") == "Top\n1:pay"
    assert call.send("y" * 200) == "invalid input\nOops\n0:back"
    assert call.send("0", "1") == "error pay:42\nOops\n0:back"
    assert "no funds" in call.faults


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("LOAD word 0; HALT", "Bye now"),
        ("LOAD stop 0; MOUT never 1; HALT; INCMP _ 1", "Bye stopped"),
        ("LOAD word 0; CROAK 8 0; HALT; INCMP _ 1", "Bye "),
        ("LOAD word 0", "Bye "),
    ],
)
def test_ways_to_end_and_none_blocks_the_next_call(dial, code, shown):
    symbols = 'def word(): return "now"\ndef stop(): return "stopped", ["TERMINATE"]'
    call = dial(
        {
            "root.vis": "HALT; INCMP bye *",
            "root": "Top",
            "bye.vis": code,
            "bye": "Bye ",
            "symbols.py": symbols,
        }
    )
    assert (call.send("1"), call.ends) == (shown, True)
    assert (call.again(), call.ends) == ("Top", False)


def test_the_first_function_may_turn_a_caller_away(dial):
    call = dial(
        {"root.vis": "HALT; MOVE _", "root": "Top", "symbols.py": 'def _first(): return "Closed", [6]'}
    )
    assert (call.text, call.ends) == ("Closed", True)


def test_gettext_catalogues_and_the_default_language(dial):
    call = dial(
        {
            "root.vis": "UP 1 stay",
            "locale/eng/x-vise.po": 'msgid "root"\nmsgstr "Good day"',
            "locale/eng/x-vise_menu.po": 'msgid "stay"\nmsgstr "Stay"',
            "locale/nor/default.po": """
                msgid "Good day"
                msgstr "God dag"

                msgid "Invalid choice."
                msgstr "Prøv igjen."
            """,
            "symbols.py": 'LANGUAGE = "no"',
        }
    )
    assert call.send("2") == "Prøv igjen.\nGod dag\n1:Stay"


def test_a_call_starts_again_if_its_code_was_edited(folder):
    call = Call(load_service(folder(CATCHING)))
    call.client.service = load_service(folder({"root.vis": "MOUT pay 2; HALT; INCMP pay 2; INCMP pay 1"}))
    assert call.send("1") == "Top\n2:pay"


def test_typed_replies_are_masked_in_faults(dial):
    symbols = """
        def keep(call): call.data["pin"] = call.input
        def pay(call): raise ValueError(f"pin {call.data['pin']} or {int(call.data['pin'])} is wrong")
    """
    call = dial(
        {"root.vis": "HALT; LOAD keep 0; DOWN pay 1 pay", "pay.vis": "LOAD pay 0", "symbols.py": symbols}
    )
    call.send("0731", "1")
    assert "ValueError: pin **** or **** is wrong" in call.faults


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"one.vis": "HALT"}, "there is no node 'root'"),
        ({"root.vis": "HALT", "pp.csv": "flag,low,7"}, "pp.csv:1: error: flag 7 belongs to the machine"),
        ({"root.vis": "HALT", "pp.csv": "\nflag,name"}, "pp.csv:2: error: a flag needs a name and a number"),
        ({"root.vis": "CATCH _ paid 1"}, "root.vis:1:9: error: unknown flag 'paid'"),
        ({"root.vis": "HALT", "symbols.py": "def (:"}, "symbols.py:1:5: error"),
        ({"root.vis": "HALT", "symbols.py": "x = 1\n1 / 0"}, "symbols.py:2: error: ZeroDivisionError"),
        ({"root.vis": "HALT", "symbols.py": "RESUME = 'yes'"}, "RESUME must be of type float"),
        ({"root.vis": "HALT", "swa/default.po": "nonsense here"}, "no gettext catalogue"),
        ({"root.bin": b"\0"}, "is cut off"),
    ],
)
def test_a_faulty_folder_is_refused(folder, files, said):
    with pytest.raises(SourceError) as caught:
        load_service(folder(files))
    assert said in str(caught.value)
