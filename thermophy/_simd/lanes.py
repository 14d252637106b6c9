"""Short vectors of float64 as a numba type, with the arithmetic that kernels need.

A `Lanes` value is one LLVM vector. LLVM splits it into as many registers as the processor needs,
so nothing here is particular to one instruction set. Plain numbers mix with it, and the functions
also take plain numbers alone.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.registry import cpu_target
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Lanes: TypeAlias = Any  # in a kernel, a value of `LanesType`, or a float where one cell is at work

DOUBLE, INT32, INT64 = ir.DoubleType(), ir.IntType(32), ir.IntType(64)


def register_width() -> int:
    """The float64 values in one vector register of the processor that numba compiles for."""
    features = cpu_target.target_context.codegen().magic_tuple()[2]
    return 8 if "+avx512f" in features else 4 if "+avx" in features else 2


class LanesType(types.Type):
    """`width` values, which belong to as many cells or else to as many species of one cell."""

    def __init__(self, width: int, across_cells: bool) -> None:
        self.width, self.across_cells = width, across_cells
        self.vector = ir.VectorType(DOUBLE, width)
        super().__init__(f"Lanes({width}, {across_cells})")


class MaskType(types.Type):
    """The result of comparing lanes."""

    def __init__(self, lanes: LanesType) -> None:
        self.lanes = lanes
        self.vector = ir.VectorType(ir.IntType(1), lanes.width)
        super().__init__(f"Mask({lanes})")


@register_model(LanesType)
@register_model(MaskType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, numba_type.vector)


def shuffle(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    """The lanes of two vectors laid end to end, picked in the given order."""
    return builder.shuffle_vector(
        first, second, ir.Constant(ir.VectorType(INT32, len(order)), order)
    )


def splat(builder: Any, value: Any, width: int) -> Any:
    """A vector with `value` in each lane, or `value` itself if it is a vector already."""
    if isinstance(value.type, ir.VectorType):
        return value
    empty = ir.Constant(ir.VectorType(value.type, width), ir.Undefined)
    return shuffle(builder, builder.insert_element(empty, value, INT32(0)), empty, [0] * width)


def _common(*operands: Any) -> Any:
    """The type of lanes among the operands, or float64; None unless all are numbers or lanes."""
    if not all(isinstance(t, LanesType | types.Float | types.Integer) for t in operands):
        return None
    return next((t for t in operands if isinstance(t, LanesType)), types.float64)


def _converted(context: Any, builder: Any, operands: Any, values: Any, to: Any) -> list[Any]:
    values = [
        value if isinstance(t, LanesType) else context.cast(builder, value, t, types.float64)
        for t, value in zip(operands, values, strict=True)
    ]
    return [splat(builder, v, to.width) for v in values] if isinstance(to, LanesType) else values


def _binary(symbol: Any, emit: Callable[..., Any], result: Callable[[Any], Any]) -> None:
    """Teach numba one operator, for lanes on either side or both."""

    @type_callable(symbol)
    def _(context: Any) -> Any:
        def typer(left: Any, right: Any) -> Any:
            lanes = _common(left, right)
            return result(lanes) if isinstance(lanes, LanesType) else None

        return typer

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _common(*signature.args)
        return emit(builder, *_converted(context, builder, signature.args, values, lanes))

    for operands in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(symbol, *operands)(lower)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=["contract"])


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


for _name, _symbols in {
    "fadd": (operator.add, operator.iadd),
    "fsub": (operator.sub, operator.isub),
    "fmul": (operator.mul, operator.imul),
    "fdiv": (operator.truediv,),
}.items():
    for _symbol in _symbols:
        _binary(_symbol, _arithmetic(_name), lambda lanes: lanes)
_binary(operator.lt, _comparison("<"), MaskType)
_binary(operator.gt, _comparison(">"), MaskType)


@intrinsic
def where(typing: Any, mask: Any, if_true: Any, if_false: Any) -> Any:
    """Lane by lane, `if_true` where the mask holds and `if_false` elsewhere."""
    result = mask.lanes if isinstance(mask, MaskType) else _common(if_true, if_false)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        choices = _converted(context, builder, signature.args[1:], values[1:], result)
        return builder.select(values[0], *choices)

    return result(mask, if_true, if_false), emit


def _extreme(sign: str) -> Any:
    @intrinsic
    def extreme(typing: Any, first: Any, second: Any) -> Any:
        result = _common(first, second)

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            a, b = _converted(context, builder, signature.args, values, result)
            return builder.select(builder.fcmp_ordered(sign, b, a), b, a)

        return result(first, second), emit

    return extreme


# A NaN in the first argument passes through these two.
minimum, maximum = _extreme("<"), _extreme(">")


@intrinsic
def any_lane(typing: Any, mask: Any) -> Any:
    """Whether the mask holds in any lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(mask.lanes.width))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(mask), emit


def _over_species(combine: Callable[..., Any]) -> Any:
    @intrinsic
    def reduce(typing: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            vector, width = values[0], lanes.width
            if lanes.across_cells:
                return vector
            while width := width // 2:
                halves = (list(range(start, start + width)) for start in (0, width))
                vector = combine(builder, *(shuffle(builder, vector, vector, h) for h in halves))
            return builder.extract_element(vector, INT32(0))

        return (lanes if lanes.across_cells else types.float64)(lanes), emit

    return reduce


# These finish a sum or a minimum that a loop over species has gathered, giving one value a cell.
# Where the lanes are cells, the loop has done it all.
total = _over_species(lambda builder, a, b: builder.fadd(a, b))
least = _over_species(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))


@intrinsic
def exp(typing: Any, lanes: Any) -> Any:
    """e^x within 1e-13 for |x| < 700, as 2^n e^r with |r| ≤ ln(2)/2 and a Taylor series for e^r."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def number(value: Any) -> Any:
            return splat(builder, value, lanes.width)

        def multiply_add(a: Any, b: Any, c: Any) -> Any:
            return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])

        # Adding 1.5·2⁵² rounds to a whole number, and leaves that number in the lowest bits.
        rounder = number(DOUBLE(1.5 * 2**52))
        rounded = multiply_add(values[0], number(DOUBLE(1 / math.log(2))), rounder)
        r = multiply_add(builder.fsub(rounded, rounder), number(DOUBLE(-math.log(2))), values[0])
        # Even and odd powers apart halve the chain of dependent operations.
        square = builder.fmul(r, r)
        even, odd = (number(DOUBLE(1 / math.factorial(power))) for power in (10, 11))
        for power in range(8, -1, -2):
            even = multiply_add(even, square, number(DOUBLE(1 / math.factorial(power))))
            odd = multiply_add(odd, square, number(DOUBLE(1 / math.factorial(power + 1))))
        series = multiply_add(odd, r, even)
        integers = ir.VectorType(INT64, lanes.width)
        exponent = builder.shl(builder.bitcast(rounded, integers), number(INT64(52)))
        return builder.bitcast(
            builder.add(builder.bitcast(series, integers), exponent), series.type
        )

    return lanes(lanes), emit


@intrinsic
def prefetch(typing: Any, address: Any) -> Any:
    """Ask for the cache line at a byte address. This never faults, whatever the address."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, INT32, INT32, INT32])
        function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        pointer = builder.inttoptr(values[0], cgutils.voidptr_t)
        builder.call(function, [pointer, INT32(0), INT32(2), INT32(1)])  # read, into L2, data
        return context.get_dummy_value()

    return types.void(address), emit
