"""Eight floats that a kernel handles as one value, with the processor's vector instructions.

The compiler makes vector code only for long loops, and may not reorder a sum. Lanes serve short
rows too, and their order of operations is the same on every processor. They have +, −, ×,
`lesser` and `greater`, with one another or with a float.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from nnet_core._util.compiling import first_element

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_TYPE = _LanesType("lanes")


@register_model(_LanesType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = first_element(context, builder, signature.args[0], arguments[0])
    return builder.bitcast(builder.gep(data, [arguments[1]]), _VECTOR.as_pointer())


def _shuffled(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(_INDEX, LANES)(order))


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    return _shuffled(builder, builder.insert_element(_VECTOR(None), value, _INDEX(0)), [0] * LANES)


def _load(_: Any, array: Any, at: Any) -> Any:
    """`array[at : at + 8]` of a contiguous array or a `pointer`. Bounds are not checked."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _TYPE(array, types.int64), build


def _store(_: Any, array: Any, at: Any, lanes: Any) -> Any:
    """Set `array[at : at + 8]` to lanes, or to a float."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(_spread(builder, arguments[2]), address, align=8)
        return context.get_dummy_value()

    return types.none(array, types.int64, lanes), build


def _lane_sum(_: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total = arguments[0]
        for step in (4, 2, 1):
            total = builder.fadd(total, _shuffled(builder, total, [i ^ step for i in range(LANES)]))
        return builder.extract_element(total, _INDEX(0))

    return types.float64(lanes), build


def _spread_float(_: Any, value: Any) -> Any:
    return _TYPE(types.float64), lambda context, builder, _, values: _spread(builder, values[0])


load, store, lane_sum, spread = map(intrinsic, (_load, _store, _lane_sum, _spread_float))


def _define(function: Any, build: Callable[[Any, Any, Any], Any]) -> None:
    operands = [(_TYPE, _TYPE), (_TYPE, types.float64), (types.float64, _TYPE)]
    type_callable(function)(lambda _: lambda a, b: _TYPE if (a, b) in operands else None)
    for pair in operands:
        lower_builtin(function, *pair)(
            lambda context, builder, _, values: build(
                builder, *(_spread(builder, value) for value in values)
            )
        )


def _lesser(_: Any, a: Any, b: Any) -> Any:
    return _TYPE(a, b), _choose("<")


def _greater(_: Any, a: Any, b: Any) -> Any:
    return _TYPE(a, b), _choose(">")


def _choose(comparison: str) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b = (_spread(builder, value) for value in arguments)
        return builder.select(builder.fcmp_ordered(comparison, a, b), a, b)

    return build


lesser, greater = intrinsic(_lesser), intrinsic(_greater)
_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
