"""The cursor's results in sentences, the same in the console, the report and the commands."""

from scipy import stats

from assets.translations import tr
from processing.cursor.flights import Score
from processing.cursor.stored import feature_text
from processing.model_file import Model

_SIGNIFICANCE = 0.05


def beats_chance(score: Score) -> bool:
    """By a one-sided binomial test."""
    return bool(stats.binom.sf(score.hits - 1, score.trials, score.chance) < _SIGNIFICANCE)


def score_text(score: Score) -> str:
    figures = {"rate": score.hit_rate, **vars(score)}
    if beats_chance(score):
        return tr(
            "{hits} of {trials} targets hit ({rate:.0%}), clearly above chance ({chance:.0%}).",
            **figures,
        )
    return tr(
        "{hits} of {trials} targets hit ({rate:.0%}), which chance ({chance:.0%}) could explain.",
        **figures,
    )


def screening_text(model: Model) -> str:
    feature = feature_text(model)
    if "auc" not in model.scores:
        return tr("Without calibration, the ball follows the power at {feature}.", feature=feature)
    if model.scores.get("better_than_chance"):
        return tr("Imagined movement clearly lowers the power at {feature}.", feature=feature)
    return tr(
        "No control of the mu rhythm was found yet. It can come with practice: the ball will "
        "follow the power at {feature}.",
        feature=feature,
    )
