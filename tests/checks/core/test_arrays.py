"""A tie is broken the same way whatever the rounding noise, which differs between machines."""

from types import SimpleNamespace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from checks.common.columns.cases import ColumnCases
from checks.core.arrays import first_largest

FIGURES = st.sampled_from([-np.inf, -2.0, 0.0, 0.25, 0.250001, 6000.0, np.inf])


@given(st.lists(st.tuples(FIGURES, st.floats(-1e-10, 1e-10)), min_size=1))
def test_noise_does_not_choose_the_governing_value(pairs):
    exact, noise = np.array(pairs).T
    noisy, rows = exact * (1 + noise), np.arange(len(exact))
    assert first_largest(noisy) == exact.argmax()
    one_column = SimpleNamespace(columns=[None], column=np.zeros_like(rows))
    assert ColumnCases.governing(one_column, rows, noisy).tolist() == [exact.argmax()]


def test_what_is_no_number_is_not_hidden():
    assert first_largest(np.array([[1.0, 5.0], [np.nan, 2.0], [3.0, 5.0]])).tolist() == [1, 0]
