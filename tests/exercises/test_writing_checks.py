"""The parts that a lecturer writes a check with."""

import numpy as np
import pandas as pd
import pytest

from sfm_teach.exercises import Hint, call, check, close, compare, exercise, number, progress, truth


@exercise("trial.1")
def _scaled(scale):
    values = np.array([1.0, 2.0, 4.0])
    compare(call(scale, values, 3), 3 * values, {"You added.": values + 3})
    return "Well scaled."


@exercise("trial.2")
def _squared(square):
    compare([number(call(square, x)) for x in (2, 7, 1)], [4, 49, 1])


@exercise("trial.10")
def _three(answer):
    return answer == 3


def lines(verdict):
    return [" ".join(line.split()) for line in verdict.message.splitlines()]


def test_praise_and_a_foreseen_mistake():
    assert repr(check("trial.1", lambda values, by: values * by)) == "✓ Right. Well scaled."
    assert check("trial.1", lambda values, by: values + by).message == "You added."


def test_an_unforeseen_mistake_shows_input_result_and_expected():
    shown = lines(check("trial.1", lambda values, by: values**by))
    assert shown[1:] == ["values: [1, 2, 4]", "by: 3", "your result: [1, 8, 64]", "expected: [3, 6, 12]"]


def test_of_several_calls_the_worst_is_shown():
    assert lines(check("trial.2", lambda x: 2 * x))[1:] == ["x: 7", "your result: 14", "expected: 49"]


def test_a_hint_can_show_the_latest_call():
    @exercise("other.1")
    def _(function):
        call(function, 5, by=2)
        raise Hint("Too large.", expected="less than 3")

    shown = lines(check("other.1", lambda x, by: x * by))
    assert shown == ["Too large.", "x: 5", "by: 2", "your result: 10", "expected: less than 3"]


def test_an_error_shows_the_students_line():
    def scale(values, by):
        return np.stack([values, [by]])

    assert "in scale, line" in check("trial.1", scale).message
    assert "return np.stack([values, [by]])" in check("trial.1", scale).message


@pytest.mark.parametrize(
    "given", [np.ones(2), [1, 1], {0: 1}, pd.Series([1, 1]), pd.DataFrame([[1, 1]])], ids=type
)
@pytest.mark.parametrize("by_name", [False, True])
def test_changing_the_input_is_noticed_and_does_no_harm(given, by_name):
    def spoil(values):
        values[0] = 9
        return values

    with pytest.raises(Hint, match="changes its input `values`"):
        call(spoil, values=given) if by_name else call(spoil, given)
    assert np.all(given[0] == 1)
    assert len(call(lambda values: values, given)) == len(given)


def test_a_check_that_returns_false_does_not_pass():
    assert [check("trial.10", answer).status for answer in (3, 4, np.int64(4), ...)] == [
        "right",
        "wrong",
        "wrong",
        "blank",
    ]


def test_accuracy():
    assert close(1.0009, 1)
    assert not close(1.002, 1)
    assert close(1.04, 1, within=0.05)
    assert close([5, 1e-6], [5, 0])


def test_truth():
    assert [truth(value) for value in (1, 0, np.True_, 1.0, np.array(False))] == [1, 0, 1, 1, 0]
    for value in (2, "no", [True], np.array([1, 0])):
        with pytest.raises(Hint):
            truth(value)


def test_progress_has_the_latest_verdicts_in_order():
    check("trial.1", lambda values, by: values * by), check("trial.10", 3), check("trial.10", 4)
    check("trial.2", ...)
    assert repr(progress("trial")).startswith("✓ trial.1  ○ trial.2  ✗ trial.10\n1 of 3 ")
    assert not progress("trial")
    assert list(progress("01").status) == ["1.1", "1.2", "1.3", "1.4"]
    with pytest.raises(ValueError, match="trial"):
        progress("trail")


def test_names_and_values_stay_text():
    exercise("<i>.1")(lambda function: compare(call(function, "<b>"), 1))
    assert "<b>\n" not in check("<i>.1", len)._repr_html_()
    assert "&lt;b&gt;" in check("<i>.1", len)._repr_html_()
    assert "<i>" not in progress("<i>")._repr_html_()
