"""Awkward networks, rounding and bad input."""

import copy
import inspect
import math
import os
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction as F

import networkx as nx
import numpy as np
import pytest

from pathbook import InputError, TooLarge, Unbounded, generating
from pathbook.examples.generating import from_arcs, power_grid, random_network, small

METHODS = ["policy", "label-correcting", "parametric", "bisection", "newton", "lp"]
every_method = pytest.mark.parametrize("method", METHODS)


def potential(method, *arcs):
    return generating.solve(from_arcs(*arcs), method=method).potential


@every_method
@pytest.mark.parametrize("r", [3, 11, 49, math.pi])  # 11 × 0.09090909090909091 is above 1
def test_a_float_and_its_reciprocal_make_a_gain_of_1(r, method):
    for cost in 0, 1:
        assert set(potential(method, (0, 1, cost, r), (1, 0, 0, 1 / r)).values()) == {math.inf}
    for price in 5, -5:
        fed = potential(method, (2, 2, price, 2), (2, 0, 0, 1), (0, 1, 0, r), (1, 0, 0, 1 / r))
        assert fed == pytest.approx({2: price, 0: price, 1: price / r})
    with pytest.raises(Unbounded, match="has gain 1"):
        potential(method, (2, 2, 1, 2), (0, 1, -1, r), (1, 0, 0, 1 / r))


@every_method
def test_float_costs_that_cancel_earn_nothing(method):
    up, down = (0, 1, 0.3, 1.0), (1, 2, -(0.1 + 0.2), 1.0)  # together −4e-17
    drained = potential(method, up, down, (2, 0, 0, 2.0), (0, 0, 0, 0.5))
    level = potential(method, (3, 3, 0, 2.0), (3, 0, 0, 1.0), up, down, (2, 0, 0, 1.0))
    assert (drained[0], level[0], level[1]) == pytest.approx((0, 0, 0.3))


@every_method
def test_gains_barely_above_1(method):
    assert potential(method, (0, 0, 1, 1 + F(1, 10**30))) == {0: 10**30}
    assert potential(method, (0, 0, 1, 1.000000001)) == {0: 1e9}


@every_method
def test_exact_data_give_exact_answers_where_floats_cannot(method):
    assert potential(method, (0, 0, 10**20 + 1, 2), (0, 0, 10**20, 2)) == {0: 10**20}
    assert potential(method, (0, 0, 10**400, 2), (0, 1, 0, F(1, 10**400)))[1] == 10**800
    with pytest.raises(InputError, match="too large for a float"):
        potential(method, (0, 0, 1e300, 2), (0, 1, 0, 1e-300))


@every_method
def test_other_kinds_of_number(method):
    assert potential(method, (0, 0, np.int64(3), Decimal("1.1"))) == {0: 30}
    assert potential(method, (0, 0, 3, np.float32(1.1))) == pytest.approx({0: 30}, rel=1e-12)
    assert repr(potential(method, (0, 0, 0.3, 4))) == "{0: 0.1}"


@every_method
def test_networks_where_nothing_generates(method):
    assert generating.solve(nx.DiGraph(), method=method).potential == {}
    assert generating.solve(nx.empty_graph(1), method=method).potential == {0: math.inf}
    assert potential(method, (0, 0, -1, 1)) == {0: math.inf}  # every target's LP is infeasible


@every_method
def test_an_undirected_link_runs_both_ways(method):
    G = nx.Graph([("a", "b", {"price": 1, "rate": 2})])
    before = copy.deepcopy(G)
    result = generating.solve(G, method=method, cost="price", gain="rate")
    assert result.path("a").flow == {("a", "b"): F(1, 3), ("b", "a"): F(2, 3)}
    assert nx.utils.graphs_equal(G, before)


@pytest.mark.parametrize("method", ["policy", "label-correcting", "newton", "lp"])
def test_a_long_chain(method):
    n = 1200
    assert potential(method, (0, 0, 1, 2.0), *((i, i + 1, 1, 1) for i in range(n)))[n] == n + 1


@pytest.mark.parametrize("first", [0, 1, 2])
def test_an_arc_may_name_a_node_by_an_equal_float(first):
    G = nx.empty_graph([first, first + 1], nx.DiGraph)
    G.add_edges_from([(first, first + 1.0), (first + 1, float(first))], cost=1, gain=2)
    assert generating.solve(G).potential == {first: 1, first + 1: 1}


def test_a_large_multigraph_is_read_whole_and_its_last_arc_is_checked():
    G = nx.MultiDiGraph(random_network(1200, 4000))
    simple = generating.solve(nx.DiGraph(G))
    G.add_edges_from([(u, v, arc | {"cost": 500}) for u, v, arc in G.edges(data=True)][::3])
    assert generating.solve(G).forest == {v: (*arc, 0) for v, arc in simple.forest.items()}
    G.add_edge(1199, 1199, "last", cost=1)
    with pytest.raises(InputError, match=r"1199 → 1199 \(key 'last'\) has no 'gain'"):
        generating.solve(G)


def test_a_long_ring():
    n = 5000
    G = from_arcs(*((i, (i + 1) % n, 1, 2.0 if i == n - 1 else 1.0) for i in range(n)))
    supply = generating.solve(G).path(0)
    assert (supply.cost, len(supply.cycle)) == (n, n + 1)


