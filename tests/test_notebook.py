"""The tutorial, and the live output of a solve, in a real Jupyter kernel."""

import json
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from plugin_support import child_environment

TUTORIAL = Path(__file__).parents[1] / "examples" / "tutorial.ipynb"


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    """Run the tutorial with this Python, and return the outputs of each cell by its id."""
    home = tmp_path_factory.mktemp("jupyter")
    kernel = home / "kernels" / "under-test"
    kernel.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "test", "language": "python"}))
    notebook = nbformat.read(TUTORIAL, as_version=4)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(home))
        patch.setenv("IPYTHONDIR", str(home))
        patch.delenv("MPLBACKEND", raising=False)
        NotebookClient(notebook, kernel_name=kernel.name, timeout=120).execute(cwd=home, env=child_environment())
    return {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}


def shown(outputs, kind):
    return "".join(output.get("data", {}).get(kind, "") for output in outputs)


def printed(outputs, stream):
    return "".join(output.text for output in outputs if output.get("name") == stream)


def test_the_tutorial_is_stored_without_outputs():
    notebook = nbformat.read(TUTORIAL, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)


@pytest.mark.parametrize(
    ("cell", "texts"),
    [
        ("build", ["4 rows, 3 columns", "croissant"]),
        ("solve", ["optimal", "objective 600"]),
        ("ranging", ["rhs_upper", "oven"]),
        ("edit", ["objective 624"]),
        ("conflict", ["Irreducible", "wedding", "butter"]),
        ("relax", ["butter", "row_upper"]),
    ],
)
def test_answers_show_as_html(outputs, cell, texts):
    assert all(text in shown(outputs[cell], "text/html") for text in texts)


def test_the_log_the_bar_and_the_callback_reach_the_cell(outputs):
    assert "Status: optimal" in printed(outputs["log"], "stdout")
    # The bar is a widget where ipywidgets is installed, and text elsewhere.
    assert " iterations" in printed(outputs["progress"], "stderr") + shown(outputs["progress"], "text/plain")
    assert "interrupted" in printed(outputs["callback"], "stdout")


@pytest.mark.parametrize("cell", ["convergence", "timeline"])
def test_each_picture_shows_once(outputs, cell):
    assert sum("image/png" in output.get("data", {}) for output in outputs[cell]) == 1
