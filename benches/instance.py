"""Reads an arc routing instance and recomputes a solution, sharing no code with the solver."""

import heapq
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class InvalidSolution(Exception):
    """The solution breaks a rule of its instance."""


@dataclass(frozen=True)
class Task:
    tail: int
    head: int
    cost: int
    demand: int
    one_way: bool


class Instance:
    def __init__(self, path: Path) -> None:
        self.tasks: list[Task] = []
        self.arcs: dict[int, list[tuple[int, int]]] = defaultdict(list)
        header: dict[str, list[int]] = {}
        section = ""
        for line in path.read_text(encoding="latin1").splitlines():
            key, _, value = line.strip().partition(":")
            if key.startswith("("):
                self._add_link(_integers(line), section)
            elif "LIST" in key:
                section = key.strip()
            else:
                header[key.strip()] = _integers(value)
        self.capacity = (header.get("CAPACITY") or header["CAPACIDAD"])[0]
        self.depot = (header.get("DEPOT") or header["DEPOSITO"])[0]
        self.dumping_cost = header.get("DUMPING_COST", [0])[0]
        self.sites = header.get("DUMPING_SITES", [])
        self.longest_day = header.get("MAX_TRIP", [0])[0]

    def _add_link(self, figures: list[int], section: str) -> None:
        tail, head, *rest = figures
        one_way = section.endswith("ARCS")
        travel = rest[1] if len(rest) == 3 else rest[0]
        self.arcs[tail].append((head, travel))
        if not one_way:
            self.arcs[head].append((tail, travel))
        if "NOREQ" not in section:
            self.tasks.append(Task(tail, head, rest[0], rest[-1], one_way))

    def nearest_first(self, start: int) -> Iterator[tuple[int, int]]:
        """Each node that can be reached, with its distance."""
        queue, settled = [(0, start)], set()
        while queue:
            distance, node = heapq.heappop(queue)
            if node not in settled:
                settled.add(node)
                yield node, distance
                for head, cost in self.arcs[node]:
                    heapq.heappush(queue, (distance + cost, head))

    def distance(self, start: int, end: int) -> int:
        for node, distance in self.nearest_first(start):
            if node == end:
                return distance
        raise InvalidSolution(f"no path from {start} to {end}")

    def verified_cost(self, solution: dict[str, Any]) -> int:
        days = [vehicle["trips"] for vehicle in solution["vehicles"]]
        served = sorted(abs(task) for day in days for trip in day for task in trip["tasks"])
        if served != list(range(1, len(self.tasks) + 1)):
            raise InvalidSolution("not every task is served exactly once")
        cost = sum(self._day_cost(day) for day in days)
        if cost != solution["cost"]:
            raise InvalidSolution(f"it costs {cost}, not {solution['cost']}")
        return cost

    def _day_cost(self, trips: list[dict[str, Any]]) -> int:
        cost, at = 0, self.depot
        for trip in trips:
            if sum(self.tasks[abs(task) - 1].demand for task in trip["tasks"]) > self.capacity:
                raise InvalidSolution("a trip is overloaded")
            for number in trip["tasks"]:
                task = self.tasks[abs(number) - 1]
                if number < 0 and task.one_way:
                    raise InvalidSolution(f"task {-number} is served the wrong way")
                start, end = (task.tail, task.head) if number > 0 else (task.head, task.tail)
                cost, at = cost + self.distance(at, start) + task.cost, end
            site = trip.get("unload_at", self.depot)
            if site not in (self.sites or [self.depot]):
                raise InvalidSolution(f"{site} is no dumping site")
            cost, at = cost + self.distance(at, site) + self.dumping_cost, site
        cost += self.distance(at, self.depot)
        if 0 < self.longest_day < cost:
            raise InvalidSolution("a day is too long")
        return cost


def _integers(text: str) -> list[int]:
    return [int(word) for word in re.findall(r"-?\d+", text)]
