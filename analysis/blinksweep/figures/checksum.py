"""A hash inside a PNG, PDF, SVG or HTML file, which shows that it is as we wrote it."""

import hashlib
import re

from . import png

_NAME = b"blinksweep-sha256"
_CHECKSUM = re.compile(_NAME + rb"[\0 ]([0-9a-f]{64})")


def _marker(suffix: str, digest: bytes) -> bytes:
    if suffix == ".png":
        return png.chunk(b"tEXt", _NAME + b"\0" + digest)
    return (b"%% %s %s\n" if suffix == ".pdf" else b"<!-- %s %s -->\n") % (_NAME, digest)


def embedded(content: bytes, suffix: str) -> bytes:
    # Before a PNG's last chunk, or a PDF's last lines, it moves nothing that an offset points to.
    at = {".png": len(content) - 12, ".pdf": content.rfind(b"startxref")}.get(suffix, len(content))
    digest = hashlib.sha256(content).hexdigest().encode()
    return content[:at] + _marker(suffix, digest) + content[at:]


def mention(table: bytes) -> bytes:
    """A CSV file has no room for a hash, so the report holds this for each."""
    return b"<!-- blinksweep-csv %s -->\n" % hashlib.sha256(table).hexdigest().encode()


def is_present(content: bytes) -> bool:
    return _CHECKSUM.search(content) is not None


def is_intact(content: bytes, suffix: str) -> bool:
    return any(embedded(content.replace(_marker(suffix, digest), b""), suffix) == content
               for digest in _CHECKSUM.findall(content)[-1:])
