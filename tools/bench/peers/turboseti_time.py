"""Prints the seconds that turboSETI takes to search FILE, without its start-up: FILE OUT_FOLDER COARSE_CHANNELS."""
import logging
import sys
import time

from turbo_seti.find_doppler.find_doppler import FindDoppler

path, folder, coarse = sys.argv[1:]
search = FindDoppler(
    path, max_drift=4, snr=10, out_dir=folder, n_coarse_chan=int(coarse), log_level_int=logging.WARNING
)
start = time.perf_counter()
search.search()
print(time.perf_counter() - start)
