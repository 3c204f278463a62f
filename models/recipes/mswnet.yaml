# MSWNet at its published size, for patches of 116 rows and 256 channels. Training it takes a large machine.
field: radio
description: MSWNet, a db4 wavelet U-Net with a head of five slots.
network: mswnet
slots: 5
denoiseWeight: 1
samples:
  preset: mswnet
  # The published samples have none of these three, and a telescope gives them all.
  smear: true
  sideEntry: 0.15
  interference: 0.3
training:
  epochs: 1000
  steps: 200
  validationSteps: 50
  batchSize: 16
  optimiser: adam
  learningRate: 0.001
  weightDecay: 1.0e-9
  schedule: cosine
  cosineEpochs: 30
  leastLearningRate: 1.0e-15
search: { detector: mswnet }
