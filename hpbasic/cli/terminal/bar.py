"""The bottom bar: the machine's display, its settings and its state."""

from __future__ import annotations

from prompt_toolkit.formatted_text import StyleAndTextTuples

from hpbasic.cli.streams import harmless
from hpbasic.devices.display import WIDTH
from hpbasic.session.session import Session
from hpbasic.session.words.inquiries import defined_keys

KEY_WIDTH = 14


def bar(session: Session, columns: int) -> StyleAndTextTuples:
    """A second row appears when there is more to tell."""
    machine, layout = session.machine, session.machine.layout
    number_format = layout.mode + ("" if layout.mode == "STANDARD" else f" {layout.decimals}")
    settings = "  ".join((machine.arithmetic.name, number_format, machine.settings.angle_unit))
    rows: StyleAndTextTuples = [
        ("class:display", f"[{harmless(session.shown):{WIDTH}}]"),
        ("", f" {settings}  "),
        ("bold", _state(session)),
    ]
    if more := _more(session, columns):
        rows.append(("", f"\n{more}"))
    return rows


def _state(session: Session) -> str:
    machine = session.machine
    if machine.request:
        return f"INPUT in {machine.request.line}"
    if session.keys.auto_step:
        return "AUTO"
    if machine.state.in_run and (line := machine.executor.next_line):
        return f"halted at {line.number}"
    return "ready, unsaved" if session.guard.unsaved else "ready"


def _more(session: Session, columns: int) -> str:
    machine = session.machine
    marked = machine.debugger.has_breakpoint
    stops = [str(line.number) for line in machine.program.lines if marked(line)]
    modes = {
        f"INPUT {','.join(machine.request.wanted) if machine.request else ''}": machine.request,
        f"f{session.keys.open_key} is open until END": session.keys.open_key is not None,
        f"STOP {','.join(stops)}": stops,
        "TRACE": machine.debugger.trace,
        "REPLIES": session.replies.standing or session.replies.repeats,
        "PRT ALL": machine.carriage.copy,
    }
    parts = [name for name, is_on in modes.items() if is_on]
    keys = defined_keys(machine)
    told = [f"f{key}:{first.strip('*')[:KEY_WIDTH].strip()}" for key, (first, _) in keys.items()]
    if len("  ".join(parts + told)) > columns:
        told = [" ".join(f"f{key}" for key in keys)]
    return harmless("  ".join(parts + told))
