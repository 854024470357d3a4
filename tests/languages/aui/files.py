"""Writes small AUI files."""

from tinypane.languages import load_service

TEXT = 'Txt t { x = 0; y = 0; str = "hello"; }'


def source(page=TEXT, *, variables="", pages="", commands="", transitions="*, *: { }", shared=None):
    text = (
        f"7, trial\n%%\n{variables}\n%%\np {{ {page} }}\n{pages}\n%% Python\n{commands}\n%%\n{transitions}\n"
    )
    return text if shared is None else f"{text}%%\n{shared}"


def load(folder, text):
    (folder / "trial.aui").write_text(text, encoding="utf-8")
    return load_service(folder / "trial.aui")


def button(name, handler, y=60, event="evDwn"):
    return f'Btn {name} {{ x = 4; y = {y}; str = "{name}"; {event} {{ {handler} }} }}'


def submit(command, page="_pageNo"):
    return f"fcall _svBuf_write fcall_I _svBuf_svcCmd_write, {command} sendrcvpage {page}, 0"


def box(name, text, y=4, length=20, variable=None):
    binding = f"svIdx = {variable};" if variable else ""
    return f"Ixt {name} {{ x = 60; y = {y}; w = 150; str = {text}; strLenMax = {length}; {binding} }}"


def label(name, text, y=4):
    return f"Txt {name} {{ x = 4; y = {y}; str = {text}; }}"


FORM = source(
    label("a", '"Name"', 7)
    + box("nameBox", "name", 4, 80, "name")
    + label("b", '"Town"', 33)
    + box("townBox", "town", 30, 80, "town")
    + button(
        "Undo", "fcall _svBufIdx_reset fcall_I _svBuf_svcCmd_write, undo sendrcvpage_a _pageNo, _subpageNo"
    )
    + button("Send", submit("send", "_done"), y=90),
    variables='String name = "who" String town = "where" Int count',
    pages="done { "
    + label("a", 'name + "@" + town')
    + 'Hlk again { x = 4; y = 30; str = "Again"; hostAdr = "127.0.0.1"; serviceNo = 7; } }',
    commands="""undo: { svcVar_reset() }
send: {
    svcVar_save()
    if svcVarStr_get("name") == "boom":
        svcVarStr_set("town", "ruins")
        raise KeyError("lost")
    print("sent", svcVarStr_get(name), svcVarStr_get(town))
}""",
)
