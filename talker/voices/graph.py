"""A Piper (VITS) network, changed so that it can be steered.

Its noise comes from a fixed table, so that the same input always gives the same samples. Its
phoneme durations can be set and read back. It is cut into an encoder and a decoder at the latent
frames, where pitch can be changed before there is any sound. And the decoder's last layers are cut
off as an upsampler, each of whose samples depends on so short a time that it can work in pieces.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
import onnx.numpy_helper
import onnx.parser

# A prime, so that the table never lines up with the rows of a tensor.
_NOISE_LENGTH = 100_003

_NOISE = f"""
noise (float[] like) => (float[] result) {{
    zero = Constant <value = int64 {{0}}> ()
    one = Constant <value = int64 {{1}}> ()
    length = Constant <value = int64 {{{_NOISE_LENGTH}}}> ()
    size = Size (like)
    shape = Shape (like)
    places = Range (zero, size, one)
    wrapped = Mod (places, length)
    flat = Gather (noise_table, wrapped)
    result = Reshape (flat, shape)
}}
"""

# `same_phone` is 1 where two tokens belong to one phone, and `least` is that phone's minimum.
# Each token's end is rounded to a frame. Rounding its length would lose small stretches.
_TIMING = """
timing (float[] like) => (float[] result) {
    one = Constant <value = float {1.0}> ()
    axis = Constant <value = int64 {2}> ()
    natural = Ceil (like)
    stretched = Mul (natural, stretch)
    phone = MatMul (stretched, same_phone)
    lacking = Div (least, phone)
    growth = Max (lacking, one)
    wanted = Mul (stretched, growth)
    ends = CumSum (wanted, axis)
    starts = CumSum <exclusive = 1> (wanted, axis)
    last = Round (ends)
    first = Round (starts)
    result = Sub (last, first)
}
"""
_INPUTS = {"stretch": ["tokens"], "least": ["tokens"], "same_phone": ["tokens", "tokens"]}

_AS_IMAGE = """
as_image (float[] like) => (float[] result) {
    axes = Constant <value = int64[1] {2}> ()
    result = Unsqueeze (like, axes)
}
"""

Nodes = Sequence[onnx.NodeProto]
Values = Sequence[onnx.ValueInfoProto]


def network_parts(path: Path) -> tuple[bytes, bytes, bytes]:
    """The encoder, the decoder and the upsampler, as ONNX models.

    The encoder has three more inputs than the model had. Its outputs are each token's number of
    frames and then the decoder's inputs, of which the first is the latent frames.
    """
    model = onnx.load(path, format="protobuf", load_external_data=False)
    graph = model.graph
    [durations] = [node.output[0] for node in graph.node if node.op_type == "Ceil"]
    noise = [node for node in graph.node if node.op_type == "RandomNormalLike"][-1]
    sums = [node for node in _after(noise.output[0], graph.node) if node.op_type == "Add"]
    latent = sums[0].output[0]
    patches = {"Ceil": _TIMING, "RandomNormalLike": _NOISE}
    nodes = [
        new
        for node in graph.node
        for new in (
            _in_place_of(node, patches[node.op_type]) if node.op_type in patches else [node]
        )
    ]
    # NumPy promises that this generator's stream will never change.
    table = np.random.RandomState(0).standard_normal(_NOISE_LENGTH).astype(np.float32)
    graph.initializer.append(onnx.numpy_helper.from_array(table, "noise_table"))
    graph.input.extend(_floats(name, shape) for name, shape in _INPUTS.items())
    nodes = _with_2d_vocoder(nodes, graph)
    # The decoder also takes a mask of the frames, and a speaker if there are several.
    variable = {name for given in graph.input for name in _made(_after(given.name, nodes))}
    late = _after(latent, nodes)
    crossing = {name for node in late for name in node.input} & variable - _made(late)
    between = [_floats(name) for name in (latent, *sorted(crossing - {latent}))]
    coarse = [node.input[0] for node in nodes if node.op_type == "ConvTranspose"][:2][-1]
    # A name is all that is sure to survive optimization.
    sound = f"reach {_reach(_after(coarse, nodes))}"
    nodes.append(onnx.helper.make_node("Identity", [graph.output[0].name], [sound]))
    return (
        _part(model, nodes, graph.input, [_floats(durations), *between]),
        _part(model, nodes, between, [_floats(coarse)]),
        _part(model, nodes, [_floats(coarse)], [_floats(sound)]),
    )


def _reach(nodes: Nodes) -> int:
    """How many steps of their input, to either side, can change a sample of their output."""
    reaches: dict[str, float] = {}
    step = 1.0
    for node in nodes:
        settings = {setting.name: setting.ints[-1] for setting in node.attribute if setting.ints}
        step /= settings.get("strides", 1)
        before = max((reaches.get(name, 0.0) for name in node.input), default=0.0)
        reaches |= dict.fromkeys(node.output, before + settings.get("pads", 0) * step)
    # One more, as each layer takes in whole steps of the one before.
    return math.ceil(max(reaches.values())) + 1


def _floats(name: str, shape: Sequence[str] | None = None) -> onnx.ValueInfoProto:
    return onnx.helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape)


def _made(nodes: Nodes) -> set[str]:
    return {name for node in nodes for name in node.output}


def _after(tensor: str, nodes: Nodes) -> Nodes:
    """The nodes that depend on the tensor, in order."""
    reached, found = {tensor}, []
    for node in nodes:
        if not reached.isdisjoint(node.input):
            reached.update(node.output)
            found.append(node)
    return found


def _part(model: onnx.ModelProto, nodes: Nodes, inputs: Values, outputs: Values) -> bytes:
    """A model of just the nodes that lead from the inputs to the outputs."""
    given = {value.name for value in inputs}
    needed, kept = {value.name for value in outputs}, []
    for node in reversed(nodes):
        if not needed.isdisjoint(node.output):
            needed.update(set(node.input) - given)
            kept.append(node)
    weights = [tensor for tensor in model.graph.initializer if tensor.name in needed]
    graph = onnx.helper.make_graph(kept[::-1], "part", inputs, outputs, weights)
    part = onnx.helper.make_model(
        graph, ir_version=model.ir_version, opset_imports=model.opset_import
    )
    return bytes(part.SerializeToString())


def _with_2d_vocoder(nodes: Nodes, graph: onnx.GraphProto) -> list[onnx.NodeProto]:
    """The vocoder's sound as an image one row high, for which ONNX Runtime has faster kernels."""
    weights = {tensor.name: tensor for tensor in graph.initializer}
    first = next(node for node in nodes if node.op_type == "ConvTranspose")
    widening = _in_place_of(onnx.helper.make_node("", first.input[:1], ["image"]), _AS_IMAGE)
    first.input[0] = "image"
    for node in _after("image", nodes):
        if node.op_type in ("Conv", "ConvTranspose"):
            weights[node.input[1]].dims.insert(2, 1)
            for setting in node.attribute:
                if setting.name == "pads":
                    setting.ints[:] = [0, setting.ints[0], 0, setting.ints[1]]
                elif setting.ints:
                    setting.ints.insert(0, 1)
    at = nodes.index(first)
    return [*nodes[:at], *widening, *nodes[at:]]


def _in_place_of(old: onnx.NodeProto, source: str) -> list[onnx.NodeProto]:
    nodes = list(onnx.parser.parse_graph(source).node)
    names = {node.output[0]: f"{old.output[0]}/{node.output[0]}" for node in nodes}
    names.update(like=old.input[0], result=old.output[0])
    for node in nodes:
        node.input[:] = [names.get(name, name) for name in node.input]
        node.output[:] = [names[name] for name in node.output]
    return nodes
