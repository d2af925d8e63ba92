import json

from hypothesis import example, given
from hypothesis import strategies as st

from compliance.output.formats.json_text import list_lines

TEXTS = st.sampled_from(["", "a", "}, {", '"}, {"', "[{", "}]", "é\n"])
VALUES = st.recursive(
    st.none() | st.floats(allow_nan=False, allow_infinity=False) | TEXTS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(TEXTS, inner, max_size=2),
    max_leaves=5,
)


@given(st.lists(st.dictionaries(TEXTS, VALUES, max_size=2), min_size=1) | st.lists(VALUES, min_size=1))
@example([{"doubts": [{}, {}]}, {}])
@example([{"name": "}, {"}, 1])
@example([{"line": line} for line in range(450)])
def test_each_line_is_one_item_as_the_standard_library_writes_it(items):
    lines = ",\n".join(f"  {json.dumps(item)}" for item in items)
    assert "".join(list_lines(items, indent="")) == f"[\n{lines}\n]"
