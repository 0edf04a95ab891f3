import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from monitor.planning.covering import Cover
from monitor.planning.optimiser import Choice, least_kg, lightest
from tests.planning import brute_force


# The last three have one plate that outweighs the rest, or a side modulus at its corner.
@pytest.mark.parametrize("seed", [*range(12), 10_032, 10_054, 10_078])
def test_it_matches_brute_force_under_every_rule_set(seed):
    found_kg, best_kg, confirmed = brute_force.case(seed)
    assert confirmed
    assert found_kg == pytest.approx(best_kg)


@pytest.mark.parametrize("seed", range(4))
def test_it_matches_brute_force_at_a_confidence(seed):
    found_kg, best_kg, confirmed = brute_force.case(seed, count=3, samples=50)
    assert confirmed
    assert found_kg == pytest.approx(best_kg)


def linear(mass_kg, gains, needs, criterion):
    gains = np.array(gains, dtype=float)
    choice = Choice(
        np.array(mass_kg, dtype=float),
        np.array(criterion),
        lambda chosen: gains @ chosen - needs,
        lambda chosen: gains,
    )
    return np.flatnonzero(lightest(choice)).tolist()


def test_it_is_not_greedy():
    """The best gain for its mass is the first, but it needs another: 11 kg against 10."""
    assert linear([6, 5, 5], [[7, 5, 5]], [10], [0]) == [1, 2]


def test_either_route_is_enough():
    assert linear([9, 4], [[1, 0], [0, 1]], [1, 1], [0, 0]) == [1]
    assert linear([9, 4], [[1, 0], [0, 1]], [1, 1], [0, 1]) == [0, 1]


def test_a_hopeless_criterion_does_not_stop_the_others():
    assert linear([9, 4], [[1, 0], [0, 1]], [1, 5], [0, 1]) == [0]
    assert linear([9, 4], [[1, 1]], [-1], [0]) == []


@pytest.mark.parametrize("seed", range(6))
def test_a_large_cover_is_within_one_per_cent_of_an_integer_programme(seed):
    rng = np.random.default_rng(seed)
    mass_kg = rng.lognormal(6, 1, 60)
    gains = mass_kg * rng.uniform(-0.05, 1, (3, 60))
    needs = 0.3 * gains.sum(axis=1)
    best = milp(
        mass_kg, constraints=LinearConstraint(gains, needs), integrality=1, bounds=Bounds(0, 1)
    )
    chosen = Cover(mass_kg, gains, needs, np.arange(3)).light()
    assert (gains @ chosen >= needs).all()
    assert mass_kg[chosen].sum() <= 1.01 * best.fun


def test_a_large_search_balances_the_weaker_of_two_sides():
    """Each side needs ten of its twenty plates, which weigh 1 to 20 kg: 2 x 55 kg."""
    port, mass_kg = np.arange(40) < 20, np.tile(np.arange(1.0, 21), 2)

    def weaker(chosen):
        return port if chosen[port].sum() <= chosen[~port].sum() else ~port

    choice = Choice(
        mass_kg,
        np.array([0]),
        lambda chosen: np.array([chosen[weaker(chosen)].sum() - 9.5]),
        lambda chosen: weaker(chosen)[None] * 1.0,
    )
    assert mass_kg[lightest(choice)].sum() == 110


@pytest.mark.parametrize("seed", range(3))
def test_a_large_set_has_a_floor_just_under_the_integer_programme(seed):
    """Two criteria, of which the second has two routes."""
    rng = np.random.default_rng(seed)
    mass_kg = rng.lognormal(6, 0.5, 40)
    gains = mass_kg * rng.uniform(0, 1, (3, 40))
    needs = 0.3 * gains.sum(axis=1)
    best_kg = min(
        milp(
            mass_kg,
            constraints=LinearConstraint(gains[routes], needs[routes]),
            integrality=1,
            bounds=Bounds(0, 1),
        ).fun
        for routes in ([0, 1], [0, 2])
    )
    choice = Choice(mass_kg, np.array([0, 1, 1]), lambda on: gains @ on - needs, lambda on: gains)
    assert 0.95 * best_kg < least_kg(choice, lightest(choice)) <= best_kg + 1e-6