def test_a_trace_keeps_its_own_copy_and_results_survive_pickling():
    assert inspect.signature(generating.trace).parameters == (
        inspect.signature(generating.solve).parameters
    )
    G = small()
    run = generating.trace(G)
    G.edges["a", "b"]["cost"] = 400
    assert pickle.loads(pickle.dumps(run.result)).path("a").cost == 16
    with pytest.raises(Unbounded) as caught:
        generating.solve(small("profit"))
    assert pickle.loads(pickle.dumps(caught.value)).path == caught.value.path == ["b", "c"]


def test_ties_do_not_depend_on_the_hash_seed():
    script = f"""
from pathbook import generating
from pathbook.examples.generating import from_arcs
G = from_arcs(*((u, v, 1, 2) for u in "wxyz" for v in "wxyz"))
print([generating.solve(G, method=method).forest for method in {METHODS}])
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("arc", "message"),
    [
        ({"cost": 1, "gain": 0}, "gain of the arc a → b is 0; it must be above 0"),
        ({"cost": 1, "gain": -0.5}, "above 0"),
        ({"cost": 1, "gain": math.nan}, "gain of the arc a → b is nan"),
        ({"cost": 1, "gain": math.inf}, "finite"),
        ({"cost": math.nan, "gain": 1}, "cost of the arc a → b is nan"),
        ({"cost": "1", "gain": 1}, "must be a number"),
        ({"cost": 1, "gain": True}, "must be a number"),
        ({"cost": 1}, "has no 'gain'"),
    ],
)
def test_a_bad_arc_is_named_before_any_step(arc, message):
    with pytest.raises(InputError, match=message):
        generating.trace(nx.DiGraph([("a", "b", arc)]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda G: generating.trace({}), "networkx graph"),
        (lambda G: generating.trace(G, method="simplex"), "Choose from: policy"),
        (lambda G: generating.solve(G).path("z"), "not a node"),
        (lambda G: generating.walk(G, "A", 1), "Did you mean 'a'"),
        (lambda G: generating.eval(G, "a", math.nan), "g is nan"),
        (lambda G: generating.envelope(G, "z"), "not a node"),
        (lambda G: generating.search(G, "a", method="lp"), "Choose from: parametric"),
        (lambda G: generating.relax(G, {"z": 1}), "not a node"),
        (lambda G: generating.relax(G, "high"), "must be a number"),
        (lambda G: generating.relax(G, 1, sweeps=2.5), "whole number"),
        (lambda G: generating.along(G, "ac"), "a → c, and G has 0"),
        (lambda G: small("seven"), "Choose from: cycle"),
        (lambda G: random_network(3, 7), "room for 6"),
        (lambda G: random_network(3, 2, gain=(0, 1)), "above 0"),
        (lambda G: power_grid(loss=1), "below 1"),
        (lambda G: power_grid(plants={"Paris": 1}), "not a node"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call(small())


@pytest.mark.parametrize("method", ["parametric", "bisection", "newton"])
def test_the_searches_refuse_a_large_network(method):
    with pytest.raises(TooLarge, match='method="policy"'):
        generating.trace(random_network(300, 1500), method=method)


def test_a_plant_sells_at_its_price_and_lines_add_toll_and_loss():
    d = generating.solve(power_grid(plants={"Gdansk": 50})).potential
    assert (d["Gdansk"], d["Warsaw"]) == pytest.approx((50, (50 + 2.74) / 0.97**2.74), rel=1e-4)


LOSING = ("a", "b", -1, 1), ("b", "a", 0, 1)
HIDING = {
    "a dear source": [("s", "s", 10**12, 2.0), ("s", "a", 0, 1)],
    "a far dearer one": [("s", "s", 1e200, 2.0), ("s", "a", 0, 1)],
    "a source that pays": [("s", "s", -1e15, 2.0), ("s", "a", 0, 1)],
    "a loop on the cycle": [("a", "a", 10**15, 2.0)],
    "a slow loop on it": [("a", "a", 10**9, 1.000001)],
    "a leaking arc": [("s", "s", 1, 2.0), ("s", "a", 0, 1e-15)],
    "no supply": [("s", "s", 1, 2.0), ("x", "a", -1e15, 1), ("a", "x", 1e15, 1)],
}


@pytest.mark.parametrize("method", ["policy", "label-correcting", "parametric", "newton", "lp"])
@pytest.mark.parametrize("beside", HIDING)
def test_a_large_price_does_not_hide_a_cycle_that_earns(beside, method):
    with pytest.raises(Unbounded, match=r"has gain 1 and costs −1 a lap") as caught:
        potential(method, *HIDING[beside], *LOSING)
    assert set(caught.value.flow) == {("a", "b"), ("b", "a")}
    assert potential(method, *HIDING[beside], ("a", "b", -1, 11), ("b", "a", 1 / 11, 1 / 11))


def test_the_result_of_a_run_that_raised_is_the_same_error():
    with pytest.raises(Unbounded) as first:
        list(run := generating.trace(small("profit")))
    with pytest.raises(Unbounded) as second:
        _ = run.result
    assert second.value is first.value
