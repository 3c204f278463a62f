preset: mswnet
description: The UNet baseline, which gives a cleaned map and a mask of interference.
network: unet
samples: { rows: 128, interference: 0.7 }
search: { detector: trackline }
