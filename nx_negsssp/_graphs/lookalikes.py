"""Names that are unequal, but that a person would take for the same: 2 and "2", Rome and rome.

They stay distinct. This module only finds them, for warnings and for the advice in errors.
"""

import itertools
import re
import unicodedata
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from typing import NamedTuple, cast
from uuid import UUID

import numpy as np

from ..core.failures import reraise_interruption, suppress
from .columns import is_missing

#: For str.translate. It drops NUL, the soft hyphen, the zero-width space, direction marks, the
#: word joiner and the byte-order mark, and narrows the full-width forms of ASCII.
_PLAIN_FORMS = {
    **dict.fromkeys([0x00, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF]),
    **{0xFEE0 + code: code for code in range(0x21, 0x7F)},
}
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
#: It stands around each name in a joined text. A name that holds it only takes longer to clear.
_BORDER = "^"
#: In a joined text: a blank name, or spaces, quotes or a full stop that folding may remove.
_UNTIDY = ("^^", "  ", "^ ", " ^", '^"', "^'", ".^")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WRITTEN_DATE = re.compile(
    r"(\d+|[a-z]+)[-/., ]+(\d+|[a-z]+)[-/., ]+(\d+)(?:[ ,t]+(\d+):(\d+)(?::(\d+))? ?([ap]m)?)?"
)
# A text is parsed only if it matches one of these. While CPython words the error for any other, it
# runs signal handlers, and loses what they raise.
_INTEGER = re.compile(r"[-+]?\d+")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?")
_ISO_TIME = re.compile(
    r"\d\d(?:(:?)\d\d(?:\1\d\d(?:[.,]\d+)?)?)?(?:z|[-+]\d\d(?::?\d\d)?)?", re.ASCII
)
_ISO_DATE = re.compile(rf"(?:\d{{4}}-\d\d-\d\d|\d{{8}})(?:[t _]{_ISO_TIME.pattern})?", re.ASCII)
#: An error compares a name with at most this many, so that it stays cheap to raise and catch.
_MOST_COMPARED = 50
#: The most blank names, and the most pairs, that a warning spells out.
_MOST_SHOWN = 3


class Pair(NamedTuple):
    """The positions of two names that look alike."""

    earlier: int
    later: int


def folded(text: str) -> str:
    """The text without what a reader overlooks.

    That is letter case, stray spaces, quotes around it, a last full stop, and Unicode's forms.
    """
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFC", text.translate(_PLAIN_FORMS))
    text = " ".join(text.casefold().split())
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1].strip()
    return text.removesuffix(".") or text


def spelled_like(name: object, names: Iterable[Hashable]) -> Hashable | None:
    """The first of `names` that differs from this column's or attribute's name only in form."""
    wanted = folded(str(name))
    others = (other for other in names if isinstance(other, str | int) and other != name)
    return next((other for other in others if folded(str(other)) == wanted), None)


def spells_a_number(text: str) -> bool:
    """Whether a text is a number, or infinity, as a parser of files would take it."""
    text = text.strip().lower()
    return bool(_NUMBER.fullmatch(text)) or text.lstrip("+-") in ("inf", "infinity", "nan")


def plainly_distinct(names: Sequence[Hashable]) -> bool:
    """Whether distinct names are all integers, or all tidy text that differs by more than case.

    This clears most tables in a few passes over one string, with no Python step for each name.
    """
    try:
        text = _BORDER + _BORDER.join(cast(Sequence[str], names)) + _BORDER
    except TypeError as error:
        reraise_interruption(error)
        return set(map(type, names)) == {int}
    if not text.isprintable():
        return False
    if not text.isascii() and (
        _FULL_WIDTH.search(text) or not unicodedata.is_normalized("NFC", text)
    ):
        return False
    # A search for one character is far quicker than one for two, and mostly settles it.
    if any(all(map(text.__contains__, mark)) and mark in text for mark in _UNTIDY):
        return False
    lower = text.casefold()
    if lower == text or lower.upper() == text:
        return True
    parts = lower[1:-1].split(_BORDER)
    return len(set(parts)) == len(parts) == len(names)


