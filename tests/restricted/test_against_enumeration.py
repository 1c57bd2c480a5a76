"""Every method against all the paths of small random graphs, and against published optima."""

import random
from collections import defaultdict
from fractions import Fraction

import pytest

from pathbook import restricted
from pathbook.restricted import algorithms
from restricted_cases import EPSILONS, PUBLISHED, all_paths, check_route, orlib, random_case

EXACT = {"labels": ("cost", "time"), "dp-time": ("cost",), "dp-cost": ("time",)}
EXACT |= {"expanded-time": ("cost",), "expanded-cost": ("time",)}
SCHEMES = ["rounding", "partitioning", "doubling", "doubling-expanded"]


@pytest.mark.parametrize("method", EXACT)
def test_exact_methods_find_the_optimum(method):
    for seed in range(200):
        *instance, optimum = random_case(seed, fractional=EXACT[method] if seed % 2 else ())
        route = restricted.solve(*instance, method=method)
        check_route(route, *instance)
        assert route.cost == optimum, seed


@pytest.mark.parametrize("method", SCHEMES)
def test_schemes_are_within_their_guarantee(method):
    inexact = 0
    for seed in range(270):
        epsilon = EPSILONS[seed % len(EPSILONS)]
        fractional = ("cost", "time") if seed % 4 == 0 else ()
        *instance, optimum = random_case(seed, method == "partitioning", fractional)
        route = restricted.solve(*instance, method=method, epsilon=epsilon)
        check_route(route, *instance)
        assert optimum <= route.cost <= (1 + epsilon) * optimum, seed
        inexact += route.cost > optimum
    assert inexact, "these instances never put the guarantee to the test"


def test_pareto_front_is_the_undominated_paths():
    for seed in range(150):
        G, source, target, limit, _ = random_case(seed)
        points = {(cost, time) for cost, time, _ in all_paths(G, source, target)}
        front = sorted(
            p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)
        )
        assert [(r.cost, r.time) for r in restricted.pareto_front(G, source, target)] == front
        limited = restricted.pareto_front(G, source, target, limit)
        assert [(r.cost, r.time) for r in limited] == [p for p in front if p[1] <= limit]


def test_both_answers_of_test_are_sound():
    answers = set()
    for seed in range(300):
        *instance, optimum = random_case(seed)
        epsilon = EPSILONS[seed % len(EPSILONS)]
        guess = (optimum or 1) * Fraction(random.Random(seed).randint(3, 14), 10)
        yes = restricted.at_least(*instance, guess, epsilon=epsilon)
        assert optimum >= guess if yes else optimum < guess * (1 + epsilon)
        answers.add((yes, optimum >= guess))
    assert answers == {(True, True), (False, True), (False, False)}


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_optima(name):
    instance = orlib(name)
    route = restricted.solve(*instance)
    check_route(route, *instance)
    assert route.cost == PUBLISHED[name]


def spare_idle_arcs(monkeypatch):
    """Hand `fill` only the arcs that can change its column. They are very few in a large table.

    An arc of size s offers something new only s columns after its tail's entry changed.
    """
    fill, due, leaving, free = algorithms.fill, defaultdict(list), defaultdict(list), []

    def sparing(problem, table, sizes, value):
        if not table:
            due.clear(), leaving.clear(), free.clear()
            for place, (arc, size) in enumerate(sizes.items()):
                (leaving[arc.tail] if size else free).append((place, arc, size))
        level, before = len(table), table[-1] if table else {}
        arcs = [*due.pop(level, ()), *free] if level in due or not table else []
        yield from fill(problem, table, {arc: size for _, arc, size in sorted(arcs)}, value)
        for node, path in table[level].items() if arcs or not level else ():
            for entry in leaving[node] if path is not before.get(node) else ():
                due[level + entry[2]].append(entry)

    monkeypatch.setattr(algorithms, "fill", sparing)


def columns(run):
    """Each entry of each table, where it first appears."""
    found, before = [], {}
    for step in run:
        if isinstance(step, restricted.steps.Level):
            new = (path for node, path in step.column.items() if path is not before.get(node))
            found += [(step.level, path.arcs) for path in new]
            before = step.column
    return found


@pytest.mark.parametrize("method", ["rounding", "doubling"])
@pytest.mark.parametrize("name", PUBLISHED)
def test_schemes_on_published_instances(monkeypatch, name, method):
    instance = orlib(name)
    plain = restricted.trace(*instance, method=method, epsilon=0.25)
    expected = columns(plain) if len(instance[0]) == 100 else None
    spare_idle_arcs(monkeypatch)
    run = restricted.trace(*instance, method=method, epsilon=0.25)
    if expected is not None:
        assert columns(run) == expected != [] and run.result == plain.result
    check_route(run.result, *instance)
    assert run.result.cost <= 1.25 * PUBLISHED[name]
