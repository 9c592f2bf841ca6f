"""A private PostgreSQL server, on a Unix socket in a folder of its own, for the tests and the benchmarks."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

PASSWORD = "a-secret-word"


def programs() -> Path | None:
    """Debian keeps them off the PATH."""
    found = shutil.which("initdb") or max(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)
    return Path(found).resolve().parent if found else None


class PrivateServer:
    """PostgreSQL does not run as root, so root runs it as the user `postgres`."""

    def __init__(self, *, durable: bool = True) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="showtell-"))
        self.url = f"postgresql://robot:{PASSWORD}@/postgres?host={self.folder}"
        self._as = {"user": "postgres", "cwd": self.folder} if os.geteuid() == 0 else {}
        self._options = ["-c", "listen_addresses=", "-c", "max_connections=150", *([] if durable else ["-F"])]
        (self.folder / "password").write_text(PASSWORD)
        if self._as:
            shutil.chown(self.folder, "postgres")
            shutil.chown(self.folder / "password", "postgres")
        made = ["-D", self.folder / "data", "-U", "robot", "--pwfile", self.folder / "password", "-A", "scram-sha-256"]
        subprocess.run([programs() / "initdb", "-N", *made], check=True, capture_output=True, **self._as)
        self.start()

    def run(self, sql: str) -> None:
        import psycopg

        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(sql)

    def emptied(self) -> str:
        self.run("DROP SCHEMA IF EXISTS showtell CASCADE")
        return self.url

    def start(self) -> None:
        """It refuses to start until the last process of a killed server has gone, so it may take some tries."""
        command = [programs() / "postgres", "-D", self.folder / "data", "-k", self.folder, *self._options]
        self._process, end = None, time.monotonic() + 60
        while subprocess.run([programs() / "pg_isready", "-q", "-h", self.folder], check=False).returncode:
            assert time.monotonic() < end, "the server has not started"
            if self._process is None or self._process.poll() is not None:
                self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._as)
            time.sleep(0.05)

    def send(self, number: int) -> None:
        """To the server and each of its processes."""
        pid = self._process.pid
        os.kill(pid, signal.SIGSTOP)  # Or it might start another meanwhile.
        children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, check=False).stdout.split()
        for each in (*map(int, children), pid):
            with suppress(ProcessLookupError):
                os.kill(each, number)

    def kill(self) -> None:
        self.send(signal.SIGKILL)
        self._process.wait()

    def close(self) -> None:
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()
        shutil.rmtree(self.folder)
