"""Writes a polyline as VTK's XML, in each form that the format's description gives."""

import base64
import struct
import zlib

CODES = {"Float32": "f", "Float64": "d", "Int32": "i", "Int64": "q", "UInt32": "I", "UInt64": "Q"}


def polyline(points, arrays, form="ascii", compress=False, header="UInt32", order="<", pieces=1):
    """`form` is ascii, binary, base64 or raw; the last two are appended. Each piece is moved along y."""
    appended = bytearray()

    def pack(kind, values):
        return struct.pack(f"{order}{len(values)}{CODES[kind]}", *values)

    def array(kind, name, values, components=1):
        start = f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" format='
        if form == "ascii":
            return f'{start}"ascii">{" ".join(map(str, values))}<InformationKey>7</InformationKey></DataArray>'
        data = pack(kind, values)
        parts = [pack(header, [len(data)]) + data]
        if compress:
            blocks = [zlib.compress(data[k:k + 16]) for k in range(0, len(data), 16)]
            parts = [pack(header, [len(blocks), 16, len(data) % 16, *map(len, blocks)]), b"".join(blocks)]
        stored = b"".join(parts if form == "raw" else map(base64.b64encode, parts))
        if form == "binary":
            return f'{start}"binary">\n  {stored.decode()}\n</DataArray>'
        appended.extend(stored)
        return f'{start}"appended" offset="{len(appended) - len(stored)}"/>'

    text = (f'<?xml version="1.0"?>\n<VTKFile type="PolyData" header_type="{header}" '
            f'byte_order="{"Big" if order == ">" else "Little"}Endian"'
            + ' compressor="vtkZLibDataCompressor"' * compress + "><PolyData>")
    for piece in range(pieces):
        places = [number for x, y, z in points for number in (x, y + 50 * piece, z)]
        text += (f'<Piece NumberOfPoints="{len(points)}" NumberOfLines="1"><PointData>'
                 + "".join(array("Float64", name, values) for name, values in arrays.items())
                 + f'</PointData><Points>{array("Float32", "Points", places, 3)}</Points><Lines>'
                 + array("Int64", "connectivity", range(len(points))) + array("Int32", "offsets", [len(points)])
                 + "</Lines></Piece>")
    tail = f'<AppendedData encoding="{form}">\n _'.encode() + appended + b"\n</AppendedData>" if appended else b""
    return f"{text}</PolyData>".encode() + tail + b"</VTKFile>"
