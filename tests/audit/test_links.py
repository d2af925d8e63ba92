"""The warnings of link budgets."""

from tests.audit.declarations import cannot_change_a_verdict
from tests.helpers import write


@cannot_change_a_verdict(
    "readers/filings/links.py:read_link", "a budget has no verdict, and is the same without the key"
)
def test_a_key_with_no_effect_is_told(cli):
    budget = "[hop]\nfrequency_ghz = 7\ndistance_km = 3\neirp_dbw = 30\ng_over_t_db_k = 10\nbandwidth_mhz = 7\n"
    plain, idle = cli("link", write("a.toml", budget)), cli("link", write("b.toml", f"{budget}ground_noise_k = 99"))
    assert (idle.status, idle.out, plain.err) == (0, plain.out, "")
    assert "b.toml:7:1  WARNING  hop.ground_noise_k: has no effect, since g_over_t_db_k already holds" in idle.err
