mesh: { grid: { from: [0, 0], to: [2, 1], cells: [22, 11] } }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.5], [0.5, 0.5]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, ux: 0, uy: t * (1 - x / 2) }
steps: [{ to: 0.04, count: 1 }, { to: 0.09, count: 5 }]
models:
  eigenerosion: {}
  eigenfracture: {}
  neural: {}
  phase-field: { length: 0.18 }
