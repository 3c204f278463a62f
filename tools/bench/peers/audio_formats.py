"""Writes one sound in many formats with libsndfile, each beside what libsndfile reads of its last channel."""

import sys
from pathlib import Path

import numpy as np
import soundfile

PCM = ["PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW", "ALAW", "PCM_U8"]
CASES = [
    *[(kind, subtype, "FILE", 44100, 2) for kind in ["WAV", "WAVEX", "RF64", "AIFF"] for subtype in PCM],
    *[("WAV", subtype, "BIG", 8000, 3) for subtype in PCM],
    *[("AIFF", subtype, "LITTLE", 22050, 1) for subtype in PCM[:3]],
    ("AIFF", "PCM_S8", "FILE", 2000, 1),
    *[("FLAC", subtype, "FILE", 48000, 2) for subtype in ["PCM_S8", "PCM_16", "PCM_24"]],
    *[("FLAC", "PCM_24", "FILE", rate, channels) for rate, channels in [(2000, 1), (12345, 6), (576000, 1)]],
    *[("MP3", "MPEG_LAYER_III", "FILE", rate, channels) for rate in [8000, 22050, 48000] for channels in [1, 2]],
]

folder = Path(sys.argv[1])
for kind, subtype, endian, rate, channels in CASES:
    steps = np.arange(300_001)[:, None]
    noise = np.random.default_rng(0).normal(0, 0.02, (len(steps), channels))
    sound = 0.5 * np.sin(steps * (0.05 + 0.03 * np.arange(channels))) + noise
    path = folder / f"{kind}-{subtype}-{endian}-{rate}-{channels}"
    soundfile.write(path, sound, rate, subtype, endian, kind)
    np.save(f"{path}.npy", soundfile.read(path, dtype="float32", always_2d=True)[0][:, -1].copy())
