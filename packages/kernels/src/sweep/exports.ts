/** The functions of assembly/sweep.ts. */
export interface SweepExports {
  sumBranches(step: number, steps: number, position: number, length: number, count: number, pad: number): void;
  sumRoots(
    step: number,
    steps: number,
    position: number,
    length: number,
    count: number,
    pad: number,
    rows: number,
    width: number,
    threshold: number,
    low: number,
    high: number,
    leastRows: number,
    best: number,
    drifts: number,
  ): number;
  widen(
    from: number,
    fromStride: number,
    to: number,
    toStride: number,
    rows: number,
    first: number,
    end: number,
    halve: boolean,
  ): void;
  scoreTrack(
    samples: number,
    stride: number,
    count: number,
    rows: number,
    origin: number,
    leastRows: number,
    channel: number,
    slope: number,
    bow: number,
    width: number,
    smear: number,
  ): number;
  scanCurves(
    level: number,
    stride: number,
    count: number,
    rows: number,
    start: number,
    slope: number,
    curves: number,
    curveCount: number,
    starts: number,
  ): number;
}
