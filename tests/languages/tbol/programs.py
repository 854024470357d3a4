"""Writing small programs to files, and running them alone."""

from tinypane.languages.tbol._alone import run_lone_program
from tinypane.source import SourceError

DATA = "DATA pair = a, b; lists = list(4), other(4);"


def program(body, name="TRIAL", more=""):
    """Its statements are on line 3."""
    return f"PROGRAM {name}; {DATA}\nPROC main =\n{body}\nEND_PROC;\n{more}"


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def run_text(folder, text, /, **options):
    """The partition variables that are not empty, by number."""
    write(folder, {"trial.src": text})
    lines = (line[1:].split("=", 1) for line in run_lone_program(folder / "trial.src", options))
    return {int(number): value for number, value in lines}


def run(folder, body, /, more="", **options):
    return [*run_text(folder, program(body, more=more), **options).values()]


def problems(folder, text, /, **options):
    """The line and message of each."""
    try:
        run_text(folder, text, **options)
    except SourceError as error:
        return [(problem.location.line, problem.message) for problem in error.problems]
    return []
