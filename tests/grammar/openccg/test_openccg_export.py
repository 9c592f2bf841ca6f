"""The export and the reader of logical forms, which need no OpenCCG."""

from xml.etree import ElementTree

import pytest

from showtell.agent.cli.main import main
from showtell.grammar.loading import load_grammar
from showtell.grammar.openccg.reading import read_logical_form
from showtell.grammar.openccg.standalone import export_grammar
from showtell.lexicon.errors import BadInput, ShowtellError

TOY = r"""
atoms: n np s
feature size: small middling large
class thing: cup; tea pot = teapot
$thing := n[small]:x { x=thing(noun=*) }
pick up := (s:e/^np[small|middling]:x)/(np/np[middling|large]) { e=task(object=x) } +0.5
rule n[?size]:x/n => np[?size]:x { x(limit="<any>") } +1.5
"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    (folder / "toy.ccg").write_text(TOY)
    assert main(["grammar", "export", str(folder / "new" / "xml"), "--grammar", str(folder)]) == 0
    return {path.stem: ElementTree.parse(path).getroot() for path in (folder / "new" / "xml").iterdir()}


def test_the_index_names_the_other_files(exported):
    assert {part.get("file") for part in exported["grammar"]} | {"grammar.xml"} == {f"{name}.xml" for name in exported}


def test_each_word_has_its_family_and_stem(exported):
    words = {entry.get("word"): (entry.get("pos"), entry.get("stem")) for entry in exported["morph"]}
    assert words == {"cup": ("thing", "cup"), "tea_pot": ("thing", "teapot"), "pick_up": ("wording0", "pick up")}
    assert exported["lexicon"].find("family[@pos='thing']//diamond[@mode='noun']/prop").get("name") == "[*DEFAULT*]"


def test_a_category_keeps_its_slashes_and_indices(exported):
    category = exported["lexicon"].find("family[@pos='wording0']/entry/complexcat")
    assert [part.tag for part in category] == ["atomcat", "slash", "atomcat", "slash", "complexcat", "lf"]
    assert [slash.get("mode") for slash in category.iter("slash")] == ["^", "*", "."]
    verb, thing = (atom.find(".//nomvar").get("name") for atom in category.findall("atomcat"))
    assert category.find(f"lf/satop[@nomvar='{verb}']/diamond[@mode='object']/nomvar").get("name") == thing


def test_sets_of_values_meet_in_a_type(exported):
    parents = {each.get("name"): each.get("parents") for each in exported["types"]}
    assert parents["size.middling"] == "size.large-or-middling size.middling-or-small"
    assert parents["size.small"] == "size.middling-or-small"


def test_a_rule_keeps_its_cost_its_variables_and_its_meaning(exported):
    rule = exported["rules"].find("typechanging")
    assert rule.get("name").endswith("+1.5")
    assert rule.find("arg//slash").get("mode") == "."
    assert rule.find("arg//featvar").get("name") == rule.find("result//featvar").get("name")
    assert rule.find("result//prop").get("name") == "<any>"


def test_the_english_grammar_is_exported_whole(tmp_path):
    grammar = load_grammar()
    export_grammar(grammar, tmp_path)
    lexicon, morph, rules = (
        ElementTree.parse(tmp_path / f"{name}.xml").getroot() for name in ("lexicon", "morph", "rules")
    )
    assert len(rules.findall("typechanging")) == len(grammar.rules)
    assert {entry.get("pos") for entry in morph} <= {family.get("pos") for family in lexicon}
    assert {"next_to", "cups", "pour", "7"} <= {entry.get("word") for entry in morph}


def test_another_grammars_files_are_not_overwritten(tmp_path):
    (tmp_path / "rules.xml").write_text('<rules name="mine"/>')
    with pytest.raises(BadInput, match=r"rules\.xml"):
        export_grammar(load_grammar(), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ['<rules name="mine"/>']


def test_a_nested_logical_form():
    node = read_logical_form(
        ElementTree.fromstring("""<lf><satop nom="w1:action"><prop name="task"/>
            <diamond mode="verb"><prop name="say"/></diamond>
            <diamond mode="object"><nom name="w2:text"/><prop name="words"/>
                <diamond mode="text"><prop name="12:30"/></diamond></diamond>
            <diamond mode="again"><nom idref="w2:text"/></diamond></satop></lf>""")
    )
    assert str(node) == "@x1(task ^ <verb>say ^ <object>x2(words ^ <text>12:30) ^ <again>x2)"


def test_a_flat_logical_form_is_put_back_in_spoken_order():
    said = '<satop nom="x" step="{}"><diamond mode="manner"><prop name="{}"/></diamond></satop>'
    form = ElementTree.fromstring(f"<lf>{said.format(10, 'gently')}{said.format(9, 'slowly')}</lf>")
    assert read_logical_form(form, lambda name, _: name.upper()).values == {"manner": ["SLOWLY", "GENTLY"]}


@pytest.mark.parametrize("inside", ["", "<satop/>", '<satop nom="x"><op name="xor"/></satop>'])
def test_a_strange_logical_form_is_refused(inside):
    with pytest.raises(ShowtellError, match="OpenCCG gave"):
        read_logical_form(ElementTree.fromstring(f"<lf>{inside}</lf>"))
