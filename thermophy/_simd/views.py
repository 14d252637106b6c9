"""Let kernels read a nested NamedTuple that has been flattened into one float64 array.

Passing dozens of arrays to a kernel would cost more than evaluating a cell. So `flatten` packs
them into one, and inside a kernel `view` gives them back by name at no cost. The annotation of
each field says what it is there.

A view has one of two shapes, and the stages of a kernel are written once for both:

    across cells      lanes are cells, and a row of the workspace is one species
    across species    lanes are species of one cell, and a row is as many species as lanes
"""

import operator
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

from thermophy._constants import Floats
from thermophy._simd.lanes import DOUBLE, INT64, LanesType, splat

Indices: TypeAlias = Annotated[Any, "indices"]  # an array, read one integer at a time
Constants: TypeAlias = Annotated[Any, "constants"]  # an array by species, read a row at a time
Rows: TypeAlias = Annotated[Any, "rows"]  # an offset in the workspace, used a row at a time
PerCell: TypeAlias = Annotated[Any, "per cell"]  # the same, with values that all species share
Addresses: TypeAlias = Annotated[Any, "addresses"]  # the same, with integers

_IN_WORKSPACE = ("rows", "per cell", "addresses")
ALIGNMENT = 8  # float64 values in a cache line
_POINTER = DOUBLE.as_pointer()


def aligned_zeros(size: int) -> Floats:
    spare = np.zeros(size + ALIGNMENT)
    start = -spare.ctypes.data // 8 % ALIGNMENT
    return spare[start : start + size]


def flatten(record: tuple[Any, ...] | list[Any]) -> Floats:
    """One slot for each field, then the arrays and records at the offsets that the slots give."""
    header = np.zeros(len(record))
    slots = header.view(np.int64)
    parts, size = [(0, header)], len(header)
    listed = isinstance(record, list)
    annotations = [None] * len(record) if listed else type(record).__annotations__.values()
    for n, (annotation, value) in enumerate(zip(annotations, record, strict=True)):
        role = _role(annotation)
        if annotation is float:
            header[n] = value
        elif annotation is int or role in _IN_WORKSPACE:
            slots[n] = value
        else:
            dtype = np.int64 if role == "indices" else np.float64
            part = np.ravel(np.asarray(value, dtype)).view(float) if role else flatten(value)
            slots[n] = size + -size % ALIGNMENT
            parts.append((slots[n], part))
            size = slots[n] + len(part)
    flat = aligned_zeros(size)
    for start, part in parts:
        flat.view(np.int64)[start : start + len(part)] = part.view(np.int64)
    return flat


def _role(annotation: Any) -> str | None:
    return next(iter(get_args(annotation)[1:]), None)


class _ViewType(types.Type):
    def __init__(self, schema: Any, lanes: LanesType) -> None:
        self.schema, self.lanes = schema, lanes
        super().__init__(f"{schema!r}[{lanes}]")

    def field_type(self, name: str) -> Any:
        annotation = self.schema.__annotations__[name]
        if annotation in (int, float):
            return types.int64 if annotation is int else types.float64
        role = _role(annotation)
        return _FieldType(role, self.lanes) if role else _ViewType(annotation, self.lanes)


class _FieldType(types.Type):
    """A pointer that knows how it is indexed."""

    def __init__(self, role: str, lanes: LanesType) -> None:
        self.role, self.lanes = role, lanes
        whole_rows = {"rows", "per cell" if lanes.across_cells else "constants"}
        self.step = lanes.width if role in whole_rows else 1
        in_lanes = role in whole_rows or role == "constants"
        self.item = (
            lanes
            if in_lanes
            else types.int64
            if role in ("indices", "addresses")
            else types.float64
        )
        super().__init__(f"{role}[{lanes}]")


@register_model(_ViewType)
class _ViewModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, ir.LiteralStructType([_POINTER, _POINTER]))


@register_model(_FieldType)
class _FieldModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _POINTER)


def viewer(schema: type, lanes: LanesType) -> Any:
    """A function for kernels, `view(data, work)`. The workspace needs ALIGNMENT values to spare."""

    @intrinsic
    def view(typing: Any, data: Any, work: Any) -> Any:
        if not all(t.dtype == types.float64 and t.layout == "C" for t in (data, work)):
            return None

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            header, rows = (
                context.make_array(t)(context, builder, value).data
                for t, value in zip(signature.args, values, strict=True)
            )
            spare = builder.and_(
                builder.neg(builder.ptrtoint(rows, INT64)), INT64(8 * ALIGNMENT - 1)
            )
            rows = builder.gep(rows, [builder.lshr(spare, INT64(3))])
            return cgutils.make_anonymous_struct(builder, [header, rows])

        return _ViewType(schema, lanes)(data, work), emit

    return view


