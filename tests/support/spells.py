"""Small sets of spells, and strategies that draw them."""

from hypothesis import strategies as st

SEVEN = [(0, 5, 1), (0, 10, 1), (0, 10, 0), (4, 10, 1), (10, 15, 1), (0, 18, 0), (12, 25, 1)]


any_spells = st.lists(
    st.tuples(st.integers(0, 25), st.integers(1, 25), st.integers(0, 1), st.sampled_from([1, 1, 3, 0.1, 0.7])).map(
        lambda row: (row[0], row[0] + row[1], *row[2:])
    ),
    min_size=1,
    max_size=15,
)


methods = st.sampled_from(["exact", "grouped", "actuarial"])
