import json

import pytest

from golden import CASES, KEPT, hashes_of, model_version


@pytest.mark.parametrize("case", CASES)
def test_no_bit_moves_within_a_model_version(case, tmp_path):
    kept = json.loads(KEPT.read_text()).get(str(model_version()), {}).get(case, {})
    now = hashes_of(case, tmp_path)
    moved = [name for name in kept if now.get(name) != kept[name]]
    assert not moved, "results have changed: undo that, or raise model_version"
    assert now.keys() == kept.keys(), "scripts/generate adds the hashes of what is new"
