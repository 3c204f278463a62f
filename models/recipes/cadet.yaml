# CADET's network, mocks and schedule (Plšek et al. 2024). Training it needs days of a processor.
name: cadet
field: xray
description: CADET's cavity network.
network:
  architecture: cadet
  dropout: 0.2
mocks:
  withCavities: 0.9
  varied: 0
centreWeighted: false
training:
  epochs: 32
  steps: 512
  batchSize: 24
  validationSteps: 84
  optimiser: adam
  learningRate: 0.0005
  schedule: plateau
