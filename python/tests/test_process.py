import concurrent.futures
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest
from pytest import approx

import netsway
from netsway import _process, _progress

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")
ENDLESS = {"k": 40, "opponent": list(range(0, 900, 23)), "method": "exact"}


def mesh():
    return netsway.Network(nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)))


def test_a_crash_is_an_exception_and_the_next_call_recovers(G, settle):
    net = netsway.Network(G, opponent="a")
    plans = [net.target(k=2), net.target(k=1, method=lambda G, k: ["c"])]

    def crash(planner):
        _process.current().child.kill()
        planner.best()

    with pytest.raises(netsway.CrashError, match="program stopped"):
        net.target(k=1, method=crash)
    assert net.target(k=2).to_dict() == plans[0].to_dict()
    for plan in plans:
        assert plan.nodes["opinion_after"].to_numpy() == approx(settle(G, "a", plan.targets["id"]), abs=1e-8)


@pytest.fixture
def interruptible():
    """A shell's background job starts with interrupts ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@posix
@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("terminal", [True, False])
def test_long_work_shows_a_bar_in_a_terminal_and_an_interrupt_stops_it(monkeypatch, capsys, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    net, program, show = mesh(), _process.current(), _progress.Bar.show

    def show_and_interrupt(bar, **progress):
        show(bar, **progress)
        stages.append(progress["stage"])
        os.kill(os.getpid(), signal.SIGINT)

    stages = []
    monkeypatch.setattr(_progress.Bar, "show", show_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        net.target(**ENDLESS, time_limit=60)
    monkeypatch.undo()
    assert (stages[0] in capsys.readouterr().err) == terminal
    assert net.evaluate(opponent=[0], targets=[0]).mean_opinion == approx(0, abs=1e-8)
    assert _process.current() is program


def test_threads_get_their_own_answers(G, settle):
    net = netsway.Network(G, opponent="a")
    with concurrent.futures.ThreadPoolExecutor(6) as pool:
        means = pool.map(lambda v: net.target(k=1, method=lambda G, k: [v]).mean_opinion, list(G) * 5)
    assert list(means) == approx([settle(G, "a", v).mean() for v in G] * 5, abs=1e-8)


def evaluate_inherited(node):
    return inherited.evaluate(targets=node), _process.current().child.pid


@posix
def test_a_fork_gets_a_program_of_its_own(G, settle):
    global inherited
    inherited, program = netsway.Network(G, opponent="a"), _process.current()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        plans, pids = zip(*pool.map(evaluate_inherited, "bcde"), strict=True)
    assert program.child.pid not in pids and _process.current() is program
    assert [plan.nodes["opinion_after"].mean() for plan in plans] == approx([settle(G, "a", v).mean() for v in "bcde"])


def test_errors_survive_pickling(G):
    with pytest.raises(netsway.InputError) as caught:
        netsway.target(G)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, str(copy)) == ("no-limit", str(caught.value))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_program_ends_with_its_parent():
    code = (
        "import os, networkx as nx, netsway\n"
        "print(netsway._process.current().child.pid, flush=True)\n"
        "netsway.target(nx.path_graph(3), k=1, opponent=0, method=lambda G, k: os.kill(os.getpid(), 9))"
    )
    pid = int(subprocess.run([sys.executable, "-c", code], capture_output=True).stdout)
    for _ in range(200):
        try:
            with open(f"/proc/{pid}/stat") as stat:
                if stat.read().split()[2] == "Z":
                    return
        except (FileNotFoundError, ProcessLookupError):
            return
        time.sleep(0.05)
    pytest.fail("the program is still running")


@pytest.mark.parametrize(("program", "words"), [("absent", "cannot start"), (sys.executable, "protocol")])
def test_a_wrong_program_is_explained(program, words, monkeypatch):
    monkeypatch.setenv("NETSWAY_PROGRAM", program)
    with pytest.raises(netsway.CrashError, match=words):
        _process.Process()


def test_only_numpy_and_pandas_are_needed():
    code = (
        "import sys\n"
        "sys.modules.update(dict.fromkeys(['networkx', 'igraph', 'scipy', 'matplotlib', 'tqdm', 'typing_extensions']))\n"
        "import numpy, netsway\n"
        "print(netsway.target(1 - numpy.eye(3), k=1, opponent=0).nodes.shape[0])"
    )
    done = subprocess.run([sys.executable, "-X", "dev", "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("3\n", "")
