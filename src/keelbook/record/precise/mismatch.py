"""A Record that disagrees with itself."""


class Mismatch(Exception):
    """Ends the examination of one step."""


def require(holds: object, message: str) -> None:
    if not holds:
        raise Mismatch(message)
