"""Data that travels in a URL and comes back unaltered, so that no instance has to keep it."""

from __future__ import annotations

import base64
import hmac

_SIGNATURE_BYTES = 16


def seal(data: bytes, key: bytes, purpose: bytes) -> str:
    """`purpose` keeps one kind of token from being taken for another."""
    signature = hmac.digest(key, purpose + b":" + data, "sha256")[:_SIGNATURE_BYTES]
    return base64.urlsafe_b64encode(signature + data).decode().rstrip("=")


def unseal(token: str, key: bytes, purpose: bytes) -> bytes | None:
    """None if the token is damaged or forged."""
    try:
        data = base64.urlsafe_b64decode(token + "==")[_SIGNATURE_BYTES:]
    except ValueError:
        return None
    # Comparing the text refuses the other spellings that Base64 has for the same bytes.
    return data if hmac.compare_digest(seal(data, key, purpose), token) else None
