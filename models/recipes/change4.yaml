# The Chang'e-4 low-frequency spectrometer. Its tracks are bright and may wind, so they are followed on the cleaned map.
preset: mswnet
description: MSWNet without its head, for Chang'e-4.
slots: 0
samples: { preset: change4, rows: 256, channels: 256 }
backgrounds: { share: 0.8 }
search: { detector: trackline, minDrift: 7.805, maxDrift: 1000 }
