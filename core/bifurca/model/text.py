"""Text from bytes, in the encodings that editors and spreadsheets save."""

import codecs
import re

from bifurca.errors import ModelError

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accented Latin letters can decode as a stray kanji, but Japanese comes in runs.
_JAPANESE_WORD = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]{2}")
_KANJI_IN_LATIN_WORD = re.compile(r"[a-z][\u4e00-\u9fff]+[a-z]")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def decode(content: bytes) -> str:
    """The text of a file, with `\\n` at the ends of its lines."""
    text = _decoded(content)
    if text is None or _NOT_TEXT.search(text):
        raise ModelError("This is not a text file in UTF-8, UTF-16, Shift JIS or Windows-1252.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decoded(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return _attempt(content, encoding)
    if b"\0" in content:
        big_endian = content[0::2].count(0) > content[1::2].count(0)
        return _attempt(content, "utf-16-be" if big_endian else "utf-16-le")
    if (text := _attempt(content, "utf-8")) is not None:
        return text
    japanese, western = _attempt(content, "cp932"), _attempt(content, "cp1252")
    if japanese and _JAPANESE_WORD.search(_KANJI_IN_LATIN_WORD.sub("", japanese)):
        return japanese
    return western or japanese


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None
