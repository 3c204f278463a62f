# FAST's 19 beams, each as an XX and a YY file. Beam 1 is on the target.
#   faintline synthesize examples/scenes/beams.yaml --out beams
name: KEPLER_438
seed: 3
telescope: fast
format: fil
grid: { channels: 4096, fch1Mhz: 1140.6 }
beams: { count: 19, on: 1 }
polarisations: true
signals:
  - { frequencyMhz: 1140.61, driftHzPerS: 0.25, widthHz: 15, snr: 40 }
  - { frequencyMhz: 1140.62, driftHzPerS: -0.1, snr: 30, polarisation: YY }
interference:
  - { kind: line, count: 4, widthHz: [8, 40], snr: [30, 200], scatter: 0.3 }
