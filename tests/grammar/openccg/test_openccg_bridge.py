"""The real OpenCCG reads as the built-in parser does. Without it, only the advice on installing is tested."""

import shutil
import subprocess
import sys

import pytest

from showtell.grammar.loading import load_grammar
from showtell.grammar.openccg import OpenCCGParser, jvm
from showtell.grammar.openccg.standalone import export_grammar
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary
from showtell.lexicon.errors import BadInput, ShowtellError


def is_installed():
    try:
        return bool(jvm.command())
    except jvm.Unavailable:
        return False


needs_openccg = pytest.mark.skipif(not is_installed(), reason="OpenCCG is not installed")


@pytest.fixture
def empty_home(tmp_path, monkeypatch):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "openccg.jar").touch()
    monkeypatch.setenv("OPENCCG_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture(scope="module")
def openccg():
    with OpenCCGParser() as parser:
        yield parser


def test_a_missing_openccg_is_named(tmp_path, monkeypatch):
    monkeypatch.delenv("OPENCCG_HOME", raising=False)
    with pytest.raises(ShowtellError, match="OPENCCG_HOME is not set"):
        OpenCCGParser()
    monkeypatch.setenv("OPENCCG_HOME", str(tmp_path))
    with pytest.raises(ShowtellError, match=r"no lib/openccg\.jar"):
        OpenCCGParser()


def test_a_missing_java_is_named(empty_home, monkeypatch):
    monkeypatch.setenv("PATH", str(empty_home))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(ShowtellError, match="Install a JDK"):
        OpenCCGParser()


@pytest.mark.skipif(not shutil.which("java"), reason="Java is not installed")
def test_a_broken_install_gets_one_line(empty_home):
    pytest.importorskip("py4j")
    with pytest.raises(ShowtellError, match="OpenCCG did not start") as raised:
        OpenCCGParser()
    assert "\n" not in str(raised.value)


@needs_openccg
@pytest.mark.parametrize(
    "text",
    [
        "put the small red block next to the tea towel",
        "slowly pick up the zorb and then put it down gently",
        "if the lid is off, ring the bell twice, otherwise wait",
        "fetch the pen that you dropped",
        'say "fish & <chips>"',
        "opne the drawer",
        "let me teach you how to tidy up",
        "of of the of",
    ],
)
def test_both_engines_give_the_same_readings(openccg, text):
    vocabulary = Vocabulary(nouns=frozenset({"zorb"}))
    assert openccg.parse(text, vocabulary) == Parser().parse(text, vocabulary)


@needs_openccg
def test_a_long_text_is_refused_and_the_next_is_read(openccg):
    with pytest.raises(BadInput, match="OpenCCG"):
        openccg.parse(" and ".join(["ring the bell"] * 15))
    assert openccg.parse("ring the bell").readings


@needs_openccg
def test_a_slow_chart_is_given_up_and_a_closed_parser_says_so():
    with OpenCCGParser(seconds=0.001) as parser, pytest.raises(BadInput, match="took more than"):
        parser.parse("put the cup on the plate on the tray on the table in the box in the hall")
    with pytest.raises(ShowtellError, match="has ended"):
        parser.parse("ring the bell")


@needs_openccg
def test_java_ends_when_its_owner_dies():
    code = "import os, grammar.openccg as o; p = o.OpenCCGParser(); print(p._jvm._process.pid, flush=True); os._exit(0)"
    pid = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip()
    waiting = f"while ps -o stat= -p {int(pid)} | grep -qv Z; do sleep 0.2; done"
    assert subprocess.run(["sh", "-c", waiting], timeout=60, check=False).returncode == 0


@needs_openccg
def test_openccgs_own_parser_reads_the_export(tmp_path):
    export_grammar(load_grammar(), tmp_path)
    source = tmp_path / "Try.java"
    source.write_text("""public class Try { public static void main(String[] args) throws Exception {
        var parser = new opennlp.ccg.parse.Parser(new opennlp.ccg.grammar.Grammar(args[0]));
        parser.parse("put the cup next_to the plate");
        for (var sign : parser.getResult()) System.out.println(sign.getCategory() + " " + sign.getCategory().getLF());
    }}""")
    command = [*jvm.command()[:-1], source, tmp_path / "grammar.xml"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert any(line.startswith("text") and "<verb>put" in line and "<prep>next to" in line for line in lines)
