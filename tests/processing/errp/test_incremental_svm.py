import numpy as np
import pytest
from sklearn.svm import SVC

from processing.errors import DataError
from processing.errp.incremental_svm import IncrementalSvm


def draw(kind, random, count, features):
    labels = random.choice([1, -1], count, p=[0.35, 0.65])
    # libsvm keeps its kernel in single precision, which is exact for sixty-fourths.
    noise = np.round(64 * random.normal(size=(count, features))) / 64
    copies = noise[random.integers(6, size=count)]
    return {
        "gaussian": noise + 0.5 * labels[:, None],
        "lattice": random.integers(-1, 2, noise.shape).astype(float),
        "plane": random.integers(-2, 3, (count, 2)) @ noise[:2],
        "copies": copies,
        "near copies": copies + 10.0 ** random.integers(-13, -5, (count, 1)) * noise,
        "offset": 100 * noise + 1e4,
    }[kind], labels


def walk(kind, seed, features, cost):
    """Grows a machine and shrinks it again, yielding it with its examples after each update."""
    random = np.random.default_rng(seed)
    examples, labels = draw(kind, random, 70, features)
    machine, held = IncrementalSvm(features, cost), []
    for step in range(len(labels)):
        if held and random.random() < (0.2 if step < 45 else 0.8):
            index = random.integers(len(held))
            held.pop(index)
            machine.remove(index)
        else:
            held.append(step)
            machine.add(examples[step], labels[step])
        if len(set(labels[held])) == 2:
            yield machine, examples[held], labels[held]


def objective(weights, margins, cost):
    return weights @ weights / 2 + cost * np.maximum(0, 1 - margins).sum()


@pytest.mark.parametrize("kind", ["gaussian", "lattice", "plane", "copies"])
@pytest.mark.parametrize(("features", "cost"), [(1, 1.0), (2, 0.013), (12, 3.0)])
@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
def test_decision_values_are_those_of_svc_retrained(kind, features, cost):
    compared = []
    for machine, examples, labels in walk(kind, features, features, cost):
        peer = SVC(kernel="linear", C=cost, tol=1e-8, max_iter=20_000).fit(examples, labels)
        ours, theirs = machine.decision_function(examples), peer.decision_function(examples)
        assert objective(machine.weights, labels * ours, cost) <= 1e-9 + objective(
            peer.coef_[0], labels * theirs, cost
        )
        # libsvm can stall on a singular margin. It can also leave a multiplier a rounding error
        # from its bound, and then takes an end of the bias's interval instead of the middle.
        alphas = np.abs(peer.dual_coef_)
        room = np.minimum(alphas, cost - alphas).max()
        compared.append(peer.fit_status_ == 0 and not 0 < room < 1e-12)
        if compared[-1]:
            assert ours == pytest.approx(theirs, abs=1e-5)
    assert np.mean(compared) > 0.8


@pytest.mark.parametrize("kind", ["lattice", "plane", "copies", "near copies", "offset"])
@pytest.mark.parametrize(("features", "cost"), [(2, 100.0), (3, 1.0), (30, 100.0)])
def test_the_optimality_conditions_hold_on_degenerate_data(kind, features, cost):
    for machine, examples, labels in walk(kind, 7, features, cost):
        alphas = labels * machine.multipliers
        slack = labels * (examples @ machine.weights + machine.bias) - 1
        assert alphas.min() >= 0 and alphas.max() <= cost
        assert alphas @ labels == pytest.approx(0, abs=1e-9 * cost)
        assert machine.weights == pytest.approx((alphas * labels) @ examples, abs=1e-6)
        assert np.all(slack[alphas < cost] > -1e-6) and np.all(slack[alphas > 0] < 1e-6)


def test_a_bias_that_is_not_unique_is_the_middle_of_its_interval():
    machine = IncrementalSvm(1, cost=0.1)
    machine.add([1.0], -1)
    machine.add([2.0], 1)
    assert (machine.weights[0], machine.bias) == pytest.approx((0.1, -0.15))


def test_one_class_is_predicted_everywhere_and_none_nowhere():
    machine = IncrementalSvm(1)
    machine.add([0.0], 1)
    machine.add([3.0], -1)
    machine.remove(0)
    assert machine.decision_function([[-9.0], [9.0]]) == pytest.approx([-1, -1])
    machine.remove(-1)
    assert machine.decision_function([[9.0]]) == pytest.approx([0])


@pytest.mark.parametrize(("example", "label"), [([np.nan, 0], 1), ([1.0], 1), ([0, 0], 0)])
def test_a_bad_example_is_refused_and_changes_nothing(example, label):
    machine = IncrementalSvm(2)
    with pytest.raises(DataError):
        machine.add(example, label)
    assert len(machine) == 0
