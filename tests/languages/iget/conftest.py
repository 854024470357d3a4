import pytest

from tinypane.languages import iget
from tinypane.source import SourceError


class Programs:
    """`main` is the constructor of a last agent, and `$` stands for an empty constructor and destructor."""

    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys

    def write(self, text="", main=None, name="main.gdd"):
        if main is not None:
            text += f"\nagent Main create if (true) [ constructor [ {main} ] destructor [] ]"
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text.replace("$", "constructor [] destructor []"), encoding="utf-8")
        return path

    def run(self, text="", main=None):
        """What it prints. `say(x)` prints x and a space."""
        assert iget.run_alone(self.write('void say (string text) [ printstr(text + " "); ] ' + text, main))
        return self.capsys.readouterr().out.strip()

    def problems(self, text="", main=None):
        with pytest.raises(SourceError) as caught:
            iget.run_alone(self.write(text, main))
        return caught.value.problems

    def error(self, text="", main=None):
        [problem] = self.problems(text, main)
        assert problem.location.line, problem
        return problem.message


@pytest.fixture
def programs(tmp_path, capsys):
    return Programs(tmp_path, capsys)
