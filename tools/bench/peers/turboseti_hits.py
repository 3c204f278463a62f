"""Runs turboSETI on an HDF5 file: FILE OUT_FOLDER COARSE_CHANNELS SNR. It writes its .dat into the folder.

SNR may be "floor": a threshold low enough that noise alone passes it. turboSETI takes the bandpass for noise, so that
is found by scaling 4.5 true deviations by the ratio of the true deviation to the one that it will use.
"""
import logging
import sys

import h5py
import hdf5plugin  # noqa: F401
import numpy as np
from turbo_seti.find_doppler.find_doppler import FindDoppler
from turbo_seti.find_doppler.helper_functions import comp_stats

path, folder, coarse, snr = sys.argv[1:]
if snr == "floor":
    with h5py.File(path) as file:
        data = file["data"]
        spectrum = data[:, 0, : data.shape[2] // int(coarse)].sum(axis=0)
    true_deviation = 1.4826 * np.median(np.abs(np.diff(spectrum))) / np.sqrt(2)
    snr = 4.5 * true_deviation / comp_stats(spectrum)[1]

FindDoppler(
    path, max_drift=4, min_drift=0, snr=float(snr), out_dir=folder, n_coarse_chan=int(coarse),
    log_level_int=logging.WARNING,
).search()
