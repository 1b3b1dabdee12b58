"""Teaches papermill to write parameters in TypeScript and Lua. papermill imports this module by itself."""

import json
import math
import re
from collections.abc import Mapping

from papermill.engines import NBClientEngine as Engine
from papermill.models import Parameter
from papermill.translators import Translator, papermill_translators

__all__ = ["Engine"]


class TypeScriptTranslator(Translator):
    COMMENT = "//"
    NAME = r"(?:[^\W\d]|\$)[\w$]*"
    DECLARATION = rf"(?:const|let|var)\s+(?P<name>{NAME})\s*(?::\s*(?P<type>[^=]+?))?"

    @classmethod
    def translate(cls, value: object) -> str:
        # Python writes NaN and Infinity as TypeScript does. Dates from YAML become text.
        return json.dumps(value, default=str)

    @classmethod
    def comment(cls, text: str) -> str:
        return f"{cls.COMMENT} {text}"

    @classmethod
    def assign(cls, name: str, value: str) -> str:
        # A cell may declare a name again, even that of a constant.
        return f"let {cls.checked(name)} = {value}"

    @classmethod
    def checked(cls, name: str) -> str:
        if not re.fullmatch(cls.NAME, name):
            raise ValueError(f"The parameter {name!r} is not the name of a variable")
        return name

    @classmethod
    def inspect(cls, cell: Mapping[str, str]) -> list[Parameter]:
        """The declarations that start a line, for --help-notebook and for the warning about unknown parameters."""
        value = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^"'])*?"""
        pattern = rf"{cls.DECLARATION}\s*=\s*(?P<value>{value});?\s*(?:{cls.COMMENT}\s*(?P<help>.*))?"
        matches = [re.fullmatch(pattern, line) for line in cell["source"].splitlines()]
        found = [match.groupdict() for match in matches if match]
        return [Parameter(one["name"], one.get("type") or "None", one["value"], one["help"] or "") for one in found]


class LuaTranslator(TypeScriptTranslator):
    COMMENT = "--"
    NAME = r"[A-Za-z_][A-Za-z0-9_]*"
    DECLARATION = rf"(?:local\s+)?(?P<name>{NAME})"

    @classmethod
    def translate(cls, value: object) -> str:
        match value:
            case None:
                return "nil"
            case float() if not math.isfinite(value):
                return "0/0" if math.isnan(value) else "1/0" if value > 0 else "-1/0"
            case bool() | int() | float():
                return json.dumps(value)
            case list() | tuple():
                return "{" + ", ".join(map(cls.translate, value)) + "}"
            case dict():
                return "{" + ", ".join(f"[{cls.translate(k)}] = {cls.translate(v)}" for k, v in value.items()) + "}"
        return '"' + re.sub(r'[\x00-\x1f"\\]', lambda match: f"\\{ord(match[0]):03}", str(value)) + '"'

    @classmethod
    def assign(cls, name: str, value: str) -> str:
        return f"{cls.checked(name)} = {value}"


papermill_translators.register("typescript", TypeScriptTranslator)
papermill_translators.register("lua", LuaTranslator)
