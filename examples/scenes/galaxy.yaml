# A galaxy with two generations of cavities, and ten random ones. Lengths are in pixels.
kind: xray
seed: 1
center: 12:30:00,+12:00:00
galaxies:
  example:
    size: 512
    background: 0.05
    gas:
      - { amplitude: 2.5, coreRadius: 10, beta: 0.45, ellipticity: 0.1, angleDeg: 30 }
    cavities:
      - { distance: 18, angleDeg: 120, radius: 11, rim: { shape: shock } }
      - { distance: 17, angleDeg: 305, radius: 10, rim: { shape: shock } }
      - { distance: 90, angleDeg: 135, radius: 42, ellipticity: 0.2, ripples: [{ order: 3, height: 0.1 }] }
      - { distance: 85, angleDeg: 310, radius: 38, ellipticity: 0.3, twistDeg: 90 }
    sloshing: { depthDex: 0.04 }
    coldFronts:
      - { radius: 130, angleDeg: 40, jump: 1.8 }
    pointSources:
      - { x: 40, y: 25, counts: 600 }
      - { x: -110, y: -70, counts: 300, sigma: 1.5 }
    jets:
      - { angleDeg: 120, length: 8, counts: 300 }
random:
  count: 10
  population: varied