def doubts_about(names: Sequence[Hashable], place: Callable[[int], object]) -> str | None:
    """One warning for all the distinct names that are blank or look alike. None if none does.

    The repr of `place(i)` says where names[i] stands.
    """
    appearances = list(map(_appearance, names))
    blanks = [at for at, seen in enumerate(appearances) if isinstance(seen, str) and not seen]
    pairs = [pair for pair in _lookalike_pairs(names, appearances) if appearances[pair.later] != ""]

    def shown(position: int) -> str:
        return f"{names[position]!r} {place(position)!r}"

    def listed(examples: list[str], count: int) -> str:
        return "; ".join(examples) + (f"; and {count - _MOST_SHOWN:,} more" * (count > _MOST_SHOWN))

    sentences = []
    if pairs:
        examples = [
            f"{shown(pair.earlier)} and {shown(pair.later)}" for pair in pairs[:_MOST_SHOWN]
        ]
        remedies = dict.fromkeys(_remedy(names[earlier], names[later]) for earlier, later in pairs)
        sentences.append(
            f"Names that look alike are different nodes: {listed(examples, len(pairs))}. "
            f"If they mean one node, {', and '.join(remedies)}."
        )
    if blanks:
        examples = [shown(position) for position in blanks[:_MOST_SHOWN]]
        sentences.append(
            f"A blank name is a node like any other: {listed(examples, len(blanks))}. "
            "If it means a missing value, fill it in or drop its rows."
        )
    return " ".join(sentences) or None


def _remedy(name: Hashable, other: Hashable) -> str:
    if _kind(name) != _kind(other):
        return "give all names one type, as by reading both columns as text or parsing both"
    if not isinstance(name, str) or not isinstance(other, str):
        return "round them"
    if name.strip() == other.strip():
        return "strip the spaces around names"
    if name.strip().casefold() == other.strip().casefold():
        return "write them in one letter case, with no spaces around"
    return "spell them alike, down to punctuation, spaces and Unicode's forms, which ascii() shows"


def _lookalike_pairs(names: Sequence[Hashable], appearances: list[Hashable]) -> list[Pair]:
    """The pairs among distinct names that look alike, in linear time.

    Two texts are never compared as numbers or dates: "1.1" and "1.10" may well be two tasks.
    """
    pairs = set()
    first_with: dict[Hashable, int] = {}
    for position, appearance in enumerate(appearances):
        earlier = first_with.setdefault(appearance, position)
        if earlier != position:
            pairs.add(Pair(earlier, position))
    if len(set(map(_kind, names))) > 1:
        for position, name in enumerate(names):
            for reading in _readings(name):
                other = first_with.get(_appearance(reading))
                if other is not None and _kind(names[other]) != _kind(name):
                    pairs.add(Pair(min(other, position), max(other, position)))
    return sorted(pairs)


def node_like(
    name: object, nodes: Iterable[Hashable], is_node: Callable[[Hashable], bool]
) -> Hashable | None:
    """A node that looks like `name`, which is not one. It takes constant time, so may miss it."""
    try:
        hash(name)
    except TypeError as error:
        reraise_interruption(error)
        return None
    if _is_no_value(name):
        return None
    appearance = _appearance(name)
    guesses = [*_readings(name), appearance]
    if isinstance(name, float) and name.is_integer():
        guesses += [int(name), str(int(name))]
    if isinstance(name, str):
        guesses += [name.strip(), name.upper(), name.title(), f" {name}", f"{name} "]
    elif isinstance(name, float | date | np.integer) or (type(name) is int and abs(name) < 2**128):
        guesses.append(str(name))
    guesses += [at.date() for at in guesses if isinstance(at, datetime) and at.time() == time()]
    for guess in guesses:
        if is_node(guess):
            return guess
    some = itertools.islice(nodes, _MOST_COMPARED)
    return {_appearance(node): node for node in some}.get(appearance)


def _is_no_value(name: object) -> bool:
    """Whether it is None, NaN or the like. Other names are not asked: `!=` may build a formula."""
    may_be = name is None or isinstance(name, Number | np.generic)
    return (may_be or type(name).__module__.startswith("pandas")) and is_missing(name)


def _kind(name: Hashable) -> Hashable:
    """What a parser made of a name. A time with a zone is another kind than one without."""
    if isinstance(name, str):
        return str
    if isinstance(name, datetime) and name.tzinfo is not None:
        return "zoned"
    return type(name)


def _appearance(name: Hashable) -> Hashable:
    """A key that names share if they differ only in form."""
    if isinstance(name, str):
        return folded(name)
    if isinstance(name, bytes):
        return folded(name.decode(errors="surrogateescape"))
    if isinstance(name, bool | UUID):
        return folded(str(name))
    if isinstance(name, float) and not name.is_integer():
        return _as_typed(name)
    if isinstance(name, np.datetime64) and name == (coarse := name.astype("datetime64[us]")):
        name = coarse.item()
    if type(name) is date:
        return datetime.combine(name, time())
    return name


