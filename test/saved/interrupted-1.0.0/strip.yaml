mesh: { grid: { from: [0, 0], to: [1, 1], cells: [11, 11] } }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.5], [0.45, 0.5]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, ux: 0, uy: t }
steps: [{ follow: 12 }]
models:
  eigenerosion: {}
  phase-field: { length: 0.18 }
