"""The server's log: a message and named facts, as a line of text or of JSON."""

from __future__ import annotations

import json
import logging
from datetime import UTC, datetime

from tinypane.source import printable

MAX_FACT_LENGTH = 1000

logger = logging.getLogger("tinypane")


class _Entry:
    """A record's message, which reads well under the formatter of a site that mounts the server too."""

    def __init__(self, message: str, facts: dict[str, object]) -> None:
        self.message = message[:MAX_FACT_LENGTH]
        self.facts = {
            name: value if isinstance(value, int | float) else str(value)[:MAX_FACT_LENGTH]
            for name, value in facts.items()
            if value is not None and value != ""
        }

    def __str__(self) -> str:
        facts = (f"{name}={_quoted(str(value))}" for name, value in self.facts.items())
        return printable(" ".join([self.message, *facts]))


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False) if any(char in text for char in ' "=') else text


def log(level: str, message: str, **facts: object) -> None:
    number = logging.getLevelNamesMapping()[level.upper()]
    if logger.isEnabledFor(number):
        logger.log(number, _Entry(message, facts))


def _time(record: logging.LogRecord) -> str:
    return datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")[:-6] + "Z"


class _TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        lines = [f"{_time(record)} {record.levelname.lower()}: {record.getMessage()}"]
        if record.exc_info:
            lines += [f"    {line}" for line in self.formatException(record.exc_info).splitlines()]
        return "\n".join(map(printable, lines))


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = record.msg if isinstance(record.msg, _Entry) else _Entry(record.getMessage(), {})
        line = {"time": _time(record), "level": record.levelname.lower(), "message": entry.message}
        trace = {"traceback": self.formatException(record.exc_info)} if record.exc_info else {}
        return json.dumps(line | entry.facts | trace | {"process": record.process})


def configure_log(form: str, level: str) -> None:
    """Send the whole process's log to standard error: the apps' and the libraries' too."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter() if form == "json" else _TextFormatter())
    logging.basicConfig(handlers=[handler], level=level.upper(), force=True)
    logging.getLogger("uvicorn").setLevel(logging.ERROR)  # it tells of every connection and bad request
