"""Tells an exception by the user's own file and line."""

import sysconfig
import traceback
from pathlib import Path

from ._core import RuleError

_LONGEST_MESSAGE = 400


def describe(error: BaseException, fallback_place: str = "") -> str:
    """As in "mine.py:17, in step: KeyError: 3. Mend that line", with no full stop at the end."""
    message = " ".join(str(error.msg if isinstance(error, SyntaxError) else error).split())
    message = message[:_LONGEST_MESSAGE].rstrip(".")
    if not isinstance(error, RuleError):
        message = ": ".join(filter(None, [type(error).__name__, message])) + ". Mend that line"
    return ": ".join(filter(None, [_place_of(error) or fallback_place, message]))


def _place_of(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.lineno:
        return f"{error.filename}:{error.lineno}"
    not_the_users = (
        "<frozen",
        "<string>",
        str(Path(__file__).parent) + "/",
        sysconfig.get_path("stdlib") + "/",
    )
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not frame.filename.startswith(not_the_users) and "-packages/" not in frame.filename:
            inside = "" if frame.name == "<module>" else f", in {frame.name}"
            return f"{frame.filename}:{frame.lineno}{inside}"
    return ""
