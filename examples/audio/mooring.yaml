# faintline synthesize examples/audio/mooring.yaml --out mooring
# A day at a mooring that records for one minute in every hour.
kind: audio
recordings: 24
durationS: 60
everyS: 3600
species: [humpback, orca, beluga]
callsPerMinute: 4
snrDb: [12, 30]
noises: [shrimp, waves, ship]
