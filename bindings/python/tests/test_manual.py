"""The programs of docs/python.md, as they stand there."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import papermill
import pytest
from papermill.translators import translate_parameters
from support import examples, has_ended, wait_until

import gluepad

*SHORT_EXAMPLES, DASK_EXAMPLE = examples("python")


@pytest.mark.parametrize("source", SHORT_EXAMPLES, ids=range(len(SHORT_EXAMPLES)))
def test_examples_print_what_their_comments_say(source: str, capsys: pytest.CaptureFixture[str]) -> None:
    exec(source, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"# prints (.*)", source)


def test_dask_finishes_though_a_worker_is_killed(tmp_path: Path) -> None:
    (tmp_path / "frames").mkdir()
    counts = {f"{n:02}.pgm": n for n in range(24)}
    for name, count in counts.items():
        frame = np.zeros((20, 300), np.uint8)
        frame[5:15, : 12 * count] = np.tile([200] * 8 + [0] * 4, count)
        (tmp_path / "frames" / name).write_bytes(b"P5 300 20 255\n" + frame.tobytes())
    (tmp_path / "survey.py").write_text(DASK_EXAMPLE)
    preload = json.dumps([str(Path(__file__).with_name("dask_accident.py"))])
    environment = os.environ | {"DASK_DISTRIBUTED__WORKER__PRELOAD": preload}
    subprocess.run([sys.executable, "survey.py"], cwd=tmp_path, env=environment, check=True, timeout=120)
    rows = csv.reader((tmp_path / "counts.csv").read_text().splitlines())
    assert {name: int(count) for name, count in rows} == counts
    (orphan,) = os.readlink(tmp_path / "killed").split(",")
    wait_until(lambda: has_ended(int(orphan)))


def test_papermill_sets_parameters(tmp_path: Path) -> None:
    defaults = nbformat.v4.new_code_cell(examples("ts")[0], metadata={"tags": ["parameters"]})
    cells = [defaults, nbformat.v4.new_code_cell("console.log(JSON.stringify([2 * sigma, title]))")]
    metadata = {"kernelspec": {"name": "gluepad", "display_name": "Gluepad", "language": "typescript"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), tmp_path / "blur.ipynb")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "JUPYTER_DATA_DIR": str(tmp_path)}
    subprocess.run(["sh", "-ec", examples("sh")[-1]], cwd=tmp_path, env=environment, check=True, timeout=120)
    (output,) = nbformat.read(tmp_path / "result.ipynb", 4).cells[-1].outputs
    assert json.loads(output.text) == [7, 'The "wide" blur']
    found = papermill.inspect_notebook(tmp_path / "blur.ipynb").values()
    assert [(one["name"], one["default"], one["help"]) for one in found] == [
        ("sigma", "2", "in pixels"),
        ("title", '"A blur"', ""),
    ]


@pytest.mark.parametrize(("language", "ending"), [("typescript", ";[s, n, d]"), ("lua", "return { s, n, d }")])
def test_parameters_stay_data(language: str, ending: str) -> None:
    parameters = {"s": '"; error("x") --\n\\ é😀`${1}`\x011', "n": float("-inf"), "d": {"a b": [1.5, True, "end"]}}
    with gluepad.Sandbox(language=language) as sandbox:
        assert sandbox.evaluate(translate_parameters("", language, parameters) + ending) == list(parameters.values())
    with pytest.raises(ValueError, match="not the name of a variable"):
        translate_parameters("", language, {"a = 1; b": 2})
