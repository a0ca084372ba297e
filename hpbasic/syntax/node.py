"""The base of all tree nodes: plain frozen data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform


# Not `dataclasses`: making a hundred of those takes longer than running Program 1.
@dataclass_transform(frozen_default=True)
class _Record:
    fields: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        own = [name for name, kind in cls.__annotations__.items() if "ClassVar" not in str(kind)]
        cls.fields = cls.__match_args__ = (*cls.fields, *own)  # type: ignore[attr-defined]

    def __init__(self, *values: Any, **named: Any) -> None:
        self.__dict__.update(zip(self.fields, values, strict=False), **named)

    if not TYPE_CHECKING:

        def __setattr__(self, name, value):
            raise AttributeError(f"{type(self).__name__} is frozen")


class Node(_Record):
    """Nodes compare by their fields. `column` is where the node stands in the typed line."""

    column: ClassVar[int | None] = None

    def values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in self.fields)

    def at(self, column: int | None) -> Self:
        self.__dict__["column"] = column
        return self

    def replace(self, **changes: Any) -> Self:
        return type(self)(**{**self.__dict__, **changes})

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in the order typed."""
        waiting: list[Any] = [self]
        while waiting:
            item = waiting.pop()
            if isinstance(item, Node):
                yield item
                waiting.extend(reversed(item.values()))
            elif isinstance(item, tuple):
                waiting.extend(reversed(item))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and (type(self), self.values()) == (
            type(other),
            other.values(),
        )

    def __hash__(self) -> int:
        return hash((type(self), self.values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.values()))})"


class Statement(Node):
    keyword: ClassVar[str]
    help: ClassVar[str]
    keyboard: ClassVar[bool] = True  # may be executed from the keyboard; otherwise error 3
