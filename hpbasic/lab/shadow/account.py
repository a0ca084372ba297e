"""Running a program with shadows until they are settled, and the plain data that results."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from hpbasic.errors import HpBasicError
from hpbasic.interrupts import TimedOut
from hpbasic.lab.bounds.attempt import Attempt, digits_to_show, settle
from hpbasic.lab.bounds.ball import ONE, ROUGHLY, Basis, weakest
from hpbasic.lab.bounds.truth import UNKNOWN, Truth, confirmed, why_unknown
from hpbasic.lab.digits import correct_digits
from hpbasic.lab.report.marks import wrong_span
from hpbasic.lab.runs.batch import ALLOWANCE, PATIENCE, Progress
from hpbasic.lab.runs.experiment import Experiment, Station
from hpbasic.lab.runs.outcomes import first_difference
from hpbasic.lab.runs.reference import Reference, ending, ends_in_sight, run_reference
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.lab.runs.trial import Key, Number, Trial, number_of, paired
from hpbasic.lab.shadow.assignments import Assignment
from hpbasic.lab.shadow.blame import Blame, blame_for
from hpbasic.lab.shadow.branches import Fork
from hpbasic.lab.shadow.inversions import Inversion
from hpbasic.lab.shadow.losses import LineLoss, Rounding, losses_of, roundings_of
from hpbasic.lab.shadow.values import Source
from hpbasic.lab.shadow.verdict import verdict
from hpbasic.lab.shadow.witness import Sighting, Witness
from hpbasic.numerics.registry import format_of, make_arithmetic
from hpbasic.runtime.machine import Machine

_PATH, _INVERSIONS = "path", "inversions"


class Account(NamedTuple):
    """All that `explain` has found out. It refers to no machine, so it is small and pickles.

    `path` is the basis on which exact arithmetic is known to follow the machine as far as the
    first fork, and `undecided` the line at which that knowledge ends. `true_path` holds the
    indexes of the printed numbers after a fork whose true values come from exact arithmetic's own
    path. `other_blames` are those of the forks, the watched variables and the error.
    """

    paper: list[str]
    error: HpBasicError | None
    printed: list[Sighting]
    displayed: list[Sighting]
    assignments: list[Assignment]
    losses: list[LineLoss]
    roundings: dict[Source, Rounding]
    inversions: list[Inversion]
    inversions_unlisted: int
    forks: list[tuple[Fork, int, int]]  # with how often the line forked, and how often it ran
    other_blames: list[Blame]
    path: Basis
    undecided: int | None
    rounding_error: bool | None
    diagnosis: str
    why_unknown: str
    true_path: frozenset[int] = frozenset()
    true_run: str = ""  # what exact arithmetic does after the fork, in words that follow "it"


class _Try(NamedTuple):
    """One attempt. A claim is any true value that the report will show, under a key of its own.

    `raw` has the claims as the attempt judged them, and `claims` as the one before confirms them.
    """

    witness: Witness
    machine: Machine
    raw: dict[Hashable, Truth]
    claims: dict[Hashable, Truth]

    @property
    def basis(self) -> Basis:
        return weakest(*{truth.basis for truth in self.claims.values()})

    @property
    def is_final(self) -> bool:
        return isinstance(self.machine.error, TimedOut)


def take_account(
    experiment: Experiment, name: str, station: Station, watched: Sequence[str], progress: Progress
) -> Account:
    """The first run is at `station`, and any others are unseen. `progress` counts lines."""
    job, shown = experiment.job, digits_to_show(format_of(name).digits)
    first: list[_Try] = []
    done = 0

    def pulse(lines: int) -> None:
        progress(done + lines, done + max(first[0].witness.length, lines) if first else 0)

    def run(attempt: Attempt, earlier: _Try | None) -> _Try | None:
        nonlocal done
        place = experiment.station() if earlier else station
        printer, program = place.devices.printer, job.listing.program
        witness = Witness(make_arithmetic(name), attempt, printer, program, watched, pulse)
        attempt.limit_time(job.options.timeout)
        machine = place.run(job, witness.arithmetic, witness)
        done += witness.length
        if earlier and isinstance(machine.error, TimedOut):
            return None
        raw, before = _claims(witness, machine), earlier.raw if earlier and attempt.agrees else {}
        claims = {key: confirmed(truth, before.get(key), shown) for key, truth in raw.items()}
        found = _Try(witness, machine, raw, claims)
        if not earlier:
            first.append(found)
        return found

    settled = settle(shown, run)
    error = first[0].machine.error
    why = why_unknown(settled.attempt, timed_out=settled.timed_out)
    if isinstance(error, TimedOut):
        why = "the run timed out, so it was not repeated with more digits"
    account = _account(settled.finding, error, why)
    if settled.finding.witness.forks:
        return _on_true_path(account, experiment, settled.finding.witness, shown, pulse)
    return account


def _claims(witness: Witness, machine: Machine) -> dict[Hashable, Truth]:
    claims: dict[Hashable, Truth] = {at: each.truth for at, each in enumerate(witness.printed)}
    for each in witness.displayed():
        claims[each.entry.line, each.entry.caption] = each.truth
    for given in witness.assignments:
        claims[given.variable, given.count_so_far] = witness.truth(given.value, None, given.path)
    for line, operands in witness.fork_operands.items():
        claims |= {("fork", line, at): witness.truth(x) for at, x in enumerate(operands)}
    if machine.error and witness.failure:
        operands = witness.failure.operands
        claims |= {("failure", at): witness.truth(x) for at, x in enumerate(operands)}
    # The path is the same in two attempts if its first fork is.
    fork = next(iter(witness.forks.values()), None)
    place = ROUGHLY.create_decimal(f"{fork.execution}.{fork.line:04}" if fork else 0)
    claims[_PATH] = Truth(place, "", witness.path)
    claims[_INVERSIONS] = UNKNOWN if witness.inversions.unknown else Truth(ONE, "", "proved")
    return claims


def _account(found: _Try, error: HpBasicError | None, why: str) -> Account:
    witness, claims = found.witness, found.claims
    ledger, number_format, path = witness.ledger, witness.arithmetic.format, claims[_PATH].basis
    unknown = {key for key, truth in claims.items() if truth.basis == "unknown"}
    assignments, other_blames = [], [fork.blame for fork in witness.forks.values()]
    last_given = {}
    for given in witness.assignments:
        truth, value = claims[given[:2]], witness.arithmetic.to_exact(given.value)
        digits = correct_digits(value, truth.value, ledger.most)
        known = None if truth.basis == "unknown" else digits
        assignments.append(Assignment(*given[:3], value, truth.value, known, truth.basis))
        last_given[given.variable] = given.value
    other_blames += [blame_for(value, ledger) for value in last_given.values()]
    forks = []
    for line, fork in witness.forks.items():
        if unknown & {("fork", line, 0), ("fork", line, 1)}:
            fork = fork._replace(grounds="")
        forks.append((fork, witness.fork_counts[line], ledger.executions[line]))
    rounding_error, diagnosis = None, ""
    if error and error.number and ledger.executions:
        if path == "unknown" or unknown & {("failure", 0), ("failure", 1)}:
            diagnosis = f"It is not known whether rounding is the cause: {why}."
        else:
            rounding_error, diagnosis = verdict(error, witness, found.machine)
            operands = witness.failure.operands if witness.failure else ()
            other_blames += [blame_for(x, ledger) for x in operands]
    undecided = witness.undecided or (witness.line if witness.path == "unknown" else None)
    return Account(
        witness.paper,
        error,
        [_with_truth(each, claims[at]) for at, each in enumerate(witness.printed)],
        [
            _with_truth(each, claims[each.entry.line, each.entry.caption])
            for each in witness.displayed()
        ],
        assignments,
        [*losses_of(ledger, number_format)],
        roundings_of(ledger, number_format),
        witness.inversions.listed,
        witness.inversions.counts.total() - len(witness.inversions.listed),
        forks if path != "unknown" else [],
        other_blames,
        path,
        undecided.number if undecided else None,
        rounding_error,
        diagnosis,
        why,
    )


def _with_truth(sighting: Sighting, truth: Truth) -> Sighting:
    if truth.basis == "unknown":
        return sighting._replace(truth=UNKNOWN, span=None, blame=Blame())
    return sighting


def _on_true_path(
    account: Account,
    experiment: Experiment,
    witness: Witness,
    shown: int,
    pulse: Callable[[int], object],
) -> Account:
    """After a fork the shadows follow the machine, so only the exact run knows the true printout.

    A number keeps its shadow if exact arithmetic never gets to print it.
    """
    printed, digits = list(account.printed), witness.arithmetic.digits
    later = [at for at, each in enumerate(printed) if each.after_fork]
    if was_cut_short(account.error) or not account.forks:
        for at in later:
            printed[at] = _with_truth(printed[at], UNKNOWN)
        return account._replace(printed=printed)
    most_lines = PATIENCE * witness.length + ALLOWANCE
    reference = run_reference(experiment, shown, witness.length, most_lines, pulse)
    if not ends_in_sight(reference):
        return account._replace(true_run="goes on for much longer, perhaps for ever")
    numbers: dict[Key, Number] = {
        each.entry[:2]: number_of(each.entry, each.value) for each in printed
    }
    trial = Trial("", digits, account.paper, numbers, account.error, witness.trail)
    keys, fork, true_path = [*paired(trial, reference.trial).numbers], account.forks[0][0], set()
    for at in later:
        sighting, true = printed[at], reference.trial.numbers.get(keys[at])
        if true is None and reference.path != "unknown":
            continue
        if true is None or true.value is None:
            printed[at] = _with_truth(sighting, UNKNOWN)
            continue
        text = true.text.rjust(true.columns[1] - true.columns[0])
        truth, blame = Truth(true.value, text, true.basis), sighting.blame
        right = correct_digits(sighting.value, true.value, float(digits))
        if right < sighting.digits - 0.3 or sighting.truth.value is None:
            line = fork.line
            blame = fork.blame._replace(magnified_in=line, lost_in=line, spread=None)
        span = wrong_span(sighting.entry.text, truth.text, true.value)
        printed[at] = sighting._replace(digits=right, truth=truth, span=span, blame=blame)
        true_path.add(at)
    why = reference.why or account.why_unknown
    account = account._replace(printed=printed, true_path=frozenset(true_path), why_unknown=why)
    return account._replace(true_run=_in_words(trial, reference))


def _in_words(trial: Trial, reference: Reference) -> str:
    exact = reference.trial
    if reference.basis == "unknown":
        return ""
    if exact.error and ending(exact) != ending(trial):
        return f"stops with {exact.error.headline}"
    rows = first_difference(trial, exact)
    if rows is None:
        return "gives the same printout" if ending(exact) == ending(trial) else "meets no error"
    one, other = (f'"{" ".join(row.split())}"' if row else "nothing" for row in rows)
    return f"prints {other} where this run prints {one}"
