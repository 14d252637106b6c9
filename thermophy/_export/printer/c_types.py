"""The types of C that stages use, and an expression with its type."""

from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Any, NamedTuple, TypeAlias, get_args, get_origin

from thermophy._simd.views import IN_WORKSPACE, Role, role_of


class Scalar(Enum):
    """A number, or lanes of them. Of the first four, each can stand for those before it."""

    BOOL = "int"
    INTEGER = "integer"
    DOUBLE = "double"
    LANES = "lanes"
    MASK = "mask"


BOOL, INTEGER, DOUBLE, LANES, MASK = Scalar
NUMBERS = (BOOL, INTEGER, DOUBLE, LANES)


@dataclass(frozen=True)
class Pointer:
    item: "Scalar | Record"
    constant: bool = False


@dataclass(frozen=True)
class Record:
    """A struct. Variables and arguments point to it."""

    schema: Any
    name: str
    constant: bool


Type: TypeAlias = Scalar | Pointer | Record
VALUES = Pointer(DOUBLE)


class Shape(NamedTuple):
    """What the lanes are, and the word that marks the functions and types for them."""

    across_cells: bool
    word: str

    @property
    def per_cell(self) -> Scalar:
        return LANES if self.across_cells else DOUBLE

    def record(self, schema: Any) -> Record:
        roles = {role_of(annotation) for annotation in schema.__annotations__.values()}
        name = self.word.capitalize() + schema.__name__
        return Record(schema, name, constant=roles.isdisjoint(IN_WORKSPACE))

    def field(self, annotation: Any) -> Type:
        """The type of a field of a record."""
        plain: dict[Any, Type] = {int: INTEGER, bool: BOOL, float: DOUBLE, Any: VALUES}
        by_role: dict[Role | None, Type] = {
            Role.ROW_COUNT: INTEGER,
            Role.INDICES: Pointer(INTEGER, constant=True),
            Role.NUMBERS: Pointer(DOUBLE, constant=True),
            Role.CONSTANTS: Pointer(DOUBLE if self.across_cells else LANES, constant=True),
            Role.ROWS: Pointer(LANES),
            Role.PER_CELL: Pointer(self.per_cell),
            Role.COUNTERS: Pointer(INTEGER),
        }
        if get_origin(annotation) is list:
            return Pointer(self.record(get_args(annotation)[0]), constant=True)
        return plain.get(annotation) or by_role.get(role_of(annotation)) or self.record(annotation)


def spelling(c_type: Type) -> str:
    """What stands before the name in a declaration."""
    if isinstance(c_type, Scalar):
        return f"{c_type.value} "
    item = c_type.item if isinstance(c_type, Pointer) else c_type
    name = item.name if isinstance(item, Record) else item.value
    return f"{'const ' * c_type.constant}{name} *"


def joined(first: Type, second: Type) -> Type | None:
    """The type that can hold both, if there is one."""
    if first in NUMBERS and second in NUMBERS:
        return max(first, second, key=NUMBERS.index)
    return first if first == second else None


class Binding(IntEnum):
    """How tightly an expression holds together."""

    LOOSE = 0  # bits, logic and choices, which always get brackets within another expression
    COMPARISON = 1
    SUM = 2
    PRODUCT = 3
    PREFIX = 4
    ATOM = 5


class Expression(NamedTuple):
    text: str
    type: Type
    binding: Binding = Binding.ATOM
    value: Any = None  # if it is known while printing
    is_pointer: bool = False  # of a record: whether the text points to it

    def within(self, binding: int) -> str:
        """The text, in brackets unless it binds at least this tightly."""
        return self.text if self.binding >= binding else f"({self.text})"

    def converted(self, to: Type) -> "Expression":
        """The same as a value that a variable of type `to` takes."""
        if to == LANES and self.type != LANES:
            return Expression(f"splat({self.text})", LANES)
        if isinstance(to, Record) and not self.is_pointer:
            return Expression(f"&{self.text}", to, Binding.PREFIX, is_pointer=True)
        return self
