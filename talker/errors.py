"""The one failure that the talker reports to users."""


class TalkerError(Exception):
    """Speech could not be made, played or written. The message names the cause."""


def missing_extra(purpose: str, extra: str) -> TalkerError:
    return TalkerError(
        f"{purpose} needs the '{extra}' extra: in the checkout, run pip install \".[{extra}]\""
    )
