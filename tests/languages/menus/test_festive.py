import pytest

from tests.languages.menus.calls import Call
from tinypane.languages import load_service
from tinypane.menu import FESTIVE, Instruction, encode

COUNTER = """
    def count(call):
        call.data["count"] = call.data.get("count", 0) + 1
        return call.data["count"]

    def rows():
        return [f"row {number}" for number in range(60)]
"""
TEN_ENTRIES = "; ".join(f'MOUT {number} "Entry {number}"' for number in range(10, 20))


def test_moving_down_up_and_to_the_top(dial):
    call = dial(
        {
            "root.fst": 'DOWN one 1 "First"; DOWN bye 9 "Leave"',
            "root": "\n Welcome \n",
            "one.fst": 'DOWN two 1 "Deeper"; UP 0 "Up"',
            "one": "One",
            "two.fst": "HALT; INCMP 0 _; INCMP * ^",
            "two": "Two",
            "bye.fst": "HALT",
            "bye": "Bye",
        }
    )
    assert call.text == "Welcome\n1:First\n9:Leave"
    assert call.send("1", "1", "0") == "One\n1:Deeper\n0:Up"
    assert call.send("1", "anything").startswith("Welcome")
    assert (call.send("9"), call.ends) == ("Bye", True)


def test_a_frame_keeps_its_symbols_for_those_below_and_frees_them_when_left(dial):
    call = dial(
        {
            "root.fst": "HALT; INCMP 1 one",
            "one.fst": "LOAD count 3; MAP count; HALT; INCMP 1 two; INCMP 0 _",
            "one": "one {{.count}}",
            "two.fst": "MAP count; RELOAD count; HALT; INCMP 0 _",
            "two": "two {{ .count }}",
            "symbols.py": COUNTER,
        }
    )
    assert [call.send(reply) for reply in "110"] == ["one 1", "two 2", "one 2"]
    assert (
        call.send("0", "1") == "one 4"
    )  # festive's LOAD calls the function even when it keeps the old value


def test_signals_and_their_modes(dial):
    call = dial(
        {
            "root.fst": "HALT; LOAD test 0; CATCH yes 8 0; CATCH no 8 1",
            "yes.fst": "HALT; CROAK 8 0",
            "yes": "Set",
            "no.fst": "HALT",
            "no": "Clear",
            "root": "Top",
            "symbols.py": 'def test(call): return "", [3, 8] if call.input == "y" else []',
        }
    )
    assert (call.send("y"), call.ends) == (
        "Set",
        False,
    )  # flag 3 would end the call, but is not the function's
    assert call.send("restart") == "Top"
    assert call.send("n") == "Clear"


def test_a_result_above_its_size_is_an_error(dial):
    call = dial({"root.fst": "LOAD name 3; MAP name; HALT", "root": "{{.name}}", "name.txt": "Zoë\n"})
    assert call.ends
    assert call.text.startswith("Sorry")
    assert "root.fst:1:1: error: 'name' returned 4 bytes, above its size of 3" in call.faults


@pytest.mark.parametrize(
    ("code", "more", "back", "lines"),
    [
        ("HALT; INCMP 1 _", "98", "0", ["98 More", "0 Back"]),
        ('NEXT 8 "On"; PREVIOUS 7 "Off"', "8", "7", ["8:On", "7:Off"]),
        ('MNEXT 8 "On"; MPREV 7 "Off"; HALT; INCMP 1 _', "8", "7", ["8:On", "7:Off"]),
        ("HALT; INCMP 5 >; INCMP 4 <", "5", "4", ["5 More", "4 Back"]),
        ("HALT; INCMP 0 _; INCMP 98 _", "99", "00", ["99 More", "00 Back"]),
    ],
)
def test_paging_a_sink_forward_and_back(dial, code, more, back, lines):
    call = dial(
        {"root.fst": f"LOAD rows 0; MAP rows; {code}", "root": "List\n{{.rows}}", "symbols.py": COUNTER}
    )
    pages = call.pages(more)
    assert pages[1].split("\n")[-2:] == lines
    assert all(page.startswith("List\n") for page in pages)
    assert [line for page in pages for line in page.split("\n") if "row" in line] == [
        f"row {n}" for n in range(60)
    ]
    assert [call.send(back) for _ in pages[1:]] == pages[-2::-1]


