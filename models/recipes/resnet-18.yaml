# The Cook Inlet pipeline's detector.
name: resnet-18
field: audio
network: resnet-18
training:
  epochs: 50
  batchSize: 32
  learningRate: 0.000288
  weightDecay: 0.0001
  clip: 1
  patience: 20
