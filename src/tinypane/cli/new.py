from __future__ import annotations

import argparse
import re
from pathlib import Path

from tinypane.source import Location, SourceError

EXAMPLE = "tinypane new greenhouse"
STARTER = Path(__file__).with_name("starter")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", type=Path, metavar="NAME", help="the folder to make")


def run(arguments: argparse.Namespace) -> int:
    import json
    import shlex

    folder: Path = arguments.name
    title = re.sub(r"[-_]+", " ", folder.resolve().name).strip()
    title = json.dumps(title[:1].upper() + title[1:], ensure_ascii=False)
    files = {folder / template.stem: template for template in sorted(STARTER.glob("*.txt"))}
    for file in files:
        if file.exists():
            raise SourceError("this file is already there", Location(str(file)), "Choose another name.")
    folder.mkdir(parents=True, exist_ok=True)
    for file, template in files.items():
        file.write_text(template.read_text(encoding="utf-8").replace("TITLE", title), encoding="utf-8")
        print(f"wrote {file}")
    print(f"\nNext:\n  cd {shlex.quote(str(folder))}\n  tinypane studio app.py\n  python -m pytest")
    return 0
