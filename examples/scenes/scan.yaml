# One Green Bank scan with a signal of each shape.
#   faintline synthesize examples/scenes/scan.yaml --out scan
name: SHAPES
seed: 1
grid: { channels: 65536, fch1Mhz: 1420.2 }
bandpass: true
signals:
  - { frequencyMhz: 1420.04, driftHzPerS: 0.3, snr: 25 }
  - { frequencyMhz: 1420.06, driftHzPerS: -3, snr: 25 }
  - { frequencyMhz: 1420.08, driftHzPerS: 0.1, snr: 25, widthHz: 25, profile: lorentzian }
  - frequencyMhz: 1420.13
    snr: 40
    path: { kind: quadratic, curvatureHzPerS2: 0.002 }
  - frequencyMhz: 1420.15
    driftHzPerS: -0.2
    snr: 40
    timeProfile: { kind: pulses, periodS: 70, widthS: 30, level: 0 }
