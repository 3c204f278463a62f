"""Reads Faintline's files with blimpy and turboSETI, and writes HDF5 layouts with h5py for Faintline to read."""
import json
import sys
from pathlib import Path

import h5py
import hdf5plugin
import numpy as np
from blimpy import Waterfall
from turbo_seti.find_event.find_event import read_dat

LAYOUTS = {
    "bitshuffle": dict(chunks=(1, 1, 16384), **hdf5plugin.Bitshuffle()),
    "bitshuffle in h5py's own chunks": dict(**hdf5plugin.Bitshuffle()),
    "bitshuffle with zstd": dict(**hdf5plugin.Bitshuffle(cname="zstd")),
    "gzip with shuffle and checksums": dict(compression="gzip", shuffle=True, fletcher32=True),
    "lzf": dict(compression="lzf"),
    "big-endian": dict(dtype=">f4"),
    "contiguous": {},
    "format 1.14": dict(chunks=(1, 1, 4096), **hdf5plugin.Bitshuffle()),
}


def read_with_blimpy(path, samples):
    waterfall = Waterfall(str(path))
    header, frequencies = waterfall.header, waterfall.container.populate_freqs()
    return {
        "same": bool(np.array_equal(waterfall.data, samples)),
        "values": [frequencies[0], frequencies[-1], header["tsamp"], header["tstart"]]
        + [header["src_raj"].degree, header["src_dej"].degree],
    }


def write_layouts(folder, samples):
    for name, layout in LAYOUTS.items():
        with h5py.File(folder / f"{name}.h5", "w", libver=("v114" if name == "format 1.14" else "earliest", "v114")) as file:
            data = file.create_dataset("data", data=samples, **layout)
            data.attrs.update(fch1=1420.0, foff=-1e-6, tsamp=1.0, tstart=60000.0, source_name=np.bytes_("B"))


folder = Path(sys.argv[1])
samples = np.fromfile(folder / "samples.f32", "<f4").reshape(int(sys.argv[2]), 1, -1)
write_layouts(folder, samples)
hits = read_dat(str(folder / "ours.dat"))
with h5py.File(folder / "ours.h5") as file:
    first_filter = file["data"].id.get_create_plist().get_filter(0)[0]
report = {
    "blimpy": {extension: read_with_blimpy(folder / f"ours.{extension}", samples) for extension in ("fil", "h5")},
    "filter": first_filter,
    "hits": hits[["Freq", "DriftRate", "SNR", "ChanIndx", "CoarseChanNum"]].values.tolist(),
    "noHits": len(read_dat(str(folder / "empty.dat"))),
    "layouts": list(LAYOUTS),
}
(folder / "report.json").write_text(json.dumps(report))
