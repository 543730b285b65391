import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.model_selection import cross_val_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from processing.errors import DataError
from processing.errp.sliding_window import SlidingSvm


@pytest.mark.parametrize("classes", [2, 3])
def test_the_machine_is_that_of_the_newest_examples(classes):
    examples, codes = make_blobs(90, centers=classes, cluster_std=4, random_state=0)
    examples = np.round(16 * examples) / 16  # Exact in libsvm's single-precision kernel.
    labels = np.array(["slow", "fast", "rest"])[codes]
    svm = SlidingSvm(window=30).fit(examples[:10], labels[:10])
    assert all(map(svm.learn, examples[10:], labels[10:]))
    peer = OneVsRestClassifier(SVC(kernel="linear", tol=1e-9)).fit(examples[-30:], labels[-30:])
    assert svm.decision_function(examples) == pytest.approx(
        peer.decision_function(examples), abs=1e-6
    )
    assert list(svm.predict(examples)) == list(peer.predict(examples))


def test_uncertain_takes_only_what_lies_inside_the_margin():
    svm = SlidingSvm(strategy="uncertain").fit([[-1.0], [1.0]], ["a", "b"])
    offers = [([3.0], "b"), ([-3.0], "a"), ([1.0], "b"), ([0.5], "b")]
    assert [svm.learn(*offer) for offer in offers] == [False, False, False, True]
    assert svm.examples_.ravel().tolist() == [-1, 1, 0.5]


def test_a_class_leaves_the_window_and_returns():
    svm = SlidingSvm(window=2).fit([[-1.0], [1.0]], ["a", "b"])
    svm.learn([2.0], "b")
    assert list(svm.predict([[-5.0]])) == ["b"]
    svm.learn([-2.0], "a")
    assert svm.decision_function([[-2.0], [4.0]]) == pytest.approx([-1, 2])


def test_cross_validation_works_on_more_than_a_window_of_sorted_classes():
    centres = [[0, 6], [6, 0], [-4, -4]]
    examples, labels = make_blobs(150, centers=centres, shuffle=False, random_state=0)
    pipeline = make_pipeline(StandardScaler(), SlidingSvm())
    assert cross_val_score(pipeline, examples, labels, cv=3).mean() > 0.9


@pytest.mark.parametrize("setting", [{"cost": 0}, {"window": 1}, {"strategy": "some"}])
def test_bad_settings_are_refused(setting):
    with pytest.raises(DataError):
        SlidingSvm(**setting).fit([[0.0], [1.0]], [0, 1])


@pytest.mark.parametrize("offer", [([np.inf], 0), ([0.5], 2), ([0.5, 0.5], 0)])
def test_a_bad_offer_leaves_the_window_as_it_was(offer):
    svm = SlidingSvm(window=2).fit([[0.0], [1.0]], [0, 1])
    with pytest.raises(DataError):
        svm.learn(*offer)
    assert svm.examples_.tolist() == [[0], [1]]
