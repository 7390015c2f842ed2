"""A Piper model that buzzes for as long as the words would take, with almost no work.

It is for tests of the service's processes and protocols, which never listen to the sound.
"""

import shutil

import numpy as np
import onnx
import onnx.numpy_helper
import onnx.parser

from talker.voices import find_model

_NETWORK = """
<ir_version: 8, opset_import: ["" : 15]>
buzzer (int64[1, tokens] input, int64[1] input_lengths, float[3] scales) => (float[] output) {
    zero = Constant <value = float[1, 1, 1] {0.0}> ()
    one = Constant <value = float {1.0}> ()
    jitter = Constant <value = float {0.01}> ()
    each = Constant <value = float {1.5}> ()
    ones = Constant <value = int64[2] {1, 1}> ()
    flat = Constant <value = int64[1] {1}> ()
    ids = Cast <to = 1> (input)
    nothing = Mul (ids, zero)
    wanted = Add (nothing, each)
    frames = Ceil (wanted)
    sum = ReduceSum (frames)
    row = Reshape (sum, flat)
    length = Cast <to = 7> (row)
    shape = Concat <axis = 0> (ones, length)
    empty = ConstantOfShape (shape)
    noise = RandomNormalLike (empty)
    slight = Mul (noise, jitter)
    latent = Add (slight, one)
    output = ConvTranspose <strides = [256]> (latent, pulse)
}
"""


def write_buzzer(folder):
    model, path = onnx.parser.parse_model(_NETWORK), folder / "buzzer.onnx"
    samples = np.arange(256, dtype=np.float32)
    pulse = np.sin(samples / 7) * np.exp(-samples / 60) / 2
    model.graph.initializer.append(onnx.numpy_helper.from_array(pulse[None, None], "pulse"))
    onnx.save(model, path)
    shutil.copy(f"{find_model('default')}.json", f"{path}.json")
    return path
