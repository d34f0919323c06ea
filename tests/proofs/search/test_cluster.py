import json
import socket
import subprocess
import sys
import time

import distributed
import pytest

from forebear_proofs._verify import runner, workers

LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def start(tmp_path):
    """Start `python -m …`, to be killed when the test ends."""
    started = []

    def run(*arguments, stdout=subprocess.DEVNULL):
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(subprocess.Popen(command, cwd=tmp_path, stdout=stdout, stderr=subprocess.DEVNULL))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


def wait_for(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_no_shard_is_lost_or_counted_twice_when_a_worker_is_killed(start, tmp_path, cache_home):
    contact = tmp_path / "scheduler.json"
    start("dask", "scheduler", "--port", 0, "--scheduler-file", contact, *LOOPBACK_ONLY)
    wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    worker = ["dask", "worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path, *LOOPBACK_ONLY]

    victim = start(*worker)
    run = start("forebear", "verify", "--up-to", 5, "--scheduler", address, "--json", stdout=subprocess.PIPE)
    with distributed.Client(address, set_as_default=False) as client:
        wait_for(lambda: any(cache_home.rglob("*.log")) and any(client.processing().values()))
        victim.kill()
        wait_for(lambda: not client.nthreads())
    assert run.poll() is None
    start(*worker)

    expected = runner.verified("paper", 5)
    report = json.loads(run.communicate(timeout=90)[0])
    assert (run.returncode, report["forests"]) == (0, 36)
    assert report["searches"] == [search.as_json() for search in expected.searches]


def test_a_scheduler_that_does_not_answer_is_named(cli, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        run = cli("verify", "--up-to", 1, "--scheduler", address)
    assert run.code == 2
    assert f"cannot reach a Dask scheduler at '{address}'" in run.err


def test_without_dask_the_message_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = cli("verify", "--up-to", 1, "--scheduler", "tcp://127.0.0.1:8786")
    assert run.code == 2
    assert "pip install distributed" in run.err
