"""Judge a row of text by its look: a statement, a faulty one, prose, or none of these."""

from __future__ import annotations

import re

from hpbasic.errors import Origin
from hpbasic.intake.entries import enter

_AS_LETTERS = str.maketrans("l1|05B", "IIIOSE")
_KEYWORD = (
    r"(?i)(COM|DATA|DEF|DIM|DISP|END|FIXED|FLOAT|FOR|FORMAT|GO ?SUB|GO ?TO|IF|INPUT|LET|"
    r"MAT|NEXT|ON|PRINT|READ|REM|RESTORE|RETURN|STOP|WAIT|WRITE)(?![A-Z]{2})"
)
_WORD = r"\W*(?:[A-Z]?[a-z]{3,}|[A-Z]{3,})(?:[-'’/][A-Za-z]+)*\W*"
_SHORT_WORD = r"(?i)\W*(?:a|i|an|as|at|be|by|de|if|in|is|it|la|of|on|or|to|we)\W*"
_NUMBER = r"[-+(|]?[0-9.,:/-]+(?:[Ee][-+]?[0-9]+)?[%),;|]?|[|=]"
_LOOKED_AT = 400  # characters of a row


def is_statement(text: str) -> bool:
    """Whether the machine would accept this after a line number. `Print` is taken for a heading."""
    if _is_wordy(text) and not text.startswith("REM"):
        return False
    if re.match("[A-Z][a-z]{2}|rem[a-z]|REM[A-Z]|[0-9]", text) and not re.search('["=(]', text):
        return False
    return enter(f"1 {text}", Origin("", 0), hints=False).line is not None


def starts_with_keyword(text: str) -> bool:
    """Whether the text starts as a common statement does, perhaps misread."""
    return any(re.match(_KEYWORD, form) for form in (text, text[:20].translate(_AS_LETTERS)))


def has_garbled_number(text: str) -> bool:
    """Whether a row is a statement after a short word that may once have been its number."""
    match = re.match(r"\s*(?!#|//)\S{2,4} +(\S.*)", text[:_LOOKED_AT])
    rest = match[1].rstrip(" .,;:|") if match else ""
    if not is_in_capitals(rest) or rest.isalpha():  # THE END is no line.
        return False
    is_assignment = re.match(r"[A-Z]\S?([\[({].{1,12})?=\S", rest)
    has_code = starts_with_keyword(rest) and re.search(r'[=("]', rest)
    return bool(is_assignment or has_code or is_statement(rest))


def is_in_capitals(text: str) -> bool:
    """Whether the text outside quotes has no word in small letters. Specks may be small letters."""
    code = "".join(text[:_LOOKED_AT].split('"')[::2])
    return bool(re.search("[A-Z]", code)) and not re.search("[a-z]{3}", code)


def is_legible(text: str) -> bool:
    """Whether a row that is no BASIC reads as prose, a formula or a table, and not as noise."""
    text = text[:_LOOKED_AT]
    if re.search(r"\$\$|\\[a-z]{3}|</?[a-z]+[ >]", text) or re.fullmatch(r"[-=_*+|: ]*", text):
        return True
    tokens = text.split()
    legible = sum(len(token) for token in tokens if _is_legible_token(token))
    return 2 * legible > sum(map(len, tokens))


def _is_legible_token(token: str) -> bool:
    if re.fullmatch(_NUMBER, token) or re.fullmatch(_SHORT_WORD, token):
        return True
    if not token.isascii() and token.strip(".,;:!?()，。、").isalpha():
        return True  # a word of another language
    vowels = len(re.findall("(?i)[aeiouy]", token))
    is_pronounceable = len(token) <= 5 * vowels + 1 and not re.search(
        r"(?i)q[^u]|[aeiou]{3}", token
    )
    rare = len(re.findall("(?i)[jkqvwxz]", token))
    return bool(re.fullmatch(_WORD, token)) and is_pronounceable and 3 * rare < len(token)


def _is_wordy(text: str) -> bool:
    unquoted = "".join(text[:_LOOKED_AT].split('"')[::2])
    words = re.findall(r"\b[A-Za-z]{3,}\b(?![(\[$])", unquoted)
    return len(words) > 4 or sum(not word.isupper() for word in words) > 2 + ("=" in unquoted)


def looks_like_basic(text: str) -> bool:
    """Whether what follows a number is a faulty statement, and not a heading or a sentence."""
    if text.lstrip().startswith("REM "):
        return True
    if text.startswith(tuple("-.,:)%/")) or _is_wordy(text):
        return False
    text = text.strip()
    if starts_with_keyword(text) or "=" in text or '"' in text:
        return True
    words = re.fullmatch(r"[A-Za-z][A-Za-z'-]+([ ,.]+[A-Za-z][A-Za-z'-]+)*[.,:]?", text)
    return bool(re.match(r"[0-9]?[A-Za-z]", text)) and (len(text) < 5 or not words)
