name: xray-compact
field: xray
description: Finds cavities in X-ray images of galaxies, groups and clusters. Trained and calibrated on mocks alone.
seed: 1
network:
  architecture: compact
  widths: [16, 32, 48, 64, 64]
  dropout: 0.05
mocks:
  withCavities: 0.8
  varied: 0.4
training:
  epochs: 16
  steps: 1000
  batchSize: 16
  validationSteps: 125
  learningRate: 0.004
  weightDecay: 0.02
  warmupSteps: 100
  clip: 1
