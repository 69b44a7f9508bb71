"""The native CP-SAT model. formulations/relay.md describes it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise, permutations, product
from typing import Any

from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.models.facts import Facts, Parts, least_parts, most_times
from yardopt.problems.relay.models.symmetry import Symmetry
from yardopt.solvers.cp_hinted import HintedModel
from yardopt.solvers.cp_method import Brief


class IntervalModel(HintedModel):
    """Holds the plans in standard form that cost no more than the known one."""

    def __init__(self, incumbent: Incumbent, brief: Brief) -> None:
        yard, ticks = incumbent.yard, incumbent.ticks
        self.facts = facts = Facts(yard)
        self.symmetry = Symmetry(facts, yard.spread_cost > 0)
        self.known = known = self.symmetry.standard(brief.known)
        self.prices = prices = Parts(yard.makespan_cost, yard.waiting_cost, yard.spread_cost)
        parts, least = facts.parts(known.block, known.bay, known.time), least_parts(yard)
        self.ceiling = int(parts.cost(prices))
        super().__init__(replace(brief, known=replace(brief.known, cost=self.ceiling)))
        self.end, wait = most_times(prices, least, self.ceiling, math.ceil(ticks.latest_end / ticks.tick))
        self.latest = facts.latest_starts(self.end, wait)
        self.start = [self.integer(facts.earliest[m], self.latest[m], known.time[m]) for m in facts.moves]
        self.makespan = self.integer(int(least.makespan), self.end, int(parts.makespan))
        self.on: dict[tuple[int, int], Any] = {}
        self.bay = [self._add_bay(i) for i in facts.inbound]
        spread = self._add_slots(int(least.spread), int(parts.spread))
        self._add_ends()
        self._add_inbound_orders()
        self._add_cranes()
        self._add_zones()
        waiting = sum(self.start[i] - facts.ready[i] for i in facts.inbound)
        self.model.add(
            self.cost == prices.makespan * self.makespan + prices.waiting * waiting + prices.spread * spread
        )

    @property
    def row_weight(self) -> int:
        count = len(self.facts.inbound)
        priced = self.prices.makespan + count * self.prices.waiting + self.prices.spread
        return int(2 * self.ceiling + priced + 4 * self.end)

    def offer(self, incumbent: Incumbent, values: Sequence[int]) -> None:
        blocks = [block for (_, block), on in self.on.items() if values[on.index]]
        incumbent.offer(
            blocks, [values[bay.index] for bay in self.bay], [values[s.index] for s in self.start]
        )

    def _add_bay(self, i: int) -> Any:
        useful = [bay for bays in self.symmetry.useful_bays for bay in bays]
        return self.integer(min(useful), max(useful), self.known.bay[i])

    def _add_slots(self, least_spread: int, known_spread: int) -> Any:
        """Returns the spread."""
        facts, model, known = self.facts, self.model, self.known
        slots = [(b, k) for b in facts.blocks for k in self.symmetry.useful_bays[b]]
        arrivals: dict[tuple[int, int], list[Any]] = {slot: [] for slot in slots}
        for i in facts.inbound:
            self.checkpoint()
            chosen = {slot: self.boolean(slot == (known.block[i], known.bay[i])) for slot in slots}
            model.add_exactly_one(chosen.values())
            for b in facts.blocks:
                self.on[i, b] = self.boolean(known.block[i] == b)
                model.add_exactly_one(~self.on[i, b], *(chosen[b, k] for k in self.symmetry.useful_bays[b]))
            model.add_exactly_one(self.on[i, b] for b in facts.blocks)
            for (b, k), literal in chosen.items():
                model.add(self.bay[i] == k).only_enforce_if(literal)
                arrivals[b, k].append(literal)
        spread = self.integer(least_spread, len(facts.blocks) * facts.yard.capacity, known_spread)
        stocks = enumerate(facts.stock(known.block, known.bay))
        model.add(spread == sum(self._add_stock(b, arrivals, stock) for b, stock in stocks))
        for blocks in self.symmetry.like_blocks:
            for (turn, i), (lower, b) in product(enumerate(facts.by_arrival), pairwise(blocks)):
                self.checkpoint()
                model.add_bool_or(~self.on[i, b], *(self.on[j, lower] for j in facts.by_arrival[:turn]))
        return spread

    def _add_stock(self, block: int, arrivals: dict[tuple[int, int], list[Any]], known: list[int]) -> Any:
        """Returns the block's spread."""
        facts, model, inventory = self.facts, self.model, self.facts.inventory[block]
        self.checkpoint()
        fullest = self.integer(max(inventory), facts.yard.capacity, max(known))
        emptiest = self.integer(min(inventory), facts.highest_floor(block), min(known))
        for bay, stock in zip(facts.bays, inventory, strict=True):
            final = stock + sum(arrivals.get((block, bay), ()))
            model.add(fullest >= final)
            model.add(emptiest <= final)
        # Redundant: the emptiest bays rise together, so each level takes so many containers.
        received = sum(self.on[i, block] for i in facts.inbound)
        for level in range(min(inventory) + 1, facts.highest_floor(block) + 1):
            self.checkpoint()
            reached = self.boolean(min(known) >= level)
            model.add(emptiest >= level).only_enforce_if(reached)
            model.add(emptiest < level).only_enforce_if(~reached)
            model.add(received >= sum(max(0, level - stock) for stock in inventory)).only_enforce_if(reached)
        return fullest - emptiest

    def _add_ends(self) -> None:
        facts = self.facts
        for move in facts.moves:
            further = self._beyond_bay_1(move) if move in facts.inbound else 0
            self.model.add(self.makespan >= self.start[move] + facts.after[move] + further)

    def _beyond_bay_1(self, i: int) -> Any:
        return 2 * self.facts.yard.half_bay * (self.bay[i] - 1)

    def _add_inbound_orders(self) -> None:
        facts, model, start = self.facts, self.model, self.start
        for i, j in pairwise(facts.by_arrival):
            model.add(start[i] <= start[j])
        for i, j in combinations(facts.by_arrival, 2):
            self.checkpoint()
            if self.latest[i] + facts.round_trip(i, facts.bays[-1]) > facts.earliest[j]:
                is_back = start[j] >= start[i] + facts.round_trip(i) + 2 * self._beyond_bay_1(i)
                for b in facts.blocks:
                    model.add(is_back).only_enforce_if(self.on[i, b], self.on[j, b])
        # Redundant: of one more trucks than there are blocks, two share a crane.
        for i, j in zip(facts.by_arrival, facts.by_arrival[len(facts.blocks) :], strict=False):
            model.add(start[j] >= start[i] + facts.round_trip(i))
        for i, drop in product(facts.inbound, facts.drops):
            self._order_inbound_and_drop(i, drop)

    def _order_inbound_and_drop(self, i: int, drop: int) -> None:
        facts, model, start, known = self.facts, self.model, self.start, self.known
        self.checkpoint()
        if self._apart(i, facts.lead(i, drop, facts.bays[-1]), drop) or self._apart(
            drop, facts.lead(drop, i), i
        ):
            return
        shared, earlier = known.block[i] == facts.block[drop], known.time[i] <= known.time[drop]
        before, behind = self.boolean(shared and earlier), self.boolean(shared and not earlier)
        model.add_exactly_one(before, behind, ~self.on[i, facts.block[drop]])
        model.add(start[i] >= start[drop] + facts.lead(drop, i)).only_enforce_if(behind)
        # The first holds for a bay short of the drop's own, and the second for a bay beyond it.
        model.add(start[drop] >= start[i] + facts.lead(i, drop)).only_enforce_if(before)
        back = facts.round_trip(i) + 2 * self._beyond_bay_1(i) - facts.shift(drop)
        model.add(start[drop] >= start[i] + back).only_enforce_if(before)

    def _add_cranes(self) -> None:
        facts, model, start = self.facts, self.model, self.start
        for moves in self.symmetry.like_moves:
            for first, second in pairwise(moves):
                model.add(start[second] >= start[first] + facts.lead(first, second))
        # Round trips state a crane's rule in full, but where it drives seawards empty: see `Facts.shift`.
        for moves in facts.seaside:
            for i, j in permutations(moves, 2):
                if facts.origin[j] > facts.destination[i]:
                    self._either_order(i, facts.lead(i, j), j, facts.lead(j, i))
        for b in facts.blocks:
            self.checkpoint()
            inbound = [
                model.new_optional_fixed_size_interval_var(start[i], facts.round_trip(i), self.on[i, b], "")
                for i in facts.inbound
            ]
            self.limit([*inbound, *map(self._round_trip, facts.landside[b])], 1)
            self.limit(list(map(self._round_trip, facts.seaside[b])), 1)

    def _round_trip(self, move: int) -> Any:
        begin = self.start[move] + self.facts.shift(move)
        return self.model.new_fixed_size_interval_var(begin, self.facts.round_trip(move), "")

    def _add_zones(self) -> None:
        facts = self.facts
        for drop, pick in facts.pick_of.items():
            self.model.add(self.start[pick] >= self.start[drop] + facts.zone_lead(drop, pick))
        for drop, pick in facts.zone_pairs():
            self._either_order(drop, facts.zone_lead(drop, pick), pick, facts.zone_lead(pick, drop))

    def _either_order(self, i: int, lead: int, j: int, reverse_lead: int) -> None:
        self.checkpoint()
        if self._apart(i, lead, j) or self._apart(j, reverse_lead, i):
            return
        in_order = self.boolean(self.known.time[j] >= self.known.time[i] + lead)
        self.model.add(self.start[j] >= self.start[i] + lead).only_enforce_if(in_order)
        self.model.add(self.start[i] >= self.start[j] + reverse_lead).only_enforce_if(~in_order)

    def _apart(self, first: int, lead: int, second: int) -> bool:
        return self.latest[first] + lead <= self.facts.earliest[second]
