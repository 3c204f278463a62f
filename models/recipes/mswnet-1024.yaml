preset: mswnet
description: MSWNet for patches of 1,024 channels, with a head of ten slots.
slots: 10
samples: { channels: 1024 }
training: { batchSize: 4 }
