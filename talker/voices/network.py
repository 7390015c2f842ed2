"""A Piper network, loaded from a saved copy of its optimized halves where there is one."""

from __future__ import annotations

import hashlib
import tempfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from talker.cache import DiskCache
from talker.download import digest
from talker.files import home
from talker.sound.arrays import Floats

Tensor = NDArray[Any]

_MOST_SAVED_BYTES = 500_000_000
_LEVELS = onnxruntime.GraphOptimizationLevel


class Network:
    """Tokens to latent frames, and those to samples."""

    def __init__(self, model: Path, threads: int) -> None:
        encoder, decoder = _optimized(model)
        self._encoder = _session(encoder, _LEVELS.ORT_DISABLE_ALL, threads)
        # The last optimizations depend on the processor, so they are not in the saved copy.
        self._decoder = _session(decoder, _LEVELS.ORT_ENABLE_ALL, threads)

    def encode(self, inputs: Mapping[str, Tensor]) -> tuple[Floats, list[Tensor]]:
        """Each token's number of frames, and the decoder's inputs. The first is the latent."""
        taken = {given.name: inputs[given.name] for given in self._encoder.get_inputs()}
        frames, *encoded = self._encoder.run(None, taken)
        return frames.ravel().astype(np.float64), encoded

    def decode(self, encoded: Sequence[Tensor]) -> Floats:
        names = [given.name for given in self._decoder.get_inputs()]
        [samples] = self._decoder.run(None, dict(zip(names, encoded, strict=True)))
        return np.ravel(samples).astype(np.float64)


def _session(model: bytes, level: Any, threads: int, save_as: str = "") -> Any:
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = level
    options.optimized_model_filepath = save_as
    options.intra_op_num_threads = threads
    options.log_severity_level = 4
    # Idle threads would otherwise spin on the cores that the other half or another phrase needs.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


def _optimized(model: Path) -> list[bytes]:
    """Changing and optimizing the network would be half of a new process's time to first sound."""
    code = Path(__file__).with_name("graph.py")
    key = hashlib.sha256(f"{digest(model)} {digest(code)} {onnxruntime.__version__}".encode())
    keys = [f"{key.hexdigest()}_{half}" for half in ("encoder", "decoder")]
    saved = DiskCache(home() / "networks", _MOST_SAVED_BYTES, suffix="network")
    halves = [data[4:] for data in map(saved.get, keys) if data and data[:4] == _checksum(data[4:])]
    if len(halves) == len(keys):
        return halves
    from talker.voices.graph import encoder_and_decoder

    halves = []
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "half.onnx")
        for name, half in zip(keys, encoder_and_decoder(model), strict=True):
            _session(half, _LEVELS.ORT_ENABLE_EXTENDED, 1, save_as=str(file))
            halves.append(file.read_bytes())
            saved.put(name, _checksum(halves[-1]) + halves[-1])
    return halves


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")
