"""What can be found wrong with a menu service without running it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from tinypane import menu
from tinypane.languages.menus._folder import Folder, undefined
from tinypane.languages.menus._graph import Flow
from tinypane.languages.menus._overflow import overflow
from tinypane.menu import Instruction
from tinypane.source import Location, Problem, SourceError, suggestion
from tinypane.wire.profile import Phone

MAPPING = ("MAP", "RELOAD")
TESTS = ("CATCH", "CROAK")


class Stop(NamedTuple):
    """One HALT: the code that builds its screen, and the code that takes its reply."""

    before: Sequence[Instruction]
    after: Sequence[Instruction]
    is_final: bool

    @property
    def routes(self) -> dict[str, str]:
        return {line.selector: line.target for line in self.after if line.name == "INCMP"}


def check(folder: Folder, phone: Phone | None) -> list[Problem]:
    checker = _Checker(folder, phone)
    return list(dict.fromkeys(problem for node in folder.nodes for problem in checker.problems(node)))


def _stops(code: Sequence[Instruction]) -> list[Stop]:
    halts = [-1, *(number for number, line in enumerate(code) if line.name == "HALT"), len(code)]
    return [
        Stop(code[start + 1 : halt], code[halt + 1 : end], halt == len(code) - 1)
        for start, halt, end in zip(halts, halts[1:], halts[2:], strict=False)
    ]


def _named(code: Sequence[Instruction], *names: str) -> list[Instruction]:
    return [line for line in code if line.name in names]


class _Checker:
    def __init__(self, folder: Folder, phone: Phone | None) -> None:
        self.folder = folder
        self.nodes = folder.nodes
        self.phone = phone
        self.flow = Flow(folder.code)
        self.languages = [None, *folder.texts.languages]
        self.is_vise = folder.dialect.is_vise
        self.loads: dict[str, dict[str, int]] = defaultdict(dict)  # each symbol's size, by node
        self.users: dict[str, set[str]] = defaultdict(set)  # the nodes that name each symbol
        for node, code in self.nodes.items():
            for line in _named(code, "LOAD", *MAPPING):
                self.users[line.symbol].add(node)
                if line.name == "LOAD":
                    self.loads[line.symbol].setdefault(node, line.size)

    def finding(self, message: str, location: Location | None, hint: str = "") -> Problem:
        """An error in festive. Deployed vise services live with these, so there it is a warning."""
        return Problem(message, location, hint, self.is_vise)

    def file(self, node: str) -> Location:
        return Location(str(self.folder.code.files[node]))

    def problems(self, node: str) -> Iterator[Problem]:
        code = self.nodes[node]
        if node not in self.flow.reachable:
            hint = "Lead to it with INCMP, MOVE or CATCH, or remove it."
            yield Problem(f"node {node!r} is unreachable", self.file(node), hint, is_warning=True)
        yield from menu.repeated_selectors(code, self.folder.dialect)
        yield from self._names(node)
        yield from self._dead_ends(node)
        yield from self._loop(node)
        for language in self.languages:
            try:
                for stop in _stops(code):
                    yield from self._screen(node, stop, language)
            except SourceError as error:
                yield from (self.finding(*problem[:3]) for problem in error.problems)

    def _size(self, symbol: str, node: str) -> int | None:
        """The most that a symbol can take here, 0 if it is a sink, and None if nothing loads it."""
        loads = self.loads.get(symbol, {})
        if node in loads:
            return loads[node]
        return max((size for owner, size in loads.items() if node in self.flow.scope(owner)), default=None)

    def _names(self, node: str) -> Iterator[Problem]:
        for line in self.nodes[node]:
            if line.name == "NOOP":
                yield self.finding("NOOP cannot be run", line.location, "Remove it.")
            if line.target and line.target not in (*menu.RELATIVE_TARGETS, *self.nodes):
                hint = (
                    suggestion(line.target, self.nodes) or f"Add {line.target}{self.folder.dialect.suffix}."
                )
                yield self.finding(f"missing node {line.target!r}", line.location, hint)
            if line.name in MAPPING and self._size(line.symbol, node) is None:
                message = f"orphaned {line.name}: no LOAD of {line.symbol!r} comes before it"
                yield self.finding(message, line.location, "Load it here, or in a node that leads here.")
            if line.name == "LOAD" and not self.folder.defines(line.symbol):
                message, _, hint, _ = undefined(line.symbol).problems[0]
                yield self.finding(message, line.location, hint)
            if line.name == "LOAD" and not self._is_used(line.symbol, node):
                message = f"orphaned LOAD: {line.symbol!r} is never mapped, and no flag is tested after it"
                hint = (
                    f"MAP {line.symbol} and show it: an empty text will do, if it is called for its effect."
                )
                yield self.finding(message, line.location, hint)

    def _is_used(self, symbol: str, owner: str) -> bool:
        if self._uses(owner, symbol):
            return True
        return any(self._uses(node, symbol) for node in self.flow.scope(owner) & self.users[symbol])

    def _uses(self, node: str, symbol: str) -> bool:
        code = self.nodes[node]
        for number, line in enumerate(code):
            if line.symbol != symbol:
                continue
            rest = code[number + 1 :]
            is_farewell = self.is_vise and [each.name for each in rest] == ["HALT"]
            if line.name == "MAP" or _named(rest, *TESTS) or is_farewell:
                return True
            if line.name == "RELOAD" and self._is_shown(symbol, node):
                return True
        return False

    def _is_shown(self, symbol: str, node: str) -> bool:
        source = self.folder.texts.template(node, None)
        return bool(source and f".{symbol}" in source.text)

    def _dead_ends(self, node: str) -> Iterator[Problem]:
        code, stops = self.nodes[node], _stops(self.nodes[node])
        rest = stops[-1].after if stops else code
        tested = {(line.flag, bool(line.mode)) for line in _named(rest, "CATCH")}
        goes_on = _named(rest, "INCMP", "MOVE") or any((flag, not mode) in tested for flag, mode in tested)
        leaves = any(line.target not in ("", node, menu.STAY, menu.NEXT, menu.PREVIOUS) for line in code)
        if not (goes_on or (stops and stops[-1].is_final)):
            place = code[-1].location if code else self.file(node)
            hint = "End it with HALT for a last screen, or lead on with MOVE or INCMP."
            yield self.finding(f"dead end: the code of {node!r} runs out", place, hint)
        elif stops and not stops[-1].is_final and not _named(code, "CROAK") and not leaves:
            message = f"dead end: no reply leaves {node!r}"
            yield Problem(message, code[-1].location, "Offer a way back, or an end.", is_warning=True)
        for stop in stops:
            takes_any = menu.WILDCARD in stop.routes or _named(stop.after, "MOVE", *TESTS)
            for line in _named(stop.before, "MOUT"):
                if line.selector not in stop.routes and not takes_any:
                    message = f"dead end: choosing {line.selector!r} in {node!r} leads nowhere"
                    yield self.finding(message, line.location, "Add an INCMP for it after the HALT.")

    def _loop(self, start: str) -> Iterator[Problem]:
        """A ring of nodes that each move on before anything could stop them."""
        path = [start]
        while len(path) <= menu.MAX_DEPTH:
            code = self.nodes[path[-1]]
            moves = [] if _named(code, "HALT", *TESTS) else _named(code, "MOVE")
            if not moves:
                return
            meanings = {menu.STAY: path[-1], menu.TOP: self.folder.root, menu.UP: path[-2:][0]}
            target = meanings.get(moves[0].target, moves[0].target)
            if moves[0].target == menu.UP and len(path) == 1 and start != self.folder.root:
                return
            if target == start == min(path):
                loop = " -> ".join([*path, start])
                yield Problem(f"the program loops without HALT: {loop}", moves[0].location)
            if target in path or target not in self.nodes:
                return
            path.append(target)

    def _inherited(self, node: str) -> list[Instruction]:
        """In vise, what a node has mapped is still mapped after its CATCH."""
        found: list[Instruction] = []
        for parent in self.flow.parents[node] if self.is_vise else ():
            code = self.nodes[parent]
            if any(line.target == node for line in _named(code, "CATCH")):
                found += _named(list(takewhile(lambda line: line.name != "HALT", code)), *MAPPING)
        return found

    def _screen(self, node: str, stop: Stop, language: str | None) -> Iterator[Problem]:
        template = self.folder.template(node, language)
        if template is None and not (stop.is_final or _named(stop.before, "MOUT") or language):
            hint = f"Put its text in a file named {node}."
            yield Problem(f"node {node!r} shows nothing", self.file(node), hint, is_warning=True)
        shown = [symbol for symbol, _ in template.symbols] if template else []
        for line in _named(stop.before, "MAP"):
            if line.symbol not in shown and self._size(line.symbol, node) is not None:
                fault = (
                    f"the template {template.source.name} does not use" if template else "no template uses"
                )
                hint = f"Put {{{{.{line.symbol}}}}} in {'it' if template else f'a file named {node}'}."
                yield self.finding(f"orphaned MAP: {fault} {line.symbol!r}", line.location, hint)
        mapped = [*_named(stop.before, *MAPPING), *self._inherited(node)]
        sizes = {line.symbol: self._size(line.symbol, node) for line in mapped}
        sinks = [symbol for symbol in dict.fromkeys(shown) if sizes.get(symbol) == 0]
        rivals = _named(stop.before, "MSINK", "MSEP")
        if sinks and (rivals or sinks[1:]):
            other = rivals[0].name if rivals else repr(sinks[1])
            message = f"the sink {sinks[0]!r} cannot share a screen of {node!r} with {other}"
            yield self.finding(message, (rivals or mapped)[0].location, "Give it a size in its LOAD.")
        if template:
            template.fill(dict.fromkeys(sizes, ""))  # raises for a symbol that is not mapped
        if self.phone is None:
            return
        view = menu.View().with_menu(stop.before, stop.routes, self.folder, language)
        plain = menu.View().with_menu(stop.before, stop.routes, self.folder, None)
        if language and (template, view) == (self.folder.template(node, None), plain):
            return
        is_browsed = bool(view.breaks or view.menu_most or _named(stop.before, "MNEXT")) and not self.is_vise
        known = {symbol: size or 0 for symbol, size in sizes.items()}
        if found := overflow(template, known, bool(sinks), view, is_browsed, self.phone):
            message = f"the screen of {node!r} can overflow{f' in {language}' if language else ''}: {found}"
            place = Location(template.source.name) if template else self.file(node)
            hint = (
                "It would be spread over pages. Shorten its text or labels, or lower the sizes in its LOADs."
            )
            # Festive means long menus to be browsed; and go-vise could not show what never fits.
            is_warning = not found.is_certain if self.is_vise else found.is_only_menu
            yield Problem(message, place, hint, is_warning)
