import { getCellCentre } from '../mesh/geometry.js';
import * as vec from '../mesh/vector.js';
import type { IntegrationDomain } from './integration-domain.js';
import type { SharpCrack } from './sharp-crack.js';
import type { Tip } from './tips.js';

/** The expansion below requires a crack length of at least this multiple of the integration radius r. */
const MIN_LENGTH_TO_RADIUS = 4;

/**
 * The fraction of a sharp crack's K_II that the interaction integral misses for a band of width w. Mode II stretches
 * the crack faces, and the band lacks the material that would resist this. To first order in w, Bueckner's weight
 * function gives the fraction as an integral along the band, from the integration radius r to within w of the opposite
 * tip. For a crack of length L = 2a under uniform shear,
 *
 *     (w/2π) ∫ 2x dx / ((a − x)² (a + x)) = (w/2π) (1/r − (1 + ln(L²/rw)) / L).
 *
 * For a band with a single tip, L includes its mirror image.
 */
export function getModeIIDeficit(crack: SharpCrack, { tip, facets, extension }: IntegrationDomain): number {
  const { mesh } = crack.body;
  const { innerRadius, outerRadius } = extension;
  let volume = 0;
  let length = 0;
  for (const { face, boundary, weight } of facets) {
    if (!face) continue;
    const centre = getCellCentre(mesh, boundary.cell);
    if (extension.getCoordinate(0, centre) >= 0 || extension.getRadius(centre) < innerRadius / 2) continue;
    const area = Math.abs(weight * vec.dot(boundary.area, tip.normal));
    volume += Math.abs(vec.dot(vec.minus(boundary.centre, face.point), face.normal)) * area;
    length += area / 2;
  }
  const w = volume / length;
  const bandLength = w > 0 ? getBandLength(crack, tip) : -Infinity;
  if (bandLength < 0) return 0;

  // The harmonic mean of r with the weight q′ = 6 s (1 − s), by the two-point Gauss rule for that weight.
  const [sum, spacing] = [innerRadius + outerRadius, (outerRadius - innerRadius) / Math.sqrt(5)];
  const r = 2 / (1 / ((sum - spacing) / 2) + 1 / ((sum + spacing) / 2));
  const hasOppositeTip = crack.fronts.some((front) =>
    front.some((other) => other.crack === tip.crack && vec.dot(other.direction, tip.direction) < 0),
  );
  const L = Math.max((hasOppositeTip ? 1 : 2) * bandLength, MIN_LENGTH_TO_RADIUS * r);
  return (w / (2 * Math.PI)) * (1 / r - (1 + Math.log(L ** 2 / (r * w))) / L);
}

/** The extent of the band along the propagation direction; −∞ if the tip's crack has no band. */
function getBandLength({ body, slices }: SharpCrack, { crack, direction }: Tip): number {
  const centres = slices
    .filter((slice) => slice.crack === crack)
    .map(({ cell }) => getCellCentre(body.mesh, cell));
  return vec.getExtentAlong(centres, direction);
}