def test_paging_past_either_end_is_an_invalid_choice(dial):
    files = {"root": "{{.rows}}", "symbols.py": COUNTER}
    call = dial({"root.fst": 'LOAD rows 0; MAP rows; NEXT 8 "On"; PREVIOUS 7 "Off"', **files})
    assert call.send("7").startswith("Invalid choice.\nrow 0\n")
    call.pages("8")
    assert call.send("8").startswith(("Invalid", "?"))
    assert "row 59" in call.text


@pytest.mark.parametrize(("length", "notice"), [(139, "Invalid choice."), (146, "Invalid."), (153, "?")])
def test_an_invalid_choice_shows_the_whole_screen_again(dial, length, notice):
    call = dial({"root.fst": 'UP 1 "Up"', "root": "x" * length})
    before = call.text
    assert call.send("2") == f"{notice}\n{before}"


def test_a_long_last_screen_ends_the_call_on_its_last_page(dial):
    call = dial({"root.fst": "HALT", "root": "word " * 50})
    first, last = call.pages()
    assert first.endswith("\n98 More")
    assert call.ends
    assert (first + last).count("word") == 50
    assert "Back" not in last


def test_msep_starts_a_page_without_the_template(dial):
    code = 'MOUT 1 "A"; MSEP; MOUT 2 "B"; MSEP 9 "Rest"; MOUT 3 "C"; HALT; INCMP 3 bye'
    call = dial({"root.fst": code, "root": "Title", "bye.fst": "HALT", "bye": "Bye"})
    assert call.text == "Title\n1:A\n98 More"
    assert call.send("98") == "2:B\n9:Rest\n0 Back"
    assert call.send("9") == "3:C\n0 Back"
    assert call.send("3") == "Bye"


def test_msize_limits_the_menu_with_its_browse_lines(dial):
    pages = dial({"root.fst": f"MSIZE 45 0; {TEN_ENTRIES}; HALT; INCMP * .", "root": "Title"}).pages()
    assert pages[0] == "Title\n10:Entry 10\n11:Entry 11\n12:Entry 12\n98 More"
    assert all(len(page) <= 45 for page in pages[1:])
    assert "".join(pages).count("Entry") == 10


def test_msize_reserves_its_least_size_from_the_sink(dial):
    code = 'MSIZE 0 100; LOAD rows 0; MAP rows; UP 1 "Up"'
    pages = dial({"root.fst": code, "root": "{{.rows}}", "symbols.py": COUNTER}).pages()
    assert {len(page.partition("\n1:Up")[0]) in range(54, 61) for page in pages[:-1]} == {True}


def test_a_repeated_mout_overwrites_the_earlier_one(folder):
    entries = [Instruction("MOUT", selector=key, label=text) for key, text in ["1a", "2b", "1c"]]
    code = encode([*entries, Instruction("HALT"), Instruction("MOVE", "_")], FESTIVE)
    assert Call(load_service(folder({"root.bin": code}), dialect="festive")).text == "1:c\n2:b"


def test_languages_by_prefix(dial):
    call = dial(
        {
            "root.fst": 'MOUT 1 "Change"; HALT; LOAD speak 0; MOVE _',
            "root": "Hello",
            "sw:root": "Habari\n",
            "swa:Change_menu": "Badilisha\n",
            "symbols.py": """
                from tinypane.menu import Result
                def speak(call): return Result(language=call.input)
            """,
        }
    )
    assert call.send("sw") == "Habari\n1:Badilisha"
    assert call.send("fr") == "Hello\n1:Change"


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (
            {"root.fst": "MOVE ping", "ping.fst": "MOVE pong", "pong.fst": "MOVE ping"},
            "loops without HALT: p",
        ),
        ({"root.fst": "MOVE root"}, "loops without HALT: root -> root"),
        ({"root.fst": "MOVE .; MOVE ."}, "loops without HALT: root -> root"),
        ({"root.fst": "CROAK 8 1"}, "loops without HALT: root -> root"),
        ({"root.fst": "NOOP"}, "NOOP cannot be run"),
        ({"root.fst": "MOVE nowhere"}, "root.fst:1:1: error: there is no node 'nowhere'"),
        ({"root.fst": "MAP name"}, "'name' is not loaded"),
        ({"root.fst": "LOAD name 0"}, "the symbol 'name' has no function"),
        ({"root.fst": "HALT", "root": "Hi\n {{.name}}"}, "root:2:2: error: 'name' is not mapped"),
        ({"root.fst": "HALT", "root": "{{if .name}}"}, "only placeholders"),
    ],
)
def test_a_faulty_program_is_stopped_and_named(dial, files, said):
    call = dial(files)
    assert (call.text, call.ends) == ("Sorry, something went wrong. Please try again later.", True)
    assert said in call.faults
