# Copies of real files, with signals added at an SNR measured against their own noise. The originals are only read.
# Name your own files here, or try it on the output of scan.yaml, written beside this file:
#   faintline synthesize examples/scenes/scan.yaml --out examples/scenes/scan
#   faintline synthesize examples/scenes/inject.yaml --out injected
background: [scan/*.h5]
seed: 1
signals:
  - { count: 20, driftHzPerS: [-2, 2], snr: [10, 50] }
