"""The example notebook runs in a real kernel, and recovers what it hides."""

import re

import pytest

from harness import ROOT


def test_the_notebook(python_user, monkeypatch, tmp_path):
    nbclient, nbformat, _ = map(pytest.importorskip, ("nbclient", "nbformat", "ipykernel"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "analysis"))
    monkeypatch.setenv("OMP_NUM_THREADS", "1")  # other tests run beside it
    # So that no kernel of the user's stands in for this Python.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples/recover-a-parameter.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert re.search(r"\[#+\] 100%  14/14 tasks", printed)
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    pairs = re.findall(r"hidden: ([\d.]+).*recovered: ([\d.]+)", printed)
    assert len(pairs) == 2
    for hidden, recovered in pairs:
        assert float(recovered) == pytest.approx(float(hidden), rel=0.1)
