import pytest

from talker import Lexicon, Score, Speaker, TalkerError, ssml
from talker.discourse import Constituent, Word
from tests.talker.discourses import phrase, score

FILE = """\
version 1
# Boston and New York
Worcester = /ˈwʊstɚ/
Houston = hyoo-ston
Houston Street = HOWston street   # not the city
Wilkes-Barre = wilks-berry
Städtle\tshtet leh
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "names.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Lexicon.load(path)

    return load


def said(lexicon, *parts):
    [only] = lexicon.apply(score(phrase(*parts))).phrases
    return [word.ipa or word.sounds_like for word in only.words]


def test_the_longest_name_wins(load):
    words = "houston Street toward Houston"
    assert said(load(FILE), words) == ["howston", "street", None, "hyoo-ston"]


def test_names_match_as_the_voice_gets_them(load):
    assert said(load(FILE), "Wilkes Barre Stadtle") == ["wilks", "berry", "shtet leh"]


def test_the_lexicon_wins_over_the_map(load):
    mapped = Constituent("Houston", (Word("Houston", ipa="ˈhuːstən"),))
    assert said(load(FILE), mapped, "Worcester") == ["hyoo-ston", "ˈwʊstɚ"]


@pytest.mark.parametrize(
    "saved",
    [
        FILE.encode("utf-16"),
        FILE.encode("utf-8-sig"),
        FILE.replace("\n", " \r\n\r\n").replace(" = ", "\xa0=\t"),
        FILE.replace("ä", "a\u0308").replace("Wilkes-", "Wilkes–"),
        FILE.replace("version 1\n", "") + FILE,
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(load, saved):
    assert load(saved) == load(FILE)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("version 2\nanything", "version 2.*upgrade"),
        ("\nWorcester wooster", r"line 2 \(Worcester wooster\): expected 'name = "),
        ("5th Avenue = fifth avenue", "numbers as words"),
        ("Houston Street = howston", "each of the name's 2 words"),
        ("Worcester = ˈwʊstɚ", "between two slashes"),
        ("Worcester = //", "no sounds"),
        ("Worcester = /ˈwʊstɚ/".encode("cp1252", "replace"), "save it as UTF-8"),
        ("Elm = elm\nELM = ellum", "lines 1 and 2 disagree"),
        (b"\x00\x01\x02\x03" * 9, "binary"),
        pytest.param(b"#" * 5_000_001, "larger than 5 MB", id="huge"),
    ],
)
def test_a_bad_file_names_the_cause(load, content, message):
    with pytest.raises(TalkerError, match=f"names.txt: .*{message}"):
        load(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(TalkerError, match=r"absent\.txt: No such file"):
        Lexicon.load(tmp_path / "absent.txt")


def test_pronunciations_reach_ssml_and_stored_scores(load):
    applied = load(FILE).apply(score("Worcester Houston"))
    assert Score.from_bytes(applied.to_bytes()) == applied
    assert 'ph="ˈwʊstɚ">Worcester<' in ssml(applied, "polly")
    assert '<sub alias="hyoo-ston">Houston<' in ssml(applied, "polly")


def test_pronunciations_reach_the_sound_but_not_the_words(load, speaker):
    taught = Speaker(lexicon=load("Elm = maple\nOak = /ˈmeɪpəl/"), threads=1)
    maple = speaker.speak(score("Maple")).encode()
    assert taught.speak(score("Elm")).encode() == taught.speak(score("Oak")).encode() == maple
    assert taught.speak(score("Elm")).to_json()[0]["words"][0]["text"] == "Elm"
    assert taught.fingerprint != speaker.fingerprint
