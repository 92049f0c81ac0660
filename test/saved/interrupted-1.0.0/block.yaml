mesh: { grid: { from: [0, 0, 0], to: [2, 1, 0.3], cells: [14, 7, 2] } }
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.5, 0], [0.57, 0.5, 0], [0.57, 0.5, 0.3], [0, 0.5, 0.3]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0, uz: 0 }
  grip: { group: top, ux: 0, uy: t * (1 - x / 2) }
steps: [{ to: 0.06, count: 1 }, { to: 0.16, count: 5 }]
models: { eigenerosion: {} }
