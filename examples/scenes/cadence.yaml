# An ABACAD cadence: two signals from the target, among interference of every kind.
#   faintline synthesize examples/scenes/cadence.yaml --out cadence
name: TAU_CETI
seed: 7
grid: { channels: 131072, coarseChannels: 2, fch1Mhz: 1420.6 }
bandpass: true
cadence: { order: ABACAD, slewS: 26 }
signals:
  - { count: 2, frequencyMhz: [1420.3, 1420.55], driftHzPerS: [-1, 1], snr: [20, 50] }
interference:
  - { kind: line, count: 20, driftHzPerS: [-0.02, 0.02], snr: [12, 300], scatter: 0.3 }
  - { kind: comb, frequencyMhz: 1420.31, spacingHz: 5000, teeth: 8, snr: 30 }
  - { kind: wanderer, deviationHz: 15, timescaleS: 800, snr: 60 }
  - { kind: satellite, peakDriftHzPerS: -2, timescaleS: 600, widthHz: 10, snr: 80 }
  - { kind: burst, count: 5, durationS: [10, 60], snr: [10, 40] }
  - { kind: broadband, peakSnr: 20 }
