"""The one program that answers every call. internal/front/stdio describes the messages.

Two threads do all the reading and writing. An interrupt reaches only the main thread, so it
never cuts a message in two.
"""

from __future__ import annotations

import atexit
import contextlib
import io
import itertools
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from ._errors import CrashError, error_of
from ._progress import Bar
from ._types import Json

PROTOCOL = 2


def program() -> str:
    """Returns the path of the program: $NETSWAY_PROGRAM, or else the package's own."""
    name = "netsway.exe" if os.name == "nt" else "netsway"
    return os.path.abspath(os.environ.get("NETSWAY_PROGRAM") or os.path.join(os.path.dirname(__file__), "bin", name))


@dataclass
class Coded:
    """A column of texts: each distinct one, and each cell's place among them, which is -1 for a blank."""

    texts: list[str]
    codes: np.ndarray


def _encode(order: Json) -> list[memoryview]:
    parts: list[memoryview] = []

    def pack(values: Any) -> Json:
        if isinstance(values, Coded):
            return pack(values.codes) | {"texts": values.texts}
        if not isinstance(values, np.ndarray):
            raise TypeError(f"netsway cannot take {values!r} here")
        parts.append(np.ascontiguousarray(values, values.dtype.newbyteorder("<")).view(np.uint8).data)
        return {"type": values.dtype.name, "part": len(parts) - 1}

    text = json.dumps(order, default=pack, allow_nan=False)
    return [memoryview(" ".join([*(str(len(part)) for part in parts), text + "\n"]).encode()), *parts]


def _decode(reader: io.BufferedReader[Any]) -> Json | None:
    """Returns the next message, with its arrays in place, or None at the end."""
    line = reader.readline()
    if not line.endswith(b"\n"):
        return None
    start = line.index(b"{")
    parts = [bytearray(int(size)) for size in line[:start].split()]
    if any(reader.readinto(part) < len(part) for part in parts):
        return None

    def unpack(value: Json) -> Any:
        kind = value.get("type")
        if kind == "text":
            return np.array(value.get("texts", []), dtype=object)
        if kind == "category":
            return np.array(value["texts"], dtype=object)[np.frombuffer(parts[value["part"]], np.uint8)]
        return np.frombuffer(parts[value["part"]], np.dtype(kind).newbyteorder("<")) if "part" in value else value

    return cast(Json, json.loads(line[start:], object_hook=unpack))


class Handle:
    """An id in a process. What it names there lasts for as long as the handle does."""

    def __init__(self, process: Process) -> None:
        self.process, self.id = process, next(process.ids)

    def send(self, order: Json) -> None:
        self.process.outbox.put(_encode({"id": self.id, **order}))

    def close(self) -> None:
        if self.process.alive:  # this runs in finalizers, where SimpleQueue.put is safe
            self.process.outbox.put([memoryview(b'{"id":%d,"op":"close"}\n' % self.id)])

    __del__ = close

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()  # it means nothing elsewhere


class Exchange:
    """A request that is under way."""

    def __init__(self, process: Process, progress: bool) -> None:
        self.handle = Handle(process)
        self.inbox: queue.SimpleQueue[Json] = queue.SimpleQueue()
        self.bar = Bar(progress)

    def receive(self) -> Json:
        """Waits for the next message that is not progress."""
        while True:
            alive = self.handle.process.alive
            try:
                message = self.inbox.get(timeout=0.2 if alive else 0)  # on Windows, a wait cannot be interrupted
            except queue.Empty:
                if not alive:
                    raise self.handle.process.crash() from None
                continue
            if "progress" in message:
                self.bar.show(**message["progress"])
            elif message:
                return message


class Reply(NamedTuple):
    handle: Handle
    result: Any
    numbered: bool  # the people were numbers in the table
    questions: list[Json]  # that info leaves open
    contrast: Json  # what a plan is compared with, and in which unit


