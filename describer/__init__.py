"""What to say: a tour, a question or plain text as a discourse."""

from describer.narrative import act_discourse, act_texts, describe, instruction, used_cues, written

__all__ = ["act_discourse", "act_texts", "describe", "instruction", "used_cues", "written"]
