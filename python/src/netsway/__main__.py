"""The netsway command, which comes with the package."""

import os
import signal
import subprocess
import sys

from ._process import program


def wait_for(command: list[str]) -> int:
    """Runs the program to its end. Ctrl-C reaches it too, and it then gives the best plan so far."""
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main() -> None:
    command = [program(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)
    sys.exit(wait_for(command))


if __name__ == "__main__":
    main()
