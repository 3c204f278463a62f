# faintline synthesize examples/audio/mooring.yaml --out mooring
# Eight hours at a mooring that records for half a minute in every hour.
kind: audio
recordings: 8
durationS: 30
rateHz: 24000
everyS: 3600
species: [humpback, orca, beluga]
callsPerMinute: 4
snrDb: [12, 30]
noises: [shrimp, waves, ship]
