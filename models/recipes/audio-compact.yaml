# A small network on whitened spectrograms. These settings suit fine-tuning the starter on a few hundred labels.
name: audio-compact
field: audio
network: compact
synthetic: 0.25
oversample: true
labelSmoothing: 0.05
augment: { chance: 0.4, frequencyShift: 0.04, noise: 0.1, mixUp: 0.3, bandwidth: 0.15 }
training:
  epochs: 10
  batchSize: 32
  learningRate: 0.001
  weightDecay: 0.01
  warmupSteps: 10
  clip: 1
  # A review holds out too few windows to choose an epoch by.
  keep: last
