import type { Hit } from '@faintline/artifacts/radio';

/** A steady hit at 1420 MHz, with whatever a test changes. */
export function testHit(changes: Partial<Hit> = {}): Hit {
  return {
    hit_id: 'a:1',
    file: 'a.fil',
    target: 'A',
    group: 'a',
    beam: null,
    start_mjd: 60000,
    frequency_mhz: 1420,
    drift_hz_s: 0,
    snr: 20,
    width_hz: null,
    curvature_hz_s2: null,
    time_start_s: null,
    time_end_s: null,
    detector: 'dedoppler',
    class: null,
    confidence: null,
    gsnr: null,
    stokes: null,
    ...changes,
  };
}
