import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.agent.voice.wording import MOST_LETTERS, for_the_ear


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("It weighs 0.35 kg.", "It weighs three hundred and fifty grams."),
        ("It is 1 m away.", "It is one metre away."),
        ("It is between 0.2 and 0.4 m.", "It is between twenty and forty centimetres."),
        ("I felt 12.3456 N (not 3-5 N).", "I felt twelve point three five newtons, not three to five newtons."),
        ("It is at -0.004.", "It is at minus zero point zero zero four."),
        ("Wait 30 s, then turn 90°.", "Wait thirty seconds, then turn ninety degrees."),
        ("I see 1,250 screws, 50% of them.", "I see one thousand two hundred and fifty screws, fifty percent of them."),
        ("I see 2 mugs.", "I see two mugs."),
        ('Did you say "pick up red_block"?', "Did you say pick up red block?"),
        ("To tidy:\n1. Open the box\n2. close it", "To tidy: First, open the box. Second, close it."),
        ("I see pens, cups, keys, a, b, c, d, e and f.", "I see pens, cups, keys, a, b, c, and three more."),
        ("Which: a, b, c, d, e, f, g, h or i?", "Which: a, b, c, d, e, f, g, h or i?"),
        ("I see [[h@loU]] <break/>.", "I see, h loU, break ."),
        ("...", ""),
    ],
)
def test_text_is_worded_for_the_ear(written, spoken):
    assert " ".join(for_the_ear(written)).replace(", ,", ",") == spoken


def test_each_sentence_is_spoken_by_itself():
    assert for_the_ear("It is 2.5 cm. Is that right?") == ["It is two point five centimetres.", "Is that right?"]


@settings(deadline=None, derandomize=True, database=None)
@given(st.text("0123456789.,-–[]<>\n mkgN°"))
def test_no_markup_reaches_the_synthesiser(text):
    assert not set("[]<>\n") & set("".join(for_the_ear(text)))


def test_an_endless_sentence_is_spoken_whole_in_pieces():
    sentence = f"I will {' and then '.join(['put the block in the bin'] * 200)}."
    pieces = for_the_ear(sentence)
    assert (" ".join(pieces), max(map(len, pieces)) <= MOST_LETTERS) == (sentence, True)
