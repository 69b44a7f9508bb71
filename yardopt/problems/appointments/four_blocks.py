"""One interval of four blocks' queues in vector instructions: numba vectorises no look-up in a table."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from yardopt.problems.appointments.erlang import DROPPED_BITS, PIECE_0

WIDTH = 4

_FLOATS, _INTS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(64), WIDTH)
_LANE = ir.IntType(32)
_IN_PIECE_0 = float(np.int64(PIECE_0 << DROPPED_BITS).view(np.float64))


@intrinsic
def advance_four(
    _: Any,
    cubics: Any,
    row_start: Any,
    coming: Any,
    at_gate: Any,
    in_yard: Any,
    waited: Any,
    first: Any,
    staying: Any,
    kept: Any,
) -> Any:
    """Steps the blocks from `first` on. `staying` is the share of the gate's content that stays there."""
    arrays = cubics, row_start, coming, at_gate, in_yard, waited
    return types.void(*arrays, types.int64, types.float64, types.float64), _emit


def _emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    *arrays, first, staying, kept = arguments
    cubics, row_start, coming, at_gate, in_yard, waited = (
        context.make_array(kind)(context, builder, array).data
        for kind, array in zip(signature.args, arrays, strict=False)
    )
    four, one = _Vectors(builder), _FLOATS(1.0)
    staying, kept = four.repeated(staying), four.repeated(kept)

    bound_for = builder.fadd(four.load(at_gate, first), four.load(coming, first))
    content = four.plus_product(four.load(in_yard, first), bound_for, builder.fsub(one, staying))
    waiting = four.waiting_at(cubics, four.load(row_start, first, _INTS), content)
    left = four.plus_product(builder.fmul(kept, content), builder.fsub(one, kept), waiting)

    four.store(builder.fmul(bound_for, staying), at_gate, first)
    four.store(builder.fadd(four.load(waited, first), waiting), waited, first)
    four.store(left, in_yard, first)
    return context.get_dummy_value()


class _Vectors:
    def __init__(self, builder: Any) -> None:
        self._builder = builder

    def load(self, data: Any, at: Any, kind: Any = _FLOATS) -> Any:
        return self._builder.load(self._pointer(data, at, kind), align=8)

    def store(self, value: Any, data: Any, at: Any) -> None:
        self._builder.store(value, self._pointer(data, at, _FLOATS), align=8)

    def repeated(self, value: Any) -> Any:
        first = self._builder.insert_element(_FLOATS(None), value, _LANE(0))
        return self._shuffled(first, first, [0] * WIDTH)

    def plus_product(self, base: Any, left: Any, right: Any) -> Any:
        fused = ["contract"]
        return self._builder.fadd(base, self._builder.fmul(left, right, flags=fused), flags=fused)

    def waiting_at(self, cubics: Any, row_start: Any, content: Any) -> Any:
        """As `erlang.waiting_at`."""
        builder, least = self._builder, _FLOATS(_IN_PIECE_0)
        raised = builder.select(builder.fcmp_ordered(">", content, least), content, least)
        piece = builder.sub(builder.lshr(builder.bitcast(raised, _INTS), _INTS(DROPPED_BITS)), _INTS(PIECE_0))
        at = builder.add(row_start, builder.mul(piece, _INTS(4)))
        rows = [self.load(cubics, builder.extract_element(at, _LANE(lane))) for lane in range(WIDTH)]
        a, b, c, d = self._transposed(rows)
        low, high = self.plus_product(a, b, content), self.plus_product(c, d, content)
        return self.plus_product(low, builder.fmul(content, content), high)

    def _transposed(self, rows: list[Any]) -> list[Any]:
        columns = []
        for half in ([0, 1, 4, 5], [2, 3, 6, 7]):
            even, odd = (self._shuffled(rows[first], rows[first + 2], half) for first in (0, 1))
            columns += [self._shuffled(even, odd, lanes) for lanes in ([0, 4, 2, 6], [1, 5, 3, 7])]
        return columns

    def _shuffled(self, left: Any, right: Any, lanes: list[int]) -> Any:
        return self._builder.shuffle_vector(left, right, ir.VectorType(_LANE, WIDTH)(lanes))

    def _pointer(self, data: Any, at: Any, kind: Any) -> Any:
        return self._builder.bitcast(self._builder.gep(data, [at]), kind.as_pointer())
