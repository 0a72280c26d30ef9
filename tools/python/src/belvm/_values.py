"""The values that the native module cannot make by itself on Python's stable ABI."""

from datetime import date, datetime, time, timedelta, timezone

__all__ = ["arrow_moment", "date", "datetime", "long_integer", "time", "zone"]

EPOCH = datetime(1970, 1, 1)
# Python may be set to refuse a longer run of digits.
MOST_DIGITS = 640


def long_integer(text: str) -> int:
    if len(text) <= MOST_DIGITS:
        return int(text)
    if text[0] == "-":
        return -long_integer(text[1:])
    half = len(text) // 2
    scale: int = 10**half
    return long_integer(text[:-half]) * scale + long_integer(text[-half:])


def zone(minutes: int) -> timezone:
    return timezone(timedelta(minutes=minutes))


def arrow_moment(arrow_format: str, count: int) -> date | time | datetime:
    if arrow_format == "tdD":
        return (EPOCH + timedelta(days=count)).date()
    moment = EPOCH + timedelta(microseconds=count)
    if arrow_format == "ttu":
        return moment.time()
    return moment if arrow_format == "tsu:" else moment.replace(tzinfo=timezone.utc)
