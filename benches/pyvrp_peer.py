"""Solves an instance with PyVRP 0.14. A two-way task is a group of two exclusive clients."""

from typing import Any

import numpy as np
import pyvrp
from instance import Instance
from pyvrp.stop import MaxRuntime


def solve(instance: Instance, seconds: float, seed: int) -> dict[str, Any]:
    """A solution in roundsman's format. Building the matrix is not counted in `seconds`."""
    if instance.sites:
        raise SystemExit("PyVRP is not set up for instances with dumping sites")
    numbers: list[int] = []
    clients: list[pyvrp.Client] = []
    groups: list[pyvrp.ClientGroup] = []
    starts, ends = [instance.depot], [instance.depot]
    for number, task in enumerate(instance.tasks, 1):
        group = None if task.one_way else len(groups)
        if not task.one_way:
            groups.append(pyvrp.ClientGroup([len(clients), len(clients) + 1]))
        for signed in [number] if task.one_way else [number, -number]:
            numbers.append(signed)
            clients.append(
                pyvrp.Client(len(starts), [task.demand], required=task.one_way, group=group)
            )
            starts.append(task.tail if signed > 0 else task.head)
            ends.append(task.head if signed > 0 else task.tail)

    rows = {end: dict(instance.nearest_first(end)) for end in set(ends)}
    by_end = {end: np.array([row[start] for start in starts]) for end, row in rows.items()}
    matrix: Any = np.array([by_end[end] for end in ends])
    np.fill_diagonal(matrix, 0)
    fleet = 2 * sum(task.demand for task in instance.tasks) // instance.capacity + 3
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in starts],
        clients,
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(fleet, [instance.capacity], fixed_cost=instance.dumping_cost)],
        [matrix],
        [np.zeros_like(matrix)],
        groups,
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, display=False).best
    trips = [
        [numbers[stop.idx] for stop in route.schedule() if stop.is_client()]
        for route in best.routes()
    ]
    service = sum(task.cost for task in instance.tasks)
    return {
        "cost": service + best.distance() + instance.dumping_cost * len(trips),
        "vehicles": [{"trips": [{"tasks": tasks}]} for tasks in trips],
    }