def _as_typed(number: float) -> float:
    """The number that was likely typed, before it was held as a float32 or met rounding."""
    with np.errstate(all="ignore"):
        single = np.float32(number)
    if float(single) == number:
        return float(np.format_float_scientific(single))
    return float(f"{number:.15g}")  # The digits that a spreadsheet keeps.


def _readings(name: Hashable) -> Iterator[Hashable]:
    """The values of other kinds that another parser might have made of the same cell."""
    if isinstance(name, str):
        yield from _parsed(folded(name))
    elif isinstance(name, datetime) and name.tzinfo is not None:
        yield name.replace(tzinfo=None)
        with suppress(OverflowError):
            yield name.astimezone(UTC).replace(tzinfo=None)
    elif isinstance(name, int | Decimal | Fraction):
        with suppress(OverflowError, ValueError):
            yield float(name)
    elif isinstance(name, tuple | timedelta) or type(name).__name__ in ("Period", "Interval"):
        with suppress(ValueError):  # Python refuses to print a huge integer.
            yield str(name)


def _parsed(text: str) -> Iterator[Hashable]:
    """Each number, date or time that a folded text may spell."""
    if not any(map(str.isdigit, text)):
        return
    for spelling in dict.fromkeys([text, text.replace(",", "."), text.replace(",", "")]):
        for pattern, number in ((_INTEGER, int), (_NUMBER, float)):
            if pattern.fullmatch(spelling):
                with suppress(ValueError):  # Python refuses to read a huge integer.
                    yield number(spelling)
    for pattern, moment in ((_ISO_DATE, datetime), (_ISO_TIME, time)):
        if pattern.fullmatch(text):
            with suppress(ValueError):
                yield moment.fromisoformat(text.upper())
    if written := _WRITTEN_DATE.fullmatch(text):
        yield from _dates(written)


def _dates(written: re.Match[str]) -> Iterator[datetime]:
    """A date such as 1/2/24 or 2 Jan 2024 9:30 pm, in each order that is in use."""
    first, second, third, *clock, half_day = written.groups()
    hour, minute, seconds = (int(part or 0) for part in clock)
    if half_day:
        hour = hour % 12 + (12 if half_day == "pm" else 0)
    orders = (first, second, third), (third, second, first), (third, first, second)
    for year, month, day in orders:
        if not (year + day).isdecimal():
            continue
        with suppress(ValueError, OverflowError):
            year_number = int(year)
            if len(year) == 2:  # As strptime reads it.
                year_number += 2000 if year_number < 69 else 1900
            month_number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
            yield datetime(year_number, month_number, int(day), hour, minute, seconds)


class NameWatch:
    """Doubts about names that look alike, as they come and go. Each takes constant time."""

    def __init__(self) -> None:
        #: By appearance, the names that are not their own appearance.
        self._untidy: dict[Hashable, Hashable] = {}
        self._types: set[type] = set()

    def copy(self) -> "NameWatch":
        twin = object.__new__(NameWatch)
        twin._untidy = self._untidy.copy()
        twin._types = self._types.copy()
        return twin

    def doubt(self, name: Hashable, known: Container[Hashable]) -> str | None:
        """What to say of a name that is not known yet. From now on, others are compared with it."""
        self._types.add(type(name))
        is_mixed = len(self._types) > 1
        if type(name) is int and not is_mixed:
            return None
        appearance = _appearance(name)
        is_blank = appearance == "" if isinstance(appearance, str) else _is_no_value(name)
        if is_blank:
            return f"{name!r} is blank, and is a name like any other. If it is missing, fill it in."
        guesses: list[Hashable] = [appearance]
        if is_mixed:
            guesses += map(_appearance, _readings(name))
            if type(name) is date or (type(name) is int and name.bit_length() < 128):
                guesses.append(str(name))
        others = [self._untidy.get(guess, guess) for guess in guesses]
        if appearance is not name and appearance != name:
            self._untidy[appearance] = name
        for other in others:
            if other in known:
                return (
                    f"{name!r} looks like {other!r}, but they are different names. "
                    f"If they mean the same, {_remedy(other, name)}."
                )
        return None

    def forget(self, names: Iterable[Hashable], known: Container[Hashable]) -> None:
        """Let go of those that are no longer known."""
        if self._untidy:
            for name in names:
                # A set compares as a dict does: a name's `==` need not take any other object.
                if name not in known and self._untidy.get(key := _appearance(name)) in {name}:
                    self._untidy.pop(key, None)
