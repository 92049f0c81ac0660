import type { Body } from '../../fem/body.js';

/** Properties of a square or cube of the body's size, which make tolerances independent of the units. */
export interface BodyScales {
  /** Gc times the cross-section. */
  readonly sectionEnergy: number;
  /** The force per displacement in tension. */
  readonly stiffness: number;
}

/** Takes the harmonic means of Gc and E, which ignore unbreakable and rigid regions. */
export function computeBodyScales(body: Body): BodyScales {
  const { measures, volumes, mesh } = body;
  let [measure, volume, inverseToughness, compliance] = [0, 0, 0, 0];
  measures.forEach((cellMeasure, cell) => {
    const { Gc, E } = body.material(cell);
    measure += cellMeasure;
    volume += volumes[cell];
    inverseToughness += cellMeasure / Gc;
    compliance += cellMeasure / E;
  });
  const length = measure ** (1 / mesh.dimension);
  return {
    sectionEnergy: ((measure / inverseToughness) * volume) / length,
    stiffness: ((measure / compliance) * volume) / length ** 2,
  };
}
