"""Changes a file behind the program's back, and works out its checksums as the manual says."""

import zlib

import h5py
import numpy as np


def flip_bit(path, offset, bit=0):
    content = bytearray(path.read_bytes())
    content[offset] ^= 1 << bit
    path.write_bytes(content)


def flip_in_dataset(path, name, byte=0, bit=0):
    with h5py.File(path) as file:
        dataset = file[name].id
        start = dataset.get_chunk_info(0).byte_offset if file[name].chunks else dataset.get_offset()
    flip_bit(path, start + byte, bit)


def flip_in_only(path, value, byte=0, bit=0):
    """In the one place where the file has these bytes."""
    content = path.read_bytes()
    assert content.count(value) == 1
    flip_bit(path, content.index(value) + byte, bit)


def item_checksum(file, item):
    path, _, attribute = item.partition("@")
    values = np.asarray(file[path or "/"].attrs[attribute] if attribute else file[path][()])
    if values.dtype.kind in "SO":
        return zlib.crc32(b"".join(text + b"\0" for text in values.ravel()))
    return zlib.crc32(values.tobytes())


def items_of(file):
    return [name.decode() for name in file["checksums/name"]]


def renew_checksums(file):
    """As if a release had written the file as it now is."""
    file["checksums/crc"][:] = [item_checksum(file, item) for item in items_of(file)]
