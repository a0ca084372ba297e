"""The base of all tree nodes: plain frozen data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform

from hpbasic.syntax.tree.notation import spell


# Not `dataclasses`: making a hundred of those takes longer than running Program 1.
@dataclass_transform(frozen_default=True)
class _Record:
    fields: ClassVar[tuple[str, ...]] = ()
    notes: ClassVar[tuple[str, ...]] = ("column",)  # May be given too, but are never compared.
    _known: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        own = [name for name, kind in cls.__annotations__.items() if "ClassVar" not in str(kind)]
        cls.fields = (*cls.fields, *own)
        type.__setattr__(cls, "__match_args__", cls.fields)
        cls._known = frozenset((*cls.fields, *cls.notes))

    def __init__(self, *values: Any, **named: Any) -> None:
        self.__dict__.update(zip(self.fields, values, strict=False), **named)
        if named or len(values) != len(self.fields):
            self._check_given(len(values), named)

    def _check_given(self, count: int, named: dict[str, Any]) -> None:
        kind = type(self).__name__
        if count > len(self.fields):
            raise TypeError(f"{kind} has {len(self.fields)} fields, but {count} were given")
        for name in named:
            if name not in self._known:
                raise TypeError(f"{kind} has no field {name!r}")
            if name in self.fields[:count]:
                raise TypeError(f"{kind} was given its field {name!r} twice")
        for name in self.fields[count:]:
            if not hasattr(self, name):
                raise TypeError(f"{kind} needs its field {name!r}")

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self  # It never changes, so copies of a machine can share it.

    if not TYPE_CHECKING:

        def __setattr__(self, name, value):
            raise AttributeError(f"{type(self).__name__} is frozen")


class Node(_Record):
    """Nodes compare by their fields. `column` is where the node stands in the typed line."""

    column: ClassVar[int | None] = None
    phrase: ClassVar[str] = ""  # the name under which other rules refer to `rule`
    rule: ClassVar[str] = ""  # see `notation`

    @classmethod
    def build(cls, **fields: Any) -> Node:
        """The node for what `rule` has read."""
        return cls(**fields)

    def parts(self) -> Iterable[Any]:
        """The listed form: literals, integers and nodes. By default, what `rule` would read."""
        given = {
            name: value
            for name, value in zip(self.fields, self.values(), strict=True)
            if value not in (None, (), getattr(type(self), name, None))
        }
        return spell(self.rule, given)

    def values(self) -> tuple[Any, ...]:
        """The values of the fields, in order."""
        return tuple([getattr(self, name) for name in self.fields])

    def at(self, column: int | None) -> Self:
        """Note where a node that has just been made stands in the typed line."""
        self.__dict__["column"] = column
        return self

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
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


class Reference(Node):
    """A mention of a variable, an element, a string or an array."""

    name: str


class Statement(Node):
    """A statement's class declares its grammar, its listed form and its entry in HELP."""

    phrase = "statement"
    rom_name: ClassVar[str] = ""  # Set only for a ROM that is not always plugged in.
    keyword: ClassVar[str]
    form: ClassVar[str]  # for people: "FOR v=start TO limit [STEP step]"
    help: ClassVar[str]
    keyboard: ClassVar[bool] = True  # may be executed from the keyboard; otherwise error 3
    assigns: ClassVar[tuple[str, ...]] = ()  # the fields whose variables get a new value
    updates: ClassVar[tuple[str, ...]] = ()  # the fields whose variables are read, then set

    def sets(self) -> list[Reference]:
        """The variables that get a new value."""
        return self._named_by(self.assigns + self.updates)

    def reads(self) -> list[Reference]:
        """The variables that are read, in the order typed. Subscripts count as read."""
        only_set = {id(node) for node in self._named_by(self.assigns)}
        mentions = (node for node in self.walk() if isinstance(node, Reference))
        return [node for node in mentions if id(node) not in only_set]

    def _named_by(self, fields: tuple[str, ...]) -> list[Reference]:
        values = [getattr(self, name) for name in fields]
        return [
            node
            for value in values
            for node in (value if isinstance(value, tuple) else (value,))
            if isinstance(node, Reference)
        ]
