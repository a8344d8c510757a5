"""XML as text. Parts are patched in place, so that what is not touched keeps its bytes."""

import re

_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9a-fA-F]{1,6})|(lt|gt|amp|quot|apos));")
_NAMED = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_CODED = re.compile(r"_x([0-9a-fA-F]{4})_")
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_ASIDE = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_ASIDE_START = re.compile(r"!(?<=<!)")  # far quicker to find than a text that starts with <
_ROOT = re.compile(r"<(\w+:)?\w+")


def _character(found: re.Match[str]) -> str:
    if found[3]:
        return _NAMED[found[3]]
    return chr(min(int(found[1]) if found[1] else int(found[2], 16), 0x10FFFF))


def unescape(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    if "&#" in text:
        return _ENTITY.sub(_character, text)
    if "&" in text:
        text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"')
        return text.replace("&apos;", "'").replace("&amp;", "&")
    return text


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def decode(text: str) -> str:
    """Undo Excel's `_x000D_` spelling of the characters that XML cannot hold."""
    if "_x" not in text:
        return text
    text = _CODED.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def encode(text: str) -> str:
    """A cell's text as the content of an element."""
    return escape(_NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))


def attributes(tag: str) -> dict[str, str]:
    return {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def simplify(xml: str) -> str:
    """The same document without comments, CDATA or a prefix on its own elements."""
    if "!" in xml and _ASIDE_START.search(xml):
        xml = _ASIDE.sub(lambda found: escape(found[1] or ""), xml)
    root = _ROOT.search(xml)
    if root and (prefix := root[1]):
        xml = xml.replace(f"<{prefix}", "<").replace(f"</{prefix}", "</")
        declared = rf"""xmlns:{prefix[:-1]}\s*=\s*("[^"]*"|'[^']*')"""
        if "xmlns=" not in xml[root.start() : xml.find(">", root.start())]:
            xml = re.sub(declared, r"xmlns=\1 \g<0>", xml, count=1)
    return xml
