"""The docs' conversations, commands and limits are real, and their links and paths lead somewhere."""

import pkgutil
import re
import shlex

import pytest

from showtell import ShowtellError
from showtell.agent.cli.main import COMMANDS, command_line
from showtell.grammar.parser import Parser
from tests.manual import PAGES, ROOT, blocks, played, showtell, text, typed

UNITS = {"MB": 10**6, "KiB": 2**10, "MiB": 2**20, "days": 24 * 3600}
LIMITS = re.findall(r"^\| (?!What \|)(.*?) \| (.*?) \|", text("limits.md"), re.MULTILINE)
CONSTANTS = {
    what: name for name, what in re.findall(r"(.*?): (.*)", (ROOT / "tests/fixtures/limits.txt").read_text("utf-8"))
}


def each_block(kind):
    found = [(page, word, block) for page in PAGES for language, word, block in blocks(page) if language == kind]
    return [
        pytest.param(word, block, id=f"{page.stem}-{number}")
        for number, (page, word, block) in enumerate(found)
        if page.stem != "tutorial"
    ]


def command_lines():
    """Those in code blocks, apart from synopses with [optional parts]."""
    found = re.compile(rf"^(?: {{4}})?showtell ((?:{'|'.join(COMMANDS)}) [^\[\n]*)$", re.MULTILINE)
    return [line for page in PAGES for line in found.findall(page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize(("world", "conversation"), each_block("talk"))
def test_a_conversation_goes_as_it_is_shown(chat, world, conversation):
    assert played(chat(world).session, conversation) == conversation


@pytest.mark.parametrize(("word", "transcript"), each_block("console"))
def test_a_command_prints_what_is_shown(tmp_path, word, transcript):
    assert typed(transcript, tmp_path) == transcript


@pytest.mark.parametrize("line", command_lines())
def test_a_command_has_the_options_that_are_shown(line):
    arguments = shlex.split(line, comments=True)
    assert command_line(arguments[0]).parse_args(arguments).run


@pytest.mark.parametrize("line", [line for line in command_lines() if "examples/" in line])
def test_a_command_on_the_examples_runs(tmp_path, line):
    words = shlex.split(line, comments=True)
    arguments = [each for word in words for each in (sorted(ROOT.glob(word)) if "examples/" in word else [word])]
    assert showtell(arguments, tmp_path)


@pytest.mark.parametrize("row", re.findall(r'^\| (".*") \|$', text("using/commands.md"), re.MULTILINE))
def test_the_wordings_in_a_row_mean_the_same(row):
    parser = Parser()
    assert len({parser.parse(wording).readings[0].frame for wording in re.findall(r'"(.*?)"', row)}) == 1


def test_the_program_in_the_api_page_runs():
    (program,) = re.findall(r"```python\n(.*?)```", text("integrating/api.md"), re.DOTALL)
    assert "assert" in program
    exec(program, {})


def test_every_stated_limit_is_checked():
    assert sorted(what for what, _ in LIMITS) == sorted(CONSTANTS), "Name each row's constant in fixtures/limits.txt."


@pytest.mark.parametrize(("what", "stated"), LIMITS, ids=lambda words: words[:40])
def test_a_limit_is_the_one_in_the_source(what, stated):
    name = f"showtell.{CONSTANTS[what]}"
    try:
        limit = pkgutil.resolve_name(":".join(name.rsplit(".", 1)))
    except ShowtellError as error:  # It names the extra that is missing.
        pytest.skip(str(error))
    except ModuleNotFoundError as error:
        if error.name.startswith("showtell"):
            raise
        pytest.skip(f"{error.name} is not installed")
    number, unit = re.match(r"±?([\d,]+) ?(\w*)", stated).groups()
    assert int(number.replace(",", "")) * UNITS.get(unit, 1) == limit


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.stem)
def test_links_and_paths_lead_somewhere(page):
    content = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", content):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"
    folders = "agent|benchmarks|demos|examples|grammar|lexicon|scripts|showtell|task_memory|tests"
    paths = re.findall(rf"`((?:{folders})/[\w./]*)`", content)
    assert [path for path in paths if not (ROOT / path).exists() and not path.endswith(".db")] == []


def test_the_index_leads_to_every_page():
    docs, index = ROOT / "docs", text("README.md")
    pages = {page.relative_to(docs).as_posix() for page in docs.rglob("*.md")} - {"README.md"}
    assert sorted(page for page in pages if f"({page})" not in index) == [], "Add a row to docs/README.md."
