import math
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gluepad import Sandbox, ScriptError

CLASSES = {
    "f8": "Matrix", "f4": "Channel", "i4": "Channel32S", "u4": "Channel32", "i2": "Channel16S", "u2": "Channel16",
    "i1": "Channel8S", "u1": "Channel8", "?": "Mask", "c16": "ComplexMatrix",
}  # fmt: skip


def test_the_library_agrees_with_numpy(sandbox: Sandbox) -> None:
    random = np.random.default_rng(1)
    A, b = random.normal(size=(5, 5)), random.normal(size=5)
    assert_allclose(sandbox.evaluate("A.solve(b)", A=A, b=b), np.linalg.solve(A, b))
    assert_allclose(sandbox.evaluate("z.fft()", z=b + 1j * A[0]), np.fft.fft(b + 1j * A[0]))
    views = sandbox.evaluate("[A.transpose(), A.col(1), A.row(2), A > 0]", A=A)
    for view, expected in zip(views, [A.T, A[:, 1], A[2], A > 0], strict=True):
        assert_array_equal(view, expected, strict=True)
    image = random.integers(0, 256, (4, 6, 3), np.uint8)
    green, planar = sandbox.evaluate('[image.split()[1], image.convert({ layout: "planar" })]', image=image)
    assert_array_equal(green, image[..., 1], strict=True)
    assert_array_equal(planar, image, strict=True)


@pytest.mark.parametrize("dtype", CLASSES)
def test_arrays_of_any_layout_come_back_the_same(sandbox: Sandbox, dtype: str) -> None:
    random = np.random.default_rng(2)
    assert sandbox.evaluate("a.constructor.name", a=np.zeros((2, 5), dtype)) == CLASSES[dtype]
    for _ in range(25):
        shape = random.integers(0, 5, random.integers(1, 3 if dtype in ("?", "c16") else 4))
        shape[2:] = random.integers(1, 5)
        order = random.permutation(len(shape))
        whole = random.integers(0, 3, 2 * shape[order]).astype(np.dtype(dtype).newbyteorder(random.choice(["<", ">"])))
        array = whole.transpose(np.argsort(order))[(slice(None, None, random.choice([2, -2])),) * len(shape)]
        back = sandbox.evaluate("a", a=array)
        assert_array_equal(back, array.astype(dtype), strict=True)
        assert back.flags.writeable


def test_buffers_of_any_size_keep_their_order(sandbox: Sandbox) -> None:
    random = np.random.default_rng(3)
    pieces = [random.bytes(size) for size in [0, 1, 65535, 65536, 65537, 3_000_001, 0, 7]]
    assert sandbox.evaluate("pieces", pieces=pieces) == pieces


@pytest.mark.parametrize(
    "value",
    [None, True, -3, 0.1, -0.0, math.inf, -math.inf, math.nan, 1e300, 2**53 + 1, -(2**70), "é\ud800\n", b"\0\xff",
     complex(1, math.inf), [[], {}], {"number": "NaN", "__proto__": {"array": 0}}],
    ids=ascii,
)  # fmt: skip
def test_plain_values_come_back_the_same(sandbox: Sandbox, value: object) -> None:
    assert repr(sandbox.evaluate("x", x=value)) == repr(value)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (np.arange(3), np.array([0.0, 1, 2])),
        (np.ones(2, np.float16), np.ones(2, np.float32)),
        (np.array([1j], np.complex64), np.array([1j])),
        ((np.int64(1), np.array(2.5), np.True_, np.str_("a"), Path("b")), [1, 2.5, True, "a", "b"]),
    ],
)
def test_other_types_become_the_nearest(sandbox: Sandbox, given: object, expected: object) -> None:
    assert repr(sandbox.evaluate("x", x=given)) == repr(expected)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[undefined, new Set([1]), new Map([[1, 2]]), new Date(0)]", [None, [1], {1: 2}, "1970-01-01T00:00:00.000Z"]),
        ("new Table({ a: [1], b: ['x'] })", {"a": np.array([1.0]), "b": ["x"]}),
        ("Int16Array.of(1, 2, 3).subarray(1)", np.array([2, 3], np.int16)),
        ("new RangeError('far')", {"name": "RangeError", "message": "far"}),
    ],
)
def test_values_that_only_scripts_have(sandbox: Sandbox, code: str, expected: object) -> None:
    assert repr(sandbox.evaluate(code)) == repr(expected)


LOOP: list[object] = []
LOOP.append(LOOP)


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (np.array(["a"]), TypeError, "array of <U1"),
        (np.array([None]), TypeError, "array of object"),
        (np.zeros(1, "M8[s]"), TypeError, "datetime64"),
        (np.ma.masked_invalid([math.nan]), TypeError, "mask"),
        (np.zeros((2, 2, 5)), ValueError, r"\(2, 2, 5\) is no vector, matrix or image"),
        (np.zeros((1, 1, 1, 1)), ValueError, "list"),
        (np.zeros((2, 2, 3), bool), ValueError, "real numbers"),
        (np.array([-(2**63)]), ValueError, "round"),
        ({1: 2}, TypeError, "keys"),
        ({1}, TypeError, "type set"),
        (LOOP, ValueError, "contains itself"),
    ],
    ids=lambda one: one if isinstance(one, str) else "",
)
def test_what_cannot_go_in_is_named(sandbox: Sandbox, value: object, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        sandbox.evaluate("x", x=value)
    assert sandbox.evaluate("1") == 1


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("() => 1", "function cannot be copied"),
        ("/a/", "RegExp cannot be copied"),
        ("new Map([[[], 1]])", "keys are objects"),
        ("const a = []; a.push(a); a", "nested"),
        ("let a = []; for (let i = 0; i < 99; i++) a = [a, a]; a", "more than 128 MB"),
        ("Array(999).fill(Vector.zeros(1e5))", "more than 128 MB"),
    ],
)
def test_what_cannot_come_out_is_named(sandbox: Sandbox, code: str, message: str) -> None:
    with pytest.raises(ScriptError, match=message):
        sandbox.evaluate(code)
