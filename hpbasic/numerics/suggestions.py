"""Guessing which arithmetic was meant by a name that none has."""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import get_close_matches

from hpbasic.numerics.formats import ROUNDINGS

# Other words that people use for these arithmetics, without blanks or punctuation.
_SYNONYMS = {
    "single float real fp32 f32 binary32 ieee32": ["float32"],
    "half fp16 f16 binary16": ["float16"],
    "bf16 brain": ["bfloat16"],
    "float64 fp64 f64 binary64 ieee64 python": ["double"],
    "ieee ieee754": ["double", "float32"],
    "quad float128 binary128": ["binary:113"],
    "extended longdouble float80 x87": ["binary:64"],
    "apple apple2 appleii commodore c64 pet 6502": ["applesoft"],
    "ibm ibm370 system360 s360 360 370 hex": ["ibm360", "ibm360:long"],
    "ibmpc pc basica mbf msdos": ["gwbasic"],
    "microsoft msbasic": ["gwbasic", "applesoft"],
    "dec vaxf vax780 pdp11": ["vax", "vax:d"],
    "cyber controldata 6600": ["cdc6600"],
    "hp 9830 firmware machine default": ["hp9830"],
    "exact": ["decimal:50"],
}
_MODE_SYNONYMS = {
    "nearest round halfeven": "even",
    "halfup": "away",
    "trunc truncate zero cut": "chop",
    "ceil ceiling": "up",
    "floor": "down",
}
_USUAL_WIDTHS = {"binary": "48", "decimal": "12"}


def suggestions(name: str, known: Sequence[str]) -> list[str]:
    """The likeliest names. `known` has all that carry no width; a width may be out of range."""
    meanings = {word: names for words, names in _SYNONYMS.items() for word in words.split()}
    meanings |= {_bare(each): [each] for each in known}
    word = _bare(name[:40])
    if word in meanings:
        return meanings[word]
    if with_width := _with_width(name[:40]):
        return with_width
    if word and (begun := [each for each in known if _bare(each).startswith(word)]):
        return begun[:3]
    nearest = get_close_matches(word, meanings, n=1, cutoff=0.65)
    return meanings[nearest[0]] if nearest else []


def _with_width(name: str) -> list[str]:
    """For a misspelled `binary:N:MODE` or `decimal:N:MODE`."""
    parts = re.fullmatch(r"([a-z]{3,})[\W_]*([0-9]*)[\W_]*([a-z_ -]*)", name)
    if not parts or not (families := get_close_matches(parts[1], _USUAL_WIDTHS, n=1)):
        return []
    plain = f"{families[0]}:{parts[2] or _USUAL_WIDTHS[families[0]]}"
    if not parts[3]:
        return [plain]
    modes = {word: mode for words, mode in _MODE_SYNONYMS.items() for word in words.split()}
    modes |= {mode: mode for mode in ROUNDINGS}
    nearest = [modes[word] for word in get_close_matches(_bare(parts[3]), modes, n=1)]
    return [f"{plain}:{mode}" for mode in nearest or ["chop", "up"]]


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name)
