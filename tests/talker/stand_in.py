"""A loopback stand-in for Google's speech endpoint, which answers with MP3 from Piper."""

import base64
import json
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import numpy as np
import soxr

from talker import Speaker
from talker.encodings import encode
from tests.talker.discourses import score

LEAD_S = 0.15
# Played faster, so that the stand-in has a range of its own.
SPEED = 1.25


@cache
def source(text):
    return Speaker(plain=True, rate=1 / SPEED, threads=1).speak(score(text.strip(".,?")))


@cache
def speech_reply(text):
    speech = source(text)
    samples = soxr.resample(speech.samples.astype("float32"), speech.sample_rate * SPEED, 24_000)
    samples = np.pad(samples, round(LEAD_S * 24_000)).astype("int16")
    return 200, sound_line(encode(samples, 24_000, "mp3"))


def sound_line(data):
    payload = json.dumps([base64.b64encode(data).decode()])
    return ")]}'\n\n" + json.dumps([["wrb.fr", "jQ1olc", payload]], separators=(",", ":")) + "\n"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        text = json.loads(json.loads(form["f.req"][0])[0][0][1])[0]
        self.server.texts.append(text)
        if (reply := self.server.reply(text)) is None:
            self.server.closing.wait()
            return
        status, body = reply
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """Set `reply` to a function from the text to (status, body), or to None for no answer."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.texts, server.reply, server.closing = [], speech_reply, threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
