"""Telling how a text file is encoded."""

import codecs
import re
from typing import BinaryIO

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TRADE_WORDS = re.compile(
    "时间|日期|车道|车速|速度|轴|总重|应变|应力|位置|弯矩|距离|"
    "時刻|時間|日時|車線|軸重|軸距|重量|ひずみ|応力|距離|影響|με"
)
_SAMPLE = 1 << 16


def _decoded(sample: bytes, encoding: str) -> str:
    """The text, or nothing if it is not in this encoding. The last character may be cut."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return ""


def _code_page(sample: bytes) -> str:
    # Statistics need more text than a row of column names, so two surer signs come first.
    for encoding in ("gbk", "cp932"):
        if _TRADE_WORDS.search(_decoded(sample, encoding)):
            return encoding
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f].){2}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp932", "gbk", "cp1252", "cp1251"]).best()
    return best.encoding if best else "cp1252"


def marked_encoding(head: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)


def detect_encoding(file: BinaryIO) -> str:
    """By the byte-order mark, or else by the first lines that are not plain ASCII."""
    block = file.read(_SAMPLE)
    if marked := marked_encoding(block):
        return marked
    even, odd = block[::2].count(0), block[1::2].count(0)
    if abs(even - odd) > len(block) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    while block and block.isascii():
        block = file.read(_SAMPLE)
    lines = (block + file.readline(_SAMPLE)).splitlines(keepends=True)
    sample = b"".join(line for line in lines if not line.isascii())
    return "utf-8" if not sample or _decoded(sample, "utf-8") else _code_page(sample)
