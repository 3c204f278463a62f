# FAST's 19-beam receiver: 116 rows of 10.2 s, in channels of 7.45 Hz. To train on your own noise, add
#   --set 'backgrounds.files=[/data/fast/*.fil]'
preset: mswnet
description: MSWNet for FAST.
samples:
  snr: [30, 50]
  width: [1.007, 2.684] # 7.5 to 20 Hz
backgrounds: { share: 0.8 }
search: { detector: mswnet, snr: 10, maxDrift: 4, stokes: I }
