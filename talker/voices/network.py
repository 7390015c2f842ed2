"""A Piper network, loaded from a saved copy of its optimized parts where there is one."""

from __future__ import annotations

import hashlib
import tempfile
import zlib
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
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
        encoder, decoder, upsampler = _optimized(model)
        self._encoder = _session(encoder, _LEVELS.ORT_DISABLE_ALL, threads)
        # The last optimizations depend on the processor, so they are not in the saved copy.
        self._decoder = _session(decoder, _LEVELS.ORT_ENABLE_ALL, threads)
        # A piece of the sound for each thread is a third quicker than sharing out each layer.
        self._upsampler, self._threads = _session(upsampler, _LEVELS.ORT_ENABLE_ALL, 1), threads
        self._reach = int(self._upsampler.get_outputs()[0].name.split()[-1])

    def encode(self, inputs: Mapping[str, Tensor]) -> tuple[Floats, list[Tensor]]:
        """Each token's number of frames, and the decoder's inputs. The first is the latent."""
        taken = {given.name: inputs[given.name] for given in self._encoder.get_inputs()}
        frames, *encoded = self._encoder.run(None, taken)
        return frames.ravel().astype(np.float64), encoded

    def decode(self, encoded: Sequence[Tensor]) -> Floats:
        names = [given.name for given in self._decoder.get_inputs()]
        [coarse] = self._decoder.run(None, dict(zip(names, encoded, strict=True)))
        edges = np.unique(np.linspace(0, coarse.shape[-1], self._threads + 1).astype(int))
        with ThreadPoolExecutor(self._threads) as pool:
            pieces = list(pool.map(partial(self._upsampled, coarse), edges[:-1], edges[1:]))
        return np.concatenate(pieces, dtype=np.float64)

    def _upsampled(self, coarse: Tensor, start: int, end: int) -> Tensor:
        first = max(start - self._reach, 0)
        piece = coarse[..., first : end + self._reach]
        [samples] = self._upsampler.run(None, {self._upsampler.get_inputs()[0].name: piece})
        return np.ravel(samples.reshape(piece.shape[-1], -1)[start - first : end - first])


def _session(model: bytes, level: Any, threads: int, save_as: str = "") -> Any:
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = level
    options.optimized_model_filepath = save_as
    options.intra_op_num_threads = threads
    options.log_severity_level = 4
    # Idle threads would otherwise spin on the cores that another part or another phrase needs.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


def _optimized(model: Path) -> list[bytes]:
    """Changing and optimizing the network would be half of a new process's time to first sound."""
    code = Path(__file__).with_name("graph.py")
    key = hashlib.sha256(f"{digest(model)} {digest(code)} {onnxruntime.__version__}".encode())
    keys = [f"{key.hexdigest()}_{part}" for part in ("encoder", "decoder", "upsampler")]
    saved = DiskCache(home() / "networks", _MOST_SAVED_BYTES, suffix="network")
    parts = [data[4:] for data in map(saved.get, keys) if data and data[:4] == _checksum(data[4:])]
    if len(parts) == len(keys):
        return parts
    from talker.voices.graph import network_parts

    parts = []
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "part.onnx")
        for name, part in zip(keys, network_parts(model), strict=True):
            _session(part, _LEVELS.ORT_ENABLE_EXTENDED, 1, save_as=str(file))
            parts.append(file.read_bytes())
            saved.put(name, _checksum(parts[-1]) + parts[-1])
    return parts


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")
