"""The numbers behind the intonation rules, from Davis and Hirschberg (1988)."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Style:
    """Hertz are those of the paper's speaker. Each voice maps them onto its own range."""

    topline_hz: float = 170.0
    level_ratio: float = 0.9
    lowest_topline_hz: float = 110.0
    baseline_hz: float = 85.0

    longest_pause_ms: int = 800
    pause_step_ms: int = 200
    shortest_pause_ms: int = 100
    tight_pause_ms: int = 100

    deepest_lowering: float = 0.87
    lowering_step: float = 0.03
    slightest_lowering: float = 0.96

    # Shares of an accent's height above the low tones.
    downstep: float = 0.8
    contrastive_prominence: float = 1.13
    inferable_prominence: float = 0.7

    def topline(self, level: int) -> float:
        return round(max(self.topline_hz * self.level_ratio**level, self.lowest_topline_hz), 1)

    def pause_before(self, level: int) -> int:
        return max(self.longest_pause_ms - self.pause_step_ms * level, self.shortest_pause_ms)

    def final_lowering(self, level: int, next_level: int | None) -> float:
        """The larger the topic that an utterance closes, the further its end sinks."""
        if next_level is None:
            return self.deepest_lowering
        if next_level > level:
            return self.slightest_lowering
        ratio = self.deepest_lowering + self.lowering_step * next_level
        return round(min(ratio, self.slightest_lowering), 4)


DEFAULT_STYLE = Style()
