import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import gluepad
from gluepad import Sandbox, SandboxError, ScriptError


def test_variables_last_until_a_reset_and_keywords_for_one_evaluation(sandbox: Sandbox) -> None:
    assert sandbox.evaluate("const kept = code + self; kept", code=1, self=2) == 3
    assert sandbox.evaluate("[kept, typeof code]") == [3, "undefined"]
    sandbox.reset()
    assert sandbox.evaluate("typeof kept") == "undefined"


def test_python_functions_are_plain_functions_to_the_script(sandbox: Sandbox) -> None:
    assert sandbox.evaluate("const norm = f; norm(vec(3, 4)) + 1", f=np.linalg.norm) == 6
    assert sandbox.evaluate("norm(tools.twice([6, 8]))", tools={"twice": lambda v: 2 * np.array(v)}) == 20
    assert sandbox.evaluate("try { f(0) } catch (error) { error.name }", f=lambda x: 1 / x) == "ZeroDivisionError"
    with pytest.raises(ScriptError, match="division by zero") as raised:
        sandbox.evaluate("f(0)", f=lambda x: 1 / x)
    assert isinstance(raised.value.__cause__, ZeroDivisionError)
    with pytest.raises(ScriptError, match="type set cannot be copied"):
        sandbox.evaluate("f()", f=set)
    with pytest.raises(ScriptError, match="cannot use the sandbox"):
        sandbox.evaluate("f()", f=lambda: sandbox.evaluate("1"))


def test_errors_have_a_name_and_a_place_and_cannot_pose_as_limits(sandbox: Sandbox) -> None:
    with pytest.raises(ScriptError, match=r"(?s)^ShapeError: .*<code>:2") as raised:
        sandbox.evaluate("\nvec(1, 2) + vec(1, 2, 3)")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.name, str(copy)) == ("ShapeError", str(raised.value))
    with pytest.raises(ScriptError, match=r"^TypeError: A function cannot be copied to Python$"):
        sandbox.evaluate("() => 1")
    with pytest.raises(ScriptError, match=r"TimeoutError: \\x1b"):
        sandbox.evaluate("throw Object.assign(Error('\\x1b[2J'), { name: 'TimeoutError', limit: 'time' })")


def test_limits_and_grants_hold_and_name_their_argument(sandbox: Sandbox, tmp_path: Path) -> None:
    with pytest.raises(gluepad.OutOfMemoryError, match="memory_mb"):
        sandbox.evaluate("Matrix.zeros(4000, 4000)")
    with pytest.raises(gluepad.OutOfMemoryError):
        sandbox.evaluate("A + 1", A=np.zeros((4000, 4000)))
    path = tmp_path / "a.npy"
    np.save(path, np.eye(2))
    with pytest.raises(ScriptError, match="allow_read"):
        sandbox.evaluate("readMatrix(path)", path=path)
    with Sandbox(timeout=0.1) as hasty:
        # The second shows that the sandbox goes on, which no evaluation that has to end in time could do for sure.
        for _ in range(2):
            with pytest.raises(gluepad.TimeoutError, match=r"(?s)after 0\.1 s.*argument timeout"):
                hasty.evaluate("for (;;) try { f() } catch {}", f=int)
    with Sandbox(allow_read=tmp_path, allow_write=[tmp_path]) as other:
        other.evaluate("writeMatrix(path, 3 * readMatrix(path))", path=path)
    assert np.load(path).trace() == 6


def test_output_stays_text(sandbox: Sandbox, capsys: pytest.CaptureFixture[str]) -> None:
    sandbox.evaluate("console.log('a\\x1b[2J\\ud800'); display(1); console.error('b')")
    assert capsys.readouterr() == ("a\\x1b[2J\\ud800\n1\n", "b\n")


def test_what_is_printed_between_evaluations_or_by_a_plugin_disturbs_nothing(tmp_path: Path) -> None:
    plugin = tmp_path / "plugin.ts"
    plugin.write_text("console.log('loaded'); export const answer = 42")
    texts: list[str] = []
    with Sandbox(plugins=plugin, on_output=lambda _, text: texts.append(text)) as sandbox:
        sandbox.evaluate("const done = new Promise((end) => setTimeout(() => end(console.log('x'.repeat(3e6))))); 0")
        assert sandbox.evaluate("await done; v.sum() + answer", v=np.ones(10**6)) == 10**6 + 42
    assert "".join(texts) == "x" * 3_000_000 + "\n"


def test_only_named_packages_can_be_imported(sandbox: Sandbox, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(Path(__file__).parent)
    code = "import Decimal from 'decimal.js'; String(new Decimal(0.1).plus(0.2))"
    with pytest.raises(ScriptError, match="may not import"):
        sandbox.evaluate(code)
    with Sandbox(packages="decimal.js") as other:
        assert other.evaluate(code) == "0.3"


def test_threads_take_turns(sandbox: Sandbox) -> None:
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda n: sandbox.evaluate("f(n)", n=n, f=abs), range(100))) == list(range(100))


def test_lua() -> None:
    with Sandbox(language="lua") as sandbox:
        assert sandbox.evaluate("return A:solve(b) * f(-2)", A=2 * np.eye(2), b=np.ones(2), f=abs).tolist() == [1, 1]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"timeout": 0}, ValueError, "timeout must be"),
        ({"memory_mb": 1}, ValueError, "memory_mb must be"),
        ({"language": "perl"}, SandboxError, "could not start.*perl"),
        ({"command": "no-such-gluepad"}, SandboxError, "'no-such-gluepad' was not found"),
        ({"command": "false"}, SandboxError, "ended with status 1"),
        ({"command": ["echo", "gluepad pipe 0"]}, SandboxError, "answered b'gluepad pipe 0.*version"),
    ],
)
def test_a_sandbox_that_cannot_start_says_why(options: dict[str, object], error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        Sandbox(**options)