def _load(builder: Any, pointer: Any, kind: Any, constant: bool) -> Any:
    value = builder.load(builder.bitcast(pointer, kind.as_pointer()), align=8)
    if constant:  # so that a store to the workspace does not force it to be read again
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@infer_getattr
class _ViewAttributes(AttributeTemplate):
    """The fields of the schema. Any view also has those of its shape, known as it compiles."""

    key = _ViewType

    def generic_resolve(self, view: _ViewType, name: str) -> Any:
        shape = {"width": types.int64, "across_cells": types.boolean, "zero": view.lanes}
        if name in shape or name not in view.schema._fields:
            return shape.get(name)
        return view.field_type(name)


@lower_getattr_generic(_ViewType)
def _get_attribute(context: Any, builder: Any, view: _ViewType, value: Any, name: str) -> Any:
    shape = {
        "width": INT64(view.lanes.width),
        "across_cells": ir.IntType(1)(view.lanes.across_cells),
        "zero": ir.Constant(view.lanes.vector, None),
    }
    if name in shape:
        return shape[name]
    header, work = (builder.extract_value(value, n) for n in (0, 1))
    field = view.field_type(name)
    slot = builder.gep(header, [INT64(view.schema._fields.index(name))])
    content = _load(builder, slot, DOUBLE if field == types.float64 else INT64, True)
    if isinstance(field, _ViewType):
        return cgutils.make_anonymous_struct(builder, [builder.gep(header, [content]), work])
    if isinstance(field, _FieldType):
        return builder.gep(work if field.role in _IN_WORKSPACE else header, [content])
    return content


def _element(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    index = context.cast(builder, values[1], signature.args[1], types.int64)
    return builder.gep(values[0], [builder.mul(index, INT64(signature.args[0].step))])


@type_callable(operator.getitem)
def _type_get_item(context: Any) -> Any:
    def typer(field: Any, index: Any) -> Any:
        if isinstance(field, _ViewType) and get_origin(field.schema) is list:
            return _ViewType(get_args(field.schema)[0], field.lanes)
        return field.item if isinstance(field, _FieldType) else None

    return typer


@lower_builtin(operator.getitem, _ViewType, types.Integer)
def _get_record(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    header, work = (builder.extract_value(values[0], n) for n in (0, 1))
    offset = _load(builder, builder.gep(header, [values[1]]), INT64, True)
    return cgutils.make_anonymous_struct(builder, [builder.gep(header, [offset]), work])


@lower_builtin(operator.getitem, _FieldType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    field, pointer = signature.args[0], _element(context, builder, signature, values)
    constant = field.role in ("indices", "constants")
    if field.role == "constants" and field.step == 1:
        return splat(builder, _load(builder, pointer, DOUBLE, constant), field.lanes.width)
    return _load(builder, pointer, context.get_value_type(field.item), constant)


@type_callable(operator.setitem)
def _type_set_item(context: Any) -> Any:
    return lambda field, index, value: types.none if isinstance(field, _FieldType) else None


@lower_builtin(operator.setitem, _FieldType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    step, value = signature.args[0].step, values[2]
    value = splat(builder, value, step) if step > 1 else value
    assert getattr(value.type, "count", 1) == step, "lanes do not fit where one number belongs"
    pointer = _element(context, builder, signature, values)
    builder.store(value, builder.bitcast(pointer, value.type.as_pointer()), align=8)
    return context.get_dummy_value()


def _reading_as(role: str) -> Any:
    @intrinsic
    def reinterpret(typing: Any, field: Any) -> Any:
        return _FieldType(role, field.lanes)(field), lambda context, builder, _, values: values[0]

    return reinterpret


per_cell = _reading_as("per cell")  # item k is then the k-th value of each cell
single_values = _reading_as("values")  # item n is then the n-th float in memory


@intrinsic
def address_of(typing: Any, field: Any) -> Any:
    """The byte address at which a field starts."""
    return types.int64(field), lambda context, builder, _, values: builder.ptrtoint(
        values[0], INT64
    )
