import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from talker import Score, Style, TalkerError, intone, tobi
from talker.discourse import Constituent, Discourse, Phrase, Role, Segment, Status, Word
from tests.talker.discourses import figure_3, phrase, score, segment

words = st.builds(
    Word,
    st.text(min_size=1, max_size=6),
    st.booleans(),
    st.none() | st.text(max_size=4),
    st.none() | st.integers(0, 3),
)
constituents = st.builds(
    Constituent, st.just(""), st.lists(words, max_size=2).map(tuple), st.sampled_from(Status)
)
phrases = st.builds(
    Phrase,
    st.lists(constituents, max_size=3).map(tuple),
    continued=st.booleans(),
    tight=st.booleans(),
    intermediate=st.booleans(),
    yes_no=st.booleans(),
    role=st.none() | st.sampled_from(Role),
    act=st.none() | st.integers(0, 9),
)
discourses = st.recursive(
    phrases,
    lambda parts: st.lists(parts, max_size=3).map(lambda each: segment(*each)),
    max_leaves=6,
).map(lambda part: Discourse(segment(part)))


def tones(*parts):
    return [
        " ".join([f"{w.accent} {w.text}" if w.accent else w.text for w in each.words] + [each.tune])
        for each in score(*parts).phrases
    ]


def test_the_papers_sample_route_gets_its_tones():
    assert tobi(figure_3()[1:]).splitlines() == [
        "  T[153] H*+L turn H*+L around L H% D[100]",
        "  T[153] F[.90] and H*+L start H*+L driving L L% D[600]",
        "  T[153] F[.90] H*+L Merge with H*+L Main Street L L% D[600]",
        "  T[153] H*+L Stay on Main Street for about H*+L one H*+L quarter of a H*+L mile"
        " L H% D[600]",
        "  T[153] F[.90] and H*+L cross the Longfellow H*+L Bridge L L% D[600]",
        "  T[153] F[.96] You'll H*+L come to a H*+L rotary L L% D[400]",
        "    T[137] H*+L Go about a H*+L quarter H*+L way H*+L around it L H% D[400]",
        "    T[137] F[.90] and H*+L turn onto H*+L Charles Street L L% D[600]",
        "  T[153] H*+L Number one H*+L thirty is about H*+L one H*+L eighth of a H*+L mile"
        " H*+L down L H% D[400]",
        "    T[137] F[.87] on your L+H* right H* side L L%",
    ]


def test_range_pauses_and_lowering_stop_at_their_limits():
    deep = segment("deep", "deep")
    for _ in range(6):
        deep = segment(deep)
    first, second, third, _ = score("top", deep, "top").phrases
    assert (first.topline_hz, first.final_lowering, first.pause_ms) == (170, 0.96, 100)
    assert (second.topline_hz, second.final_lowering, second.pause_ms) == (110, 0.96, 100)
    assert (third.final_lowering, third.pause_ms) == (0.87, 800)


def test_a_style_changes_the_numbers():
    style = Style(topline_hz=200, level_ratio=0.8, longest_pause_ms=500)
    first, second = intone(Discourse(segment("one", segment("two"))), style).phrases
    assert (first.pause_ms, second.topline_hz) == (300, 160)


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        (phrase("~Turn !right", role=Role.THEME), "Turn L+H* right L H%"),
        (phrase("Mill Road-", role=Role.RHEME, continued=True), "H* Mill Road L L%"),
        (phrase("!three ~turns", role=Role.RHEME), "H* three turns L L%"),
        (phrase("praised", role=Role.RHEME, rising=True), "H* praised L H%"),
        (phrase("!praised _by !us", role=Role.RHEME, downstep=True), "H* praised by !H* us L L%"),
        (phrase("_the ^soil", role=Role.THEME), "the L+H* soil L H%"),
        (phrase("_a rare ^feat"), "a H*+L rare !H* feat L L%"),
        (phrase("_Did _you ~say Elm Street-", yes_no=True), "Did you say H* Elm Street H H%"),
        (phrase("_on ~Main ~Street- _again"), "on H*+L Main Street again L L%"),
        (phrase("_and _then", continued=True), "and H*+L then L H%"),
    ],
)
def test_accents_and_tunes(said, expected):
    assert tones(said) == [expected]


def test_an_intermediate_phrase_has_no_boundary_pause_or_lowering():
    toned = score(phrase("left", intermediate=True), phrase("here", intermediate=True))
    inner, last = toned.to_json()
    assert (inner["boundary"], inner["pause_ms"], inner["final_lowering"]) == (None, 0, None)
    assert last["boundary"] == "L%"
    assert len(list(toned.intonational_phrases())) == 1


def test_json_has_the_public_shape():
    toned = score(segment(phrase("Turn ~left", act=1), "Stop"))
    assert json.loads(json.dumps(toned.of_act(1).to_json())) == [
        {
            "act": 1,
            "level": 1,
            "topline_hz": 153.0,
            "final_lowering": 0.9,
            "pause_ms": 600,
            "phrase_accent": "L",
            "boundary": "L%",
            "words": [
                {"text": "Turn", "accent": "H*+L", "status": "new"},
                {"text": "left", "accent": None, "status": "given"},
            ],
        }
    ]


@given(discourses)
def test_every_phrase_has_an_accent_and_survives_as_bytes(discourse):
    toned = intone(discourse, Style(downstep=0.7))
    assert all(any(word.accent for word in each.words) for each in toned.phrases)
    assert all(each.pause_ms == 0 and each.boundary for each in toned.phrases[-1:])
    assert Score.from_bytes(toned.to_bytes()) == toned


def test_a_discourse_without_words_has_no_phrases():
    assert intone(Discourse(Segment("empty", (Phrase(()),)))).phrases == ()


def test_a_score_stored_by_the_first_release_still_opens():
    stored = bytes.fromhex(
        "018baeaed5898e8e564a0b292dca53d251aac8494d2b01d2a9892032a92423154815e564a6679428"
        "c5ea18e8189a1be819e818e8599803394a3e40491f55259dbcd29c9cd8d85800"
    )
    assert Score.from_bytes(stored) == score("Turn !left _at ~the ^light")


def test_a_whole_trip_fits_in_a_url():
    assert len(figure_3().to_bytes()) < 400


@pytest.mark.parametrize("data", [b"", b"\x01", b"\x01junk", figure_3().to_bytes()[:-20]])
def test_damaged_bytes_are_refused(data):
    with pytest.raises(TalkerError, match="damaged"):
        Score.from_bytes(data)


def test_a_newer_score_is_refused():
    with pytest.raises(TalkerError, match="format 2"):
        Score.from_bytes(b"\x02" + figure_3().to_bytes()[1:])


def test_tones_lexicons_and_encodings_need_no_heavy_library():
    code = "from talker import ENCODINGS, DiskCache, Lexicon, intone"
    check = "import sys; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", f"{code}; {check}"], check=True)
