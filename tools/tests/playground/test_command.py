"""`tk playground` refuses clearly what it cannot do."""

import subprocess
import sys

import psutil
import pytest


def test_it_listens_on_the_loopback_address_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    listening = [tuple(s.laddr) for s in sockets if s.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


def test_a_port_in_use(tk, server):
    done = tk("playground", "--port", server.port)
    assert done.returncode == 2
    assert done.stderr == f"tk: cannot listen on port {server.port}: it is in use; try --port 0\n"


@pytest.mark.parametrize("option", ["--port=65536", "--port=-1", "--timeout=0", "--timeout=nan"])
def test_an_option_out_of_range(tk, option):
    done = tk("playground", option)
    assert done.returncode == 2
    assert done.stderr.startswith(f"tk: {option.partition('=')[0]} takes a number")


def test_a_missing_extra():
    code = "import runpy, sys; sys.modules['flask'] = None; runpy.run_module('quadsmith_tools')"
    command = [sys.executable, "-c", code, "playground"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "needs flask" in done.stderr
    assert 'pip install ".[playground]"' in done.stderr
