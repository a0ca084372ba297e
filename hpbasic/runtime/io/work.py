"""Telling an observer how much work a step has done, so that the hardware's time can be found."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from hpbasic.runtime.io.observer import Observer

T = TypeVar("T")


def counting(
    observer: Observer | None, kind: str, work: Callable[..., T], amount: Callable[..., int]
) -> Callable[..., T]:
    """`work`, made to report its `amount`, which is given its result and then its arguments."""
    if observer is None:
        return work

    def observed(*arguments: Any) -> T:
        result = work(*arguments)
        observer.work_done(kind, amount(result, *arguments))
        return result

    return observed
