"""A score in the notation of Davis and Hirschberg's Figure 3."""

from __future__ import annotations

from talker.score import Score, TonedPhrase


def tobi(score: Score) -> str:
    """One phrase a line, indented by level: T topline, F final lowering, D pause."""
    return "\n".join([_line(phrase) for phrase in score.phrases])


def _line(phrase: TonedPhrase) -> str:
    # The paper drops the fraction: 137.7 Hz is T[137].
    marks = [f"T[{int(phrase.topline_hz)}]"]
    if phrase.final_lowering is not None:
        marks.append(f"F[{phrase.final_lowering:.2f}]".replace("[0.", "[."))
    marks += [f"{word.accent} {word.text}" if word.accent else word.text for word in phrase.words]
    marks.append(phrase.tune)
    if phrase.pause_ms:
        marks.append(f"D[{phrase.pause_ms}]")
    return "  " * phrase.level + " ".join(marks)
