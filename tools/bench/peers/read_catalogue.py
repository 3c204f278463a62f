"""Prints what pyarrow and pandas find in a catalogue, named without its extension."""
import json
import sys

import pandas as pd
import pyarrow.parquet as pq

base = sys.argv[1]
table = pq.read_table(f"{base}.parquet")
csv = pd.read_csv(f"{base}.csv", usecols=["hit_id", "snr"], float_precision="round_trip")
print(json.dumps({
    "columns": table.column_names,
    "version": table.schema.metadata[b"formatVersion"].decode(),
    "rows": table.num_rows,
    "first": table.slice(0, 100).to_pylist(),
    "csvAgrees": all(csv[name].tolist() == table[name].to_pylist() for name in csv),
}))
