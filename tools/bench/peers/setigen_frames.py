"""Answers the calls in a JSON file with what setigen or blimpy does: `time`, `analyse` or `read`."""
import json
import sys
import time

import blimpy
import numpy as np
import setigen as stg
from scipy import stats


def time_frame(channels, signals):
    """Signals go in through setigen's quickest call, which computes only a box around each."""
    start, cpu = time.perf_counter(), time.process_time()
    frame = stg.Frame(fchans=channels, tchans=16, fch1=6e9, seed=1)
    frame.add_noise(x_mean=10)
    for signal in signals:
        frame.add_constant_signal(
            signal["frequencyMhz"] * 1e6, signal["driftHzPerS"], frame.get_intensity(signal["peakSnr"]),
            signal["widthHz"], f_profile_type="gaussian", doppler_smearing=True,
        )
    return {"seconds": time.perf_counter() - start, "cpuSeconds": time.process_time() - cpu}


def analyse(path, drift):
    frame = stg.Frame(waterfall=path)
    arrays = {
        "rising": stg.dedrift(frame, drift).data,
        "falling": stg.dedrift(frame, -drift).data,
        "spectrum": stg.integrate(frame),
        "sliding": stg.sliding_norm(frame.data, cols=2, exclude=0.1),
        "clipped": stg.sigma_clip_norm(frame.data),
        "noise": frame.get_noise_stats(),
    }
    return {name: np.ravel(values).astype(float).tolist() for name, values in arrays.items()}


def read(path, noise_degrees=None):
    waterfall = blimpy.Waterfall(path)
    frequencies, samples = waterfall.container.populate_freqs(), waterfall.data[:, 0, :]
    if noise_degrees:
        return {"p": float(stats.kstest(samples.ravel().astype(float) * noise_degrees, stats.chi2(noise_degrees).cdf).pvalue)}
    order = np.argsort(frequencies)
    header = waterfall.header
    return {
        "frequenciesMhz": frequencies[order].tolist(), "data": samples[:, order].ravel().tolist(),
        "rowS": float(header["tsamp"]), "startMjd": float(header["tstart"]), "sourceName": str(header["source_name"]),
    }


with open(sys.argv[1]) as file:
    request = json.load(file)
answers = [{"time": time_frame, "analyse": analyse, "read": read}[name](*arguments) for name, *arguments in request]
print("\n" + json.dumps(answers))
