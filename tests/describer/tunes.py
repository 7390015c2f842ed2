"""A discourse in the papers' notation, for tests of answers and monologues."""

from talker import intone


def tunes(discourse, *, contrast=False):
    """Each accented word as `word/accent`, and each phrase's closing tones in brackets.

    `@n` is a stress moved to syllable n. With `contrast`, a contrastive accent ends in c.
    """
    shown = []
    for phrase in intone(discourse).phrases:
        for word in phrase.words:
            text = word.text
            if word.accent:
                text += "" if word.syllable is None else f"@{word.syllable}"
                text += f"/{word.accent}" + (
                    "c" if contrast and word.status == "contrastive" else ""
                )
            shown.append(text)
        boundary = phrase.boundary or ""
        if phrase.final_lowering is not None:
            boundary = boundary.replace("%", "$")
        shown.append(f"[{phrase.phrase_accent}{boundary}]")
    return " ".join(shown)
