"""An offline neural voice: any Piper model that reads eSpeak's phonemes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from talker.errors import TalkerError
from talker.score import Span
from talker.sound.arrays import Floats
from talker.sound.phones import has_language
from talker.sound.script import PitchGuide, Recording, Script, ScriptWord, sonorant_spans
from talker.voices.network import Network, Tensor
from talker.voices.steering import Steering

# A voice that knows it is about to stop turns creaky, just where the last tones fall. So the
# network reads on into these words, which are given no time and are never heard.
SILENT_CONTINUATION = " ænd ðˈɛn ɡˌoʊ ˈɑːn?"
# A high voice is clearer if it may finish its last word, and with less of the network's noise.
_CONTINUATION_AFTER_COMMA, _HIGH_VOICE_NOISE = ", ænd ðˈɛn ɡˌoʊ ˈɑːn.", 0.333
_NO_TIME = 1e-6
# The voice that is left in the last tokens of a vowel before a stop or a fricative.
_CLOSURE_S = 0.03
# Time and memory grow with the square of the length, so an endless phrase is said in parts.
_MOST_PHONES = 200


class _Token(NamedTuple):
    id: int
    # Tokens of one phone share a number.
    group: int
    stretch: float
    least_s: float


class PiperVoice:
    """A loaded Piper model, whose configuration is the .json file beside it."""

    def __init__(self, model: Path, threads: int, steering: Steering | None = None) -> None:
        settings = Path(f"{model}.json")
        try:
            config = json.loads(settings.read_bytes())
            self.language = str(config["espeak"]["voice"])
            self._sample_rate = int(config["audio"]["sample_rate"])
            self._hop = int(config.get("hop_length", 256))
            self._ids = {symbol: ids[0] for symbol, ids in config["phoneme_id_map"].items()}
            self._pad, self._end = self._ids["_"], self._ids["$"]
            # Some voices have one symbol for a pair of vowels, such as "aɪ".
            clusters = sorted(map("".join, config.get("vowel_clusters") or ()), key=len)
            self._symbol = re.compile("|".join([*map(re.escape, reversed(clusters)), "."]))
            inference = config.get("inference", {})
            self._noise = float(inference.get("noise_scale", 0.667))
            self._length = float(inference.get("length_scale", 1.0))
            self._timing_noise = float(inference.get("noise_w", 0.8))
            self._speaker = config.get("default_speaker_id", 0)
        except OSError as error:
            raise TalkerError(f"cannot read the voice's {settings}: {error.strerror}") from error
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise TalkerError(f"{settings} is not the configuration of a Piper voice") from error
        if config.get("phoneme_type", "espeak") != "espeak":
            raise TalkerError(f"the voice {model} does not read eSpeak's phonemes")
        if not has_language(self.language):
            raise TalkerError(f"{settings} names '{self.language}', which is no voice of eSpeak's")
        try:
            self._network = Network(model, threads)
        # Protobuf and ONNX Runtime share no base class for their errors.
        except Exception as error:
            raise TalkerError(f"{model} is damaged or is not a Piper model") from error
        self._steering = steering

    @property
    def _is_high(self) -> bool:
        return self._steering is not None and self._steering.range.is_high

    def say(self, script: Script, pitch: PitchGuide | None = None) -> Recording:
        frame_s = self._hop / self._sample_rate
        parts, spans, start = [], [], 0
        for words in _parts(script.words):
            encoded, edges = self._encode(words, script.punctuation)
            phones = (Span(*each) for each in pairwise((start + edges) * frame_s))
            spans += [[next(phones) for _ in word.phones] for word in words]
            end = start + encoded[0].shape[-1]
            parts.append((encoded, (np.arange(start, end) + 0.5) * frame_s))
            start = end
        if pitch and self._steering:
            target = pitch(spans)
            edges = np.ravel(sonorant_spans(script, spans))
            for encoded, times in parts:
                sonorant = np.searchsorted(edges, times) % 2 == 1
                self._steering.set_pitch(encoded[0][0], np.interp(times, *target), sonorant)
        samples = np.concatenate([self._network.decode(encoded) for encoded, _ in parts])
        return Recording(samples, self._sample_rate, spans, bool(pitch and self._steering))

    def _encode(self, words: Sequence[ScriptWord], mark: str | None) -> tuple[list[Tensor], Floats]:
        """The decoder's inputs, and the frames at which the phones' edges lie."""
        tokens = self._tokens("^", 0, 1.0)
        # For each phone that begins a symbol: its number, and its first token.
        firsts: dict[int, int] = {}
        closures: list[int] = []
        count = 0
        for place, word in enumerate(words):
            if place:
                tokens += self._tokens(" ", len(tokens), min(word.phones[0].stretch, 1.0))
            texts = [timed.phone.stress + timed.phone.symbol for timed in word.phones]
            owners = [index for index, text in enumerate(texts) for _ in text]
            for symbol in self._symbol.finditer("".join(texts)):
                phone, stretch, least_s = word.phones[index := owners[symbol.start()]]
                if index and tokens[-1].least_s and not phone.is_sonorant:
                    _lengthen_before_closure(tokens)
                    closures.append(len(firsts))
                first = firsts.setdefault(count + index, len(tokens))
                tokens += self._tokens(symbol[0], first, stretch, least_s)
            count += len(word.phones)
        firsts[count] = len(tokens)
        if mark is None:
            unheard = _CONTINUATION_AFTER_COMMA if self._is_high else SILENT_CONTINUATION
            tokens += self._tokens(unheard, len(tokens), _NO_TIME)
        else:
            tokens += self._tokens(mark, len(tokens), 1.0)
        tokens.append(_Token(self._end, len(tokens), 1.0, 0.04))
        frames, encoded = self._run(tokens, steady=mark is None)
        # The padding between two phonemes is the glide from one to the other.
        before = np.array(list(firsts.values())) - 1
        before[closures] -= 1
        starts = np.cumsum(frames)[before] - frames[before]
        # Two phones with one symbol share its time.
        return encoded, np.interp(np.arange(count + 1), list(firsts), starts)

    def _tokens(self, symbols: str, group: int, stretch: float, least_s: float = 0) -> list[_Token]:
        known = [self._ids[each] for each in self._symbol.findall(symbols) if each in self._ids]
        return [_Token(each, group, stretch, least_s) for one in known for each in (one, self._pad)]

    def _run(self, tokens: Sequence[_Token], *, steady: bool) -> tuple[Floats, list[Tensor]]:
        ids, groups, stretch, least_s = map(np.array, zip(*tokens, strict=True))
        # Where the tones set the lengths, the network's random timing would only blur them.
        timing_noise = 0.0 if steady else self._timing_noise
        noise = _HIGH_VOICE_NOISE if steady and self._is_high else self._noise
        scales = [noise, self._length, timing_noise]
        inputs = {
            "input": ids.astype(np.int64)[None],
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array(scales, np.float32),
            "stretch": stretch.astype(np.float32),
            "least": (least_s * self._sample_rate / self._hop).astype(np.float32),
            "same_phone": (groups[:, None] == groups).astype(np.float32),
            "sid": np.array([self._speaker], np.int64),
        }
        return self._network.encode(inputs)


def _lengthen_before_closure(tokens: list[_Token]) -> None:
    """Move the last phone's minimum length to earlier tokens.

    The sound runs ahead of the tokens. Before a stop or a fricative, a vowel's last symbol is
    already voiceless, and to lengthen it would only draw out the consonant.
    """
    _, group, _, least_s = tokens[-1]
    for place in range(group - 1, len(tokens)):
        if place < len(tokens) - 2:
            tokens[place] = tokens[place]._replace(group=group - 1, least_s=least_s - _CLOSURE_S)
        else:
            tokens[place] = tokens[place]._replace(group=place, least_s=0.0)


def _parts(words: Sequence[ScriptWord]) -> Iterator[Sequence[ScriptWord]]:
    start = phones = 0
    for index, word in enumerate(words):
        if phones and phones + len(word.phones) > _MOST_PHONES:
            yield words[start:index]
            start, phones = index, 0
        phones += len(word.phones)
    yield words[start:]
