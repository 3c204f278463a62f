name: radio-compact
field: radio
description: A small wavelet U-Net that cleans a patch of any size and finds its tracks. Trained on synthetic samples alone.
seed: 1420
network: compact
denoiseWeight: 6
samples:
  preset: faint
  channels: 128
  counts: [0.1, 0.3, 0.3, 0.2, 0.1]
  snr: [5, 100]
  width: [0.8, 9]
  maxSlope: 2.5
  curved: 0.35
  bow: [1, 14]
  interference: 0.4
rowCounts: [16, 16, 16, 32, 16, 16, 16, 16, 16, 56]
augment: { bright: 0.12, deDrifted: 0.3, steep: 0.1, uneven: 0.3, edged: 0.06, masked: 0.12 }
training:
  # The run ends by itself, once the validation loss has stopped falling at a low rate.
  epochs: 120
  schedule: plateau
  plateauEpochs: 3
  plateauFactor: 0.4
  patience: 7
  steps: 1000
  validationSteps: 100
  batchSize: 16
  learningRate: 0.004
  warmupSteps: 200
  weightDecay: 0.03
  clip: 10
  logSteps: 250
