"""astropy's side of the FITS check.

write FOLDER: one galaxy, stored in many ways and with many kinds of coordinates, and what astropy reads back.
compare FOLDER RUN: how far astropy puts each map's pixels from the image pixels that were binned into them.
"""

import json
import sys
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS

STEP = 0.492 / 3600
TAN = dict(CTYPE1="RA---TAN", CTYPE2="DEC--TAN", CRVAL1=190.9, CRVAL2=11.55, CRPIX1=-300.5, CRPIX2=1200.25)
CDELT = dict(TAN, CDELT1=-STEP, CDELT2=STEP)
COORDINATES = [
    CDELT,
    dict(CDELT, CROTA2=71.0),
    dict(CDELT, PC1_1=0.8, PC1_2=-0.6, PC2_1=0.6, PC2_2=0.8, CRVAL1=0.01),
    dict(TAN, CD1_1=-0.8 * STEP, CD1_2=0.5 * STEP, CD2_1=0.6 * STEP, CD2_2=0.9 * STEP, CRVAL2=-89.95),
    dict(CDELT, LONPOLE=150.0),
    dict(CDELT, CTYPE1="DEC--TAN", CTYPE2="RA---TAN", CRVAL1=-40.0, CRVAL2=300.0),
    dict(CDELT, CRVAL2=90.0),
]


def stored_forms(counts):
    for kind in "u1 i2 u2 i4 u4 i8 u8 f4 f8".split():
        yield kind, fits.ImageHDU(counts.astype(kind))
    for method in ["RICE_1", "GZIP_1", "GZIP_2", "NOCOMPRESS"]:
        for kind in ["u2", "i4", "f4", "f8"]:
            yield f"{method}_{kind}", fits.CompImageHDU(counts.astype(kind), compression_type=method, tile_shape=(120, 100), quantize_method=2)
    noisy = np.random.default_rng(2).integers(0, 2**31, counts.shape).astype("i4")
    yield "rice_noise", fits.CompImageHDU(np.where(counts > 3, noisy, 0))
    yield "rice_flat_rows", fits.CompImageHDU(np.where(np.arange(len(counts))[:, None] < 9, 0, counts).astype("f4"), quantize_method=1)


def write(folder):
    y, x = np.indices((400, 420))
    counts = np.random.default_rng(1).poisson(0.2 + 100 / (1 + ((x - 205) ** 2 + (y - 198) ** 2) / 100))
    for index, (name, image) in enumerate(stored_forms(counts)):
        image.header.update(COORDINATES[index % len(COORDINATES)])
        path = folder / f"{name}.fits"
        fits.HDUList([fits.PrimaryHDU(), image]).writeto(path)
        np.save(folder / f"{name}.npy", fits.getdata(path).astype("<f4"))


def compare(folder, run):
    offsets = []
    for path in run.glob("*/scores_*.fits"):
        fits.open(path).verify("exception")
        scale = float(path.stem.split("_")[1])
        y, x = np.indices((128, 128))
        sky = WCS(fits.getheader(path)).pixel_to_world(x, y)
        found = WCS(fits.getheader(folder / f"{path.parent.name}.fits", 1)).world_to_pixel(sky)
        binned = [np.ceil(centre - 64 * scale) + (at + 0.5) * scale - 0.5 for centre, at in [(205.3, x), (198.3, y)]]
        offsets.append(np.hypot(found[0] - binned[0], found[1] - binned[1]).max())
    print(json.dumps(offsets))


{"write": write, "compare": compare}[sys.argv[1]](*map(Path, sys.argv[2:]))
