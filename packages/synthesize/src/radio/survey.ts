import { basename, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { StageContext } from '@faintline/artifacts';
import type { Axes } from '@faintline/artifacts/radio';
import { writeCatalogue } from '@faintline/artifacts/tables';
import type { Random } from '@faintline/kernels/random';
import { writeNoiseFile, type Advance, type NoiseFile } from './noise-file.ts';
import type { Signal, Truth } from './signal.ts';
import { sourcesOf, type Source } from './source.ts';
import { TruthTable, type TruthRow } from './truth-table.ts';

/** One file to write. */
export interface Scan {
  path: string;
  axes: Axes;
  /** From the start of the first scan. */
  startS: number;
  target: string;
  role: 'on' | 'off';
  beam: number | null;
  polarisation?: 'XX' | 'YY';
  write(sources: Source[], advance: Advance): Promise<void>;
}

export interface Emitter {
  id: string;
  kind: string;
  signal: Signal;
  /** How strongly a scan sees it, 1 being as stated. */
  gainIn(scan: Scan): number;
}

export interface Synthesized {
  files: string[];
  /** The path of `truth.csv`. */
  truth: string;
  /** The ids of emitters that are in none of the files. */
  absent: string[];
}

export function noiseScan(
  file: NoiseFile,
  place: Pick<Scan, 'startS' | 'role' | 'polarisation'>,
  random: Random,
): Scan {
  const { path, axes, header } = file;
  const write: Scan['write'] = (sources, advance) => writeNoiseFile(file, sources, random, advance);
  return { path, axes, target: header.sourceName, beam: header.beam ?? null, ...place, write };
}

function truthRow({ id, kind }: Emitter, { path, target, role, beam, axes }: Scan, truth: Truth): TruthRow {
  return {
    signal_id: id,
    kind,
    file: basename(path),
    target,
    role,
    beam,
    frequency_mhz: truth.frequencyMhz,
    drift_hz_s: truth.driftHzPerS,
    snr: truth.snr,
    width_hz: truth.widthHz,
    curvature_hz_s2: truth.curvatureHzPerS2,
    time_start_s: truth.firstRow * axes.rowS,
    time_end_s: (truth.firstRow + truth.rows) * axes.rowS,
    class: truth.class,
  };
}

/** Writes every scan with what it sees of the emitters, and then the truth into `folder`. */
export async function writeSurvey(
  folder: string,
  scans: Scan[],
  emitters: Emitter[],
  random: Random,
  context: Pick<StageContext, 'signal' | 'progress'>,
): Promise<Synthesized> {
  const sources = emitters.map((emitter) => {
    const views = scans.map((scan) => ({ axes: scan.axes, startS: scan.startS, gain: emitter.gainIn(scan) }));
    return sourcesOf(emitter.signal, views, random.derive(emitter.id));
  });
  const total = scans.reduce((sum, { axes }) => sum + axes.rows * axes.channels, 0);
  let done = 0;
  const advance: Advance = async (samples) => {
    context.progress((done += samples), total);
    await setImmediate();
    context.signal.throwIfAborted();
  };

  const rows: TruthRow[] = [];
  for (const [index, scan] of scans.entries()) {
    const seen = sources.map((views) => views[index]);
    await scan.write(seen, advance);
    seen.forEach((source, emitter) => {
      const truth = source.truth();
      if (truth) rows.push(truthRow(emitters[emitter], scan, truth));
    });
  }
  const { csv } = await writeCatalogue(join(folder, 'truth'), TruthTable, rows);
  const present = new Set(rows.map((row) => row.signal_id));
  const absent = emitters.map(({ id }) => id).filter((id) => !present.has(id));
  return { files: scans.map(({ path }) => path), truth: csv, absent };
}
