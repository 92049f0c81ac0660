import { describe, expect, it } from 'vitest';
import {
  DofMap,
  interpolateField,
  linearHexahedron,
  linearQuadrilateral,
  linearSegment,
  linearTetrahedron,
  linearTriangle,
  PointLocator,
  quadraticSegment,
  quadraticTriangle,
  vec,
  type Element,
} from '../src/index.js';
import { seeded, SHAPES, unitMesh } from './specimens.js';

const ELEMENTS = [
  linearSegment,
  quadraticSegment,
  linearTriangle,
  quadraticTriangle,
  linearQuadrilateral,
  linearTetrahedron,
  linearHexahedron,
];

const getSum = (values: readonly number[]) => values.reduce((sum, value) => sum + value);
const closeToAll = (values: readonly number[], digits = 12) =>
  values.map((value) => expect.closeTo(value, digits));
const getNodeCoordinates = ({ nodeEntities, vertices }: Element) =>
  nodeEntities.map((entity) =>
    vertices[0].map((_, i) => getSum(entity.map((a) => vertices[a][i])) / entity.length),
  );

function createSamples({ vertices }: Element) {
  const random = seeded(7);
  return Array.from({ length: 5 }, () => vertices[0].map(() => random() / 3));
}

describe.each(ELEMENTS)('the $name', (element) => {
  const samples = createSamples(element);

  it('is a partition of unity', () => {
    for (const xi of samples) expect(getSum(element.evaluateShapeFunctions(xi))).toBeCloseTo(1, 14);
  });

  it('interpolates at its nodes: N_a(ξ_b) = δ_ab', () => {
    getNodeCoordinates(element).forEach((xi, b, nodes) =>
      expect(element.evaluateShapeFunctions(xi)).toEqual(closeToAll(nodes.map((_, a) => Number(a === b)))),
    );
  });

  it('has the gradients of its shape functions', () => {
    const step = 1e-4;
    for (const xi of samples) {
      xi.forEach((_, axis) => {
        const [upper, lower] = [step, -step].map((shift) =>
          element.evaluateShapeFunctions(xi.with(axis, xi[axis] + shift)),
        );
        const differences = upper.map((value, a) => (value - lower[a]) / (2 * step));
        expect(element.evaluateGradients(xi).map((gradient) => gradient[axis])).toEqual(
          closeToAll(differences, 9),
        );
      });
    }
  });

  it('integrates ξ₁² exactly', () => {
    const { points, weights } = element.getQuadratureRule(2);
    const isSimplex = element.vertices.length === element.dimension + 1;
    const exact = isSimplex ? [1 / 3, 1 / 12, 1 / 60][element.dimension - 1] : 1 / 3;
    expect(getSum(points.map(([x], q) => weights[q] * x * x))).toBeCloseTo(exact, 14);
  });
});

describe.each(ELEMENTS.filter(({ dimension }) => dimension > 1))('the trace of the $name', (element) => {
  it('is its facet element where the last coordinate is 0', () => {
    const [trace] = element.facetElements;
    const nodeKeys = getNodeCoordinates(element).map(String);
    for (const xi of createSamples(trace)) {
      const expected = nodeKeys.map(() => 0);
      getNodeCoordinates(trace).forEach(
        (node, a) => (expected[nodeKeys.indexOf(String([...node, 0]))] = trace.evaluateShapeFunctions(xi)[a]),
      );
      expect(element.evaluateShapeFunctions([...xi, 0])).toEqual(closeToAll(expected));
    }
  });
});

describe('a DofMap', () => {
  it("reuses the mesh's arrays for linear elements", () => {
    const mesh = unitMesh('mixed', 3);
    const dofMap = new DofMap(mesh);
    expect(dofMap.cellNodes).toBe(mesh.cellNodes);
    expect([0, 1, 2].map((cell) => dofMap.getElement(cell))).toEqual([
      linearTriangle,
      linearTriangle,
      linearQuadrilateral,
    ]);
  });

  it('adds one node at the midpoint of each edge for quadratic triangles', () => {
    const dofMap = new DofMap(unitMesh('triangles', 4, 0), [quadraticTriangle]);
    expect([dofMap.nodeCount, dofMap.dofCount]).toEqual([81, 162]);
    const { element, nodes } = dofMap.getFacet([1, 0]);
    expect(element).toBe(quadraticSegment);
    expect(nodes.map((node) => dofMap.getNodePoint(node)[0])).toEqual([0.25, 0, 0.125]);
    expect(() => dofMap.getFacet([0, 2])).toThrow('[0, 2] are not a facet');
  });

  it('rejects a cell shape that has no element', () => {
    expect(() => new DofMap(unitMesh('mixed', 3), [quadraticTriangle])).toThrow(
      /Cell 2 has 4 vertices.*quadratic triangle/,
    );
  });
});

it.each(SHAPES)(
  'a PointLocator inverts the cell mapping on %s, and accepts points within its tolerance',
  (shape) => {
    const dofMap = new DofMap(unitMesh(shape, 3));
    const locator = new PointLocator(dofMap, 1e-3);
    const random = seeded(5);
    const createPoint = (x: number) => vec.from([x, random(), dofMap.dimension === 3 ? random() : 0]);
    for (let sample = 0; sample < 30; sample++) {
      const point = createPoint(random());
      const location = locator.locate(point)!;
      expect(Math.min(...location.weights)).toBeGreaterThan(-1e-9);
      expect(interpolateField(dofMap, location, dofMap.coordinates)).toEqual(closeToAll(point, 10));
    }
    expect(locator.locate(createPoint(1 + 1e-4))).toBeDefined();
    expect(locator.locate(createPoint(1.01))).toBeUndefined();
  },
);
