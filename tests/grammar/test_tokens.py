import pytest

from showtell.grammar.tokens import tokenize


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("DON'T   touch it!!", "do not touch it"),
        ("I ’m here; it 's late", "i am here . it is late"),
        ("wait 2.5mins, or 1/2 an hour", "wait 2.5 mins , or 1/2 an hour"),
        ("the 2nd M12 T-nut & 50%", "the 2nd m12 t nut and 50 percent"),
        ("re-open the café", "reopen the cafe"),
        ("(0.1,-0.2, 3)", "( 0.1 , -0.2 , 3 )"),
        ("... take the, um, jar, please.", "take the jar"),
        ("please", "please"),
        ("say please", "say please"),
        ('if I say "go on", knock', "if i say go on , knock"),
    ],
)
def test_words(text, words):
    assert " ".join(token.word for token in tokenize(text, {"um", "please"}, {"say"})) == words


def test_a_possessive_keeps_its_owner():
    assert [(token.word, token.owner) for token in tokenize("Noël’s cap")] == [("noels", "noel"), ("cap", "")]


def test_what_is_quoted_after_say_stays_as_typed():
    text = "say “Stop, please!” twice"
    _, quote, _ = tokenize(text, {"please"}, {"say"})
    assert quote.quoted
    assert text[quote.start : quote.end] == "Stop, please!"
