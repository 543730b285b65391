"""What an error detector does to a decoder's errors and speed (Artusi et al. 2011).

`e` is the decoder's error rate, `c` the share of right results that the detector passes, and `f`
the share of wrong ones that it catches. All run from 0 to 1.
"""

import math

import numpy as np

from assets.translations import tr

NOTICEABLE = 0.03
"""A change of speed smaller than this is called none."""


def accepted(e: float, c: float, f: float) -> float:
    """The share of results that are acted on."""
    return (1 - e) * c + e * (1 - f)


def p_err(e: float, c: float, f: float) -> float:
    """The share of accepted results that are wrong; 0 if none is accepted."""
    share = accepted(e, c, f)
    return e * (1 - f) / share if share else 0.0


def p_repeat(e: float, c: float, f: float) -> float:
    """The share of results that are dropped, and must be repeated."""
    return 1 - accepted(e, c, f)


def measured_rates(wrong: np.ndarray, flagged: np.ndarray) -> dict[str, float]:
    """All five rates, from which results were wrong and which were called errors. Both boolean."""
    e, c, f = float(wrong.mean()), float((~flagged[~wrong]).mean()), float(flagged[wrong].mean())
    return {"e": e, "c": c, "f": f, "p_err": p_err(e, c, f), "p_repeat": p_repeat(e, c, f)}


def speed_gain(e: float, c: float, f: float, selection_s: float, wait_s: float) -> float:
    """The speed of error-free writing with the detector, over that without.

    An accepted error takes a backspace, which can itself go wrong, so a text grows by the right
    results accepted less the wrong ones. The detector adds `wait_s` to every selection.
    Infinite if the text grows only with the detector, and 1 if it grows neither way.
    """
    alone = max(0.0, 1 - 2 * e) / selection_s
    checked = max(0.0, (1 - e) * c - e * (1 - f)) / (selection_s + wait_s)
    if not alone:
        return math.inf if checked else 1.0
    return checked / alone


def break_even(c: float, f: float) -> float:
    """The `e` below which the detector slows writing, even if it took no time. Needs `f` > 0."""
    return (1 - c) / (1 - c + f)


def advice(gain: float) -> str:
    if math.isinf(gain):
        return tr("Use the error detector: without it, errors come faster than they can be undone.")
    if gain > 1 + NOTICEABLE:
        return tr(
            "Use the error detector: it should make writing about {share:.0%} faster.",
            share=gain - 1,
        )
    if gain < 1 - NOTICEABLE:
        return tr(
            "Leave the error detector off: it would make writing about {share:.0%} slower.",
            share=1 - gain,
        )
    return tr("Leave the error detector off: it would hardly change the speed of writing.")


def rates_text(rates: dict[str, float]) -> str:
    """The result of `measured_rates` in words."""
    return tr(
        "It passes {c:.0%} of right results (c) and catches {f:.0%} of wrong ones (f).\n"
        "With {e:.0%} of results wrong (e), {p_err:.0%} of those accepted are wrong (P_err), "
        "and {p_repeat:.0%} of all must be repeated (P_repeat).",
        c=rates["c"],
        f=rates["f"],
        e=rates["e"],
        p_err=rates["p_err"],
        p_repeat=rates["p_repeat"],
    )
