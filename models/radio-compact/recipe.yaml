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
  epochs: 22
  cosineEpochs: 26
  cooldownEpochs: 3
  steps: 1000
  validationSteps: 50
  batchSize: 16
  learningRate: 0.004
  warmupSteps: 200
  weightDecay: 0.03
  clip: 10
  logSteps: 250
