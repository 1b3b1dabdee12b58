"""Runs notebooks on this checkout's kernel, and stores their outputs.

    npm run build && python3 scripts/run-notebooks.py [--check] [NOTEBOOK...]

With --check nothing is written, and stored outputs of other kinds than the fresh ones are an error. Needs nbclient.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parent.parent


def install_kernel(prefix: str, plugin: str | None) -> None:
    """A notebook names the plugin that it needs in its metadata. It runs in `prefix`, and may keep files there."""
    flags = [f"--allow-read={prefix}", f"--allow-write={prefix}", *(["--plugin", plugin] if plugin else [])]
    command = ["node", ROOT / "dist/cli.cjs", "install", "--prefix", prefix, *flags]
    subprocess.run(command, cwd=ROOT / "notebooks", check=True, stdout=subprocess.DEVNULL)
    os.environ["JUPYTER_PATH"] = os.path.join(prefix, "share", "jupyter")


def kinds_of_output(notebook: nbformat.NotebookNode) -> list:
    return [
        [output.get("name") or sorted(output.data) for output in cell.outputs]
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]


def run(path: Path, check: bool) -> None:
    notebook = nbformat.read(path, as_version=4)
    stored = kinds_of_output(notebook)
    with tempfile.TemporaryDirectory() as folder:
        install_kernel(folder, notebook.metadata.get("gluepad", {}).get("plugin"))
        NotebookClient(notebook, timeout=60, record_timing=False, store_widget_state=False).execute(cwd=folder)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = tidied(cell.outputs)
    nbformat.validate(notebook)
    if not check:
        nbformat.write(notebook, path)
    elif stored != kinds_of_output(notebook):
        raise SystemExit(f"The outputs stored in {path.name} are stale: run scripts/run-notebooks.py")


def tidied(outputs: list) -> list:
    """Without what depends on timing: how text was batched, and the empty displays that progress bars leave.

    Widgets need a running kernel, so their plain forms alone are kept.
    """
    kept = []
    for output in outputs:
        output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
        if output.output_type == "stream" and kept and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        elif output.get("data") != {"text/plain": ""}:
            kept.append(output)
    return kept


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("notebooks", nargs="*", type=Path, default=sorted(ROOT.glob("notebooks/*.ipynb")))
    arguments = parser.parse_args()
    for notebook_path in arguments.notebooks:
        run(notebook_path, arguments.check)
