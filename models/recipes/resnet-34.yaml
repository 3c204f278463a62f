# The Cook Inlet pipeline's species model; with --task four-class, its single model.
name: resnet-34
field: audio
network: resnet-34
task: species
training:
  epochs: 50
  batchSize: 32
  learningRate: 0.000288
  weightDecay: 0.0001
  clip: 1
  patience: 20
