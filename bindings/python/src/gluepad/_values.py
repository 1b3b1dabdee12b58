"""Values as JSON beside buffers. Every object in the JSON is a tag, so that no data can be taken for one."""

import itertools
import math
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Any: what JSON holds, and what a script gives, is known only when it comes.
Json = Any
Bytes = NDArray[np.uint8]
Function = Callable[..., object]

LARGEST_EXACT = 2**53
DTYPES = {
    "f64": "f8", "f32": "f4", "i32": "i4", "u32": "u4", "i16": "i2", "u16": "u2", "i8": "i1", "u8": "u1", "bool": "b1",
}  # fmt: skip
TYPE_NAMES = {dtype: name for name, dtype in DTYPES.items()}

_function_numbers = itertools.count()


class Encoder:
    """Encodes the values of one message, and gathers their binary parts and their functions."""

    def __init__(self) -> None:
        self.buffers: list[Bytes] = []
        self.functions: dict[int, Function] = {}

    def encode(self, value: object) -> Json:
        try:
            return self._visit(value)
        except RecursionError:
            raise ValueError("A value that contains itself, or is nested this deep, cannot be copied") from None

    def _visit(self, one: object) -> Json:
        if isinstance(one, np.ndarray | np.generic) and not isinstance(one, str | bytes):
            return self._visit_array(_checked(one))
        if one is None or isinstance(one, bool | str):
            return one
        if isinstance(one, int):
            return one if abs(one) <= LARGEST_EXACT else {"integer": format(one, "x")}
        if isinstance(one, float):
            return one if math.isfinite(one) else {"number": str(one).replace("inf", "Infinity").replace("nan", "NaN")}
        if isinstance(one, complex):
            return {"complex": [self._visit(one.real), self._visit(one.imag)]}
        if isinstance(one, list | tuple | range):
            return [self._visit(item) for item in one]
        if isinstance(one, Mapping):
            return {"entries": [[_checked_key(key), self._visit(item)] for key, item in one.items()]}
        if isinstance(one, bytes | bytearray):
            return {"bytes": self._attach(np.frombuffer(one, np.uint8))}
        if isinstance(one, os.PathLike):
            return os.fsdecode(one)
        if callable(one):
            return {"function": self._keep(one)}
        raise TypeError(f"A value of type {type(one).__name__} cannot be copied to a sandbox")

    def _visit_array(self, array: NDArray[Any]) -> Json:
        if array.ndim == 0:
            return self._visit(array.item())
        if array.dtype.kind == "c":
            return {"complex": [self._visit_array(part.astype(np.float64)) for part in (array.real, array.imag)]}
        packed = _packed(array)
        index = self._attach(packed.reshape(-1).view(np.uint8))
        return {"array": index, "type": TYPE_NAMES[packed.dtype.str[1:]], "shape": packed.shape}

    def _attach(self, data: Bytes) -> int:
        self.buffers.append(data)
        return len(self.buffers) - 1

    def _keep(self, function: Function) -> int:
        number = next(_function_numbers)
        self.functions[number] = function
        return number


def decode(value: Json, buffers: list[Bytes]) -> object:
    """Arrays take over the memory of `buffers`."""
    match value:
        case list():
            return [decode(item, buffers) for item in value]
        case {"entries": entries}:
            return {decode(key, buffers): decode(item, buffers) for key, item in entries}
        case {"number": text}:
            return float(text)
        case {"integer": digits}:
            return int(digits, 16)
        case {"bytes": index}:
            return buffers[index].tobytes()
        case {"array": index, "type": name, "shape": shape}:
            return buffers[index].view(DTYPES[name]).reshape(shape)
        case {"complex": [real, imag]}:
            # Adding 1j * imag would turn an infinite part into NaN.
            joined = np.array(decode(real, buffers), np.complex128)
            joined.imag = np.asarray(decode(imag, buffers))
            return joined if joined.ndim else complex(joined)
    return value


def _checked(value: NDArray[Any] | np.generic) -> NDArray[Any]:
    if isinstance(value, np.ma.MaskedArray):
        raise TypeError("A masked array would lose its mask in a sandbox: pass array.filled(np.nan)")
    array = np.asarray(value)
    kind, shape = array.dtype.kind, array.shape
    if kind not in "biufc" or array.dtype.itemsize > (16 if kind == "c" else 8):
        remedy = "array.astype(float)" if kind in "fc" else "numbers or booleans, or a list such as array.tolist()"
        raise TypeError(f"An array of {array.dtype} cannot be copied to a sandbox: pass {remedy}")
    is_image = len(shape) == 3 and 1 <= shape[2] <= 4 and kind in "iuf"
    if len(shape) > 2 and not is_image:
        raise ValueError(
            f"An array of {array.dtype} with the shape {shape} is no vector, matrix or image. An image has real "
            "numbers and the shape (height, width, 1 to 4 channels); for a stack, pass list(array)"
        )
    return array


def _packed(array: NDArray[Any]) -> NDArray[Any]:
    """In a type that the library has, in this machine's byte order, with the last index fastest."""
    code = array.dtype.str[1:]
    if code in ("i8", "u8") and array.size and max(int(array.max()), -int(array.min())) > LARGEST_EXACT:
        raise ValueError(f"An array of {array.dtype} becomes float64, which would round its values beyond 2**53")
    return np.ascontiguousarray(array, {"i8": "f8", "u8": "f8", "f2": "f4"}.get(code, code))


def _checked_key(key: object) -> str:
    if isinstance(key, str):
        return key
    raise TypeError(f"The keys of a dict must be strings to be copied to a sandbox, not {key!r}")
