"""Starts and stops the Java process in which OpenCCG runs, and calls it through py4j."""

from __future__ import annotations

import os
import secrets
import shutil
import subprocess
import sys
import sysconfig
import threading
from importlib.util import find_spec
from pathlib import Path

from showtell.lexicon.errors import ShowtellError

START_SECONDS = 120
STOP_SECONDS = 5
_BRIDGE = Path(__file__).with_name("Bridge.java")
_GET_OPENCCG = "Build OpenCCG (github.com/OpenCCG/openccg), and set OPENCCG_HOME to its folder."
_GET_JAVA = "Install a JDK, version 11 or later, and put its java on the PATH or set JAVA_HOME."


class Unavailable(ShowtellError):
    """Something that OpenCCG needs is not installed."""


def command() -> list[str]:
    """The command that starts the bridge, less the grammar."""
    home = os.environ.get("OPENCCG_HOME")
    if not home:
        raise Unavailable(f"OPENCCG_HOME is not set. {_GET_OPENCCG}")
    if not (Path(home) / "lib" / "openccg.jar").is_file():
        raise Unavailable(f"There is no lib/openccg.jar in {home}. {_GET_OPENCCG}")
    java_home = os.environ.get("JAVA_HOME")
    java = (java_home and shutil.which("java", path=Path(java_home) / "bin")) or shutil.which("java")
    if not java:
        raise Unavailable(f"OpenCCG needs Java. {_GET_JAVA}")
    jars = [_py4j_jar(), *sorted((Path(home) / "lib").resolve().glob("*.jar"))]
    # Without "-Djava.net.preferIPv4Stack" the socket is an IPv6 one with a mapped address.
    return [java, "-Djava.net.preferIPv4Stack=true", "-cp", os.pathsep.join(map(str, jars)), str(_BRIDGE)]


def _py4j_jar() -> Path:
    package = find_spec("py4j")
    if package and package.origin:
        prefixes = (Path(sysconfig.get_path("data")), Path(sys.prefix), *Path(package.origin).parents[1:5])
        for prefix in prefixes:
            if jars := sorted((prefix / "share" / "py4j").glob("py4j*.jar")):
                return jars[-1]
    raise Unavailable("OpenCCG is reached through py4j. Install it with: pip install '.[openccg]'")


class Jvm:
    """A running OpenCCG with a grammar loaded. It ends with `close`, or with this process if that comes first."""

    def __init__(self, grammar: Path) -> None:
        arguments = [*command(), str(grammar)]
        from py4j.java_gateway import GatewayParameters, JavaGateway

        token = secrets.token_hex(16)
        self._log = grammar.with_name("java.log")
        with self._log.open("wb") as log:
            # In a session of its own, so that Ctrl-C reaches this process alone, which then closes it.
            self._process = subprocess.Popen(
                arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, start_new_session=True
            )
        try:
            port = self._port(token)
        except BaseException:
            self._stop()
            raise
        self._gateway = JavaGateway(gateway_parameters=GatewayParameters("127.0.0.1", port, auth_token=token))

    def _port(self, token: str) -> int:
        assert self._process.stdin and self._process.stdout
        watchdog = threading.Timer(START_SECONDS, self._process.kill)
        watchdog.start()
        try:
            os.write(self._process.stdin.fileno(), f"{token}\n".encode())
            for line in self._process.stdout:
                if line.startswith(b"port "):
                    return int(line.split()[1])
        except BrokenPipeError:
            pass  # Java has ended already, and its log says why.
        finally:
            watchdog.cancel()
        log = self._log.read_text(errors="replace")
        cause = next((line.strip() for line in log.splitlines() if line.strip()), "it said nothing")
        lacks_compiler = "jdk.compiler" in log or "Could not find or load main class" in log
        advice = _GET_JAVA if lacks_compiler else "Check that OPENCCG_HOME/lib has all of OpenCCG's jars."
        raise Unavailable(f"OpenCCG did not start ({cause}). {advice}")

    def parse(self, items: str, length: int, most: int, seconds: float) -> str:
        """The XML that `Bridge.parse` gives."""
        from py4j.protocol import Py4JError

        try:
            if self._process.poll() is None:
                return str(self._gateway.entry_point.parse(items, length, most, int(seconds * 1000)))
        except Py4JError as error:
            raise ShowtellError(f"OpenCCG failed: {' '.join(str(error).splitlines()[:2])}") from error
        raise ShowtellError("OpenCCG's Java process has ended.")

    def close(self) -> None:
        self._gateway.close()
        self._stop()

    def _stop(self) -> None:
        assert self._process.stdin and self._process.stdout
        self._process.stdin.close()
        try:
            self._process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._process.stdout.close()
