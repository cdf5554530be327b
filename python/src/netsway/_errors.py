"""Errors are exceptions, and notes are warnings."""

import os
import sys
import warnings
from dataclasses import dataclass
from types import FrameType
from typing import Any

from ._types import Json


class NetswayError(Exception):
    """Any error of netsway's. `code` outlives any rewording, and `remedy` says what to try."""

    def __init__(self, text: str, code: str = "error", remedy: str = "") -> None:
        super().__init__(text)
        self.code, self.remedy = code, remedy

    def __str__(self) -> str:
        return f"{self.args[0]}; {self.remedy}" if self.remedy else str(self.args[0])


class InputError(NetswayError, ValueError):
    """The question, or the data, cannot be answered as it stands."""


class Choice(dict[str, Any]):
    """One answer to a question, as keywords: `netsway.target(data, k=3, **choice)`.

    `text` says what it means. `people` and `ties` count what it leads to, or are 0 if it changes neither.
    """

    text = ""
    people = 0
    ties = 0


@dataclass(frozen=True)
class Question:
    """Something that is unclear in the data, and its `choices`, the likeliest first."""

    code: str
    text: str
    choices: list[Choice]


class QuestionError(InputError):
    """The data can be read in several ways. Ask again with one choice from each of the `questions`."""

    questions: list[Question]


class MissingFileError(InputError, FileNotFoundError):
    """A path names no file."""


class CrashError(NetswayError, RuntimeError):
    """The program behind the package stopped, or could not start. The next call starts another."""


class NetswayWarning(UserWarning):
    """Something that netsway assumed, or that you should know. `code` outlives any rewording."""

    code = ""


def questions_of(asked: list[Json]) -> list[Question]:
    def choice_of(answer: Json) -> Choice:
        choice = Choice(answer["keywords"])
        choice.text, choice.people, choice.ties = answer["text"], answer["people"], answer["ties"]
        return choice

    return [Question(question["code"], question["text"], [*map(choice_of, question["choices"])]) for question in asked]


def error_of(note: Json) -> NetswayError:
    if "questions" in note:
        error = QuestionError(note["text"], note["code"])
        error.questions = questions_of(note["questions"])
        return error
    kinds = {"panic": CrashError, "protocol": CrashError, "no-such-file": MissingFileError}
    return kinds.get(note["code"], InputError)(note["text"], note["code"], note.get("remedy", ""))


def warn(note: Json) -> None:
    """Warns at the line of the user's that called the package."""
    warning = NetswayWarning("; ".join(filter(None, [note["text"], note.get("remedy")])))
    warning.code = note["code"]
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
