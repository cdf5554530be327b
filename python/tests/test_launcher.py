import os
import signal
import subprocess
import sys

import pytest

SLOW_TO_STOP = """
import signal, sys, time
signal.signal(signal.SIGINT, lambda *_: (time.sleep(1), print("the plan so far"), sys.exit(130)))
print("searching", flush=True)
time.sleep(60)
"""


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C to a process group")
def test_the_launcher_lets_the_program_finish_after_ctrl_c():
    launch = "import sys; from netsway.__main__ import wait_for; sys.exit(wait_for([sys.executable, '-c', sys.argv[1]]))"
    command = [sys.executable, "-c", launch, SLOW_TO_STOP]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as launcher:
        assert launcher.stdout.readline() == "searching\n"
        os.killpg(launcher.pid, signal.SIGINT)
        assert launcher.stdout.read() == "the plan so far\n"
        assert launcher.wait() == 130