class Process:
    """A running program. It is safe for several threads."""

    def __init__(self) -> None:
        self.alive = False
        self.ids = itertools.count(1)
        self.outbox: queue.SimpleQueue[list[memoryview] | None] = queue.SimpleQueue()
        self._inboxes: dict[int, queue.SimpleQueue[Json]] = {}
        self._stderr = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 - it lasts as long as the process
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        try:  # in a session of its own, so that Ctrl-C stops the call and not the program
            self.child = subprocess.Popen(
                [program(), "stdio", str(PROTOCOL), "python"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                bufsize=0,
                cwd=os.path.abspath(os.sep),
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as cause:
            self._stderr.close()
            remedy = "install the package again, or set NETSWAY_PROGRAM to the program's path"
            raise CrashError(f"cannot start {program()}: {cause.strerror}", "no-program", remedy) from None
        self._writer = cast(io.FileIO, self.child.stdin)
        if sys.platform == "linux":  # a large array passes in fewer turns
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.fcntl(self._writer, fcntl.F_SETPIPE_SZ, 1 << 20)
        self._reader = io.BufferedReader(cast(io.FileIO, self.child.stdout), 1 << 16)
        self.hello: Json = {}
        with contextlib.suppress(ValueError):
            self.hello = _decode(self._reader) or {}
        if self.hello.get("protocol") != PROTOCOL:
            self.child.kill()
            error = CrashError(
                f"{program()} does not speak this package's protocol: {self._last_words()}",
                "protocol",
                "install the package and the program from the same release",
            )
            self.disown()
            raise error
        self.kinds = {
            command: {option["key"]: option["kind"] for option in options} for command, options in self.hello["options"].items()
        }
        self.rivals = {
            option["key"]: option["one_of"]
            for options in self.hello["options"].values()
            for option in options
            if "one_of" in option
        }
        self.alive = True
        for work in self._read, self._write:
            threading.Thread(target=work, name="netsway", daemon=True).start()

    def _read(self) -> None:
        try:
            while (message := _decode(self._reader)) is not None:
                if inbox := self._inboxes.get(message["id"]):
                    inbox.put(message)
        finally:
            self.child.kill()
            self._epitaph = self._last_words()
            self.alive = False
            self.outbox.put(None)
            for inbox in list(self._inboxes.values()):
                inbox.put({})
            self._reader.close()
            self._stderr.close()

    def _write(self) -> None:
        with self._writer, contextlib.suppress(OSError):  # the reader tells of a crash
            while (parts := self.outbox.get()) is not None:
                for part in parts:
                    while part:
                        part = part[self._writer.write(part) :]

    def _last_words(self) -> str:
        status = self.child.wait()
        self._stderr.seek(0)
        said = self._stderr.read(2000).decode(errors="replace").strip()
        return f"signal {-status}" if status < 0 and not said else said or f"exit status {status}"

    _epitaph = "the call was begun before a fork"

    def crash(self) -> CrashError:
        remedy = "if it ran out of memory, pass a lower `memory`; the next call starts it again"
        return CrashError(f"the netsway program stopped ({self._epitaph})", "crash", remedy)

    def stop(self) -> None:
        """Ends the program's input, and gives a sweep a moment to save its results."""
        self.outbox.put(None)
        try:
            self.child.wait(3)
        except subprocess.TimeoutExpired:
            self.child.kill()

    def disown(self) -> None:
        """Lets go of the pipes without touching a lock, as the child of a fork must."""
        self.alive, self.child.returncode = False, 0
        for file in self._writer, self._reader.raw, self._stderr:
            file.close()

    def request(
        self,
        order: Json,
        tell: Callable[[Json], None] | None = None,
        on_call: Callable[[Exchange, Json], None] | None = None,
        progress: bool = True,
    ) -> Reply:
        """Sends an order and waits for its result. Any exception on the way stops the work."""
        exchange = Exchange(self, progress)
        handle = exchange.handle
        try:
            self._inboxes[handle.id] = exchange.inbox
            handle.send(order)
            while "call" in (message := exchange.receive()) and on_call:
                on_call(exchange, message["call"])
        except BaseException:
            handle.close()
            raise
        finally:
            self._inboxes.pop(handle.id, None)
            exchange.bar.close()
        for note in message.get("notes") or []:
            if tell:
                tell(note)
        if "error" in message:
            raise error_of(message["error"])
        return Reply(handle, message["result"], message["numbered"], message["questions"], message["contrast"])


_lock = threading.Lock()
_current: Process | None = None
_inherited: list[Process] = []  # never freed, since a thread of the parent held their locks


def current() -> Process:
    """Returns this Python process's program, and starts it if need be."""
    global _current
    with _lock:
        if _current is None or not _current.alive or _current.child.poll() is not None:
            _current = Process()
        return _current


def _after_fork() -> None:
    global _current, _lock
    if _current is not None:
        _current.disown()
        _inherited.append(_current)
    _current, _lock = None, threading.Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


@atexit.register
def _stop() -> None:
    if _current is not None:
        _current.stop()
