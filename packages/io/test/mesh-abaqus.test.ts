import { describe, expect, test } from 'vitest';
import { describeMesh } from '../src/mesh/describe.js';
import { ASSEMBLY, groupOf, parse, positions, refusal } from './mesh-fixtures.js';

/** Slashes stand for line ends. */
const deck = (...parts: string[]) => `${parts.join('/').replaceAll('/', '\n')}\n`;
const NODES = '*Node/1,0,0/2,1,0/3,2,0/4,0,1/5,1,1/6,2,1';
const STRIP = `${NODES}/*Element,type=CPS4,elset=all/1,1,2,5,4/2,2,3,6,5`;
const CUBE = '*Node/1,0,0,0/2,1,0,0/3,1,1,0/4,0,1,0/5,0,0,1/6,1,0,1/7,1,1,1/8,0,1,1';
const meshOf = (...parts: string[]) => parse(deck(...parts)).mesh;
const nodesOf = (name: string, ...parts: string[]) => [...groupOf(meshOf(...parts), name).nodes];

describe('parts and instances', () => {
  const { mesh, warnings } = parse(ASSEMBLY);

  test('are moved first and turned after', () => {
    expect(describeMesh(mesh)).toMatchObject({ dimension: 2, nodes: 12, cells: 4, measure: 4 });
    expect(positions(mesh, groupOf(mesh, 'B.Base').nodes)).toEqual([
      [-1, 0],
      [-1, 1],
      [-1, 2],
    ]);
    expect(positions(mesh, groupOf(mesh, 'B.End').facets![0])).toEqual([
      [-1, 2],
      [-2, 2],
    ]);
    expect(warnings).toEqual([]);
  });

  test('give their sets a plain name only where it is unique', () => {
    expect(mesh.groups.map(({ name }) => name).join(' ')).toBe(
      'Grip Pick A.Base A.End A.All B.Base Own B.Own B.End B.All',
    );
    expect([...groupOf(mesh, 'Grip').nodes]).toEqual([3, 4, 6, 7, 8]);
    expect([...groupOf(mesh, 'Pick').cells]).toEqual([1, 2, 3]);
  });

  test('turn about an axis off the origin', () => {
    const part = `*Part,name=p/${CUBE}/*Element,type=C3D8/1,1,2,3,4,5,6,7,8/*End Part`;
    const turned = meshOf(part, '*Instance,name=i,part=p/5,0,0/5,0,0,6,1,1,120/*End Instance');
    expect(positions(turned, [1, 3, 4])).toEqual([
      [5, 1, 0],
      [5, 0, 1],
      [6, 0, 0],
    ]);
    expect(meshOf(part).cellCount).toBe(1);
  });

  test('count twice where they coincide, with a warning', () => {
    const doubled = parse(ASSEMBLY.replace('0., 1., 0.\n0., 0., 0., 0., 0., 1., 90.\n', ''));
    expect(doubled.mesh.cellCount).toBe(4);
    expect(doubled.warnings).toEqual([expect.stringMatching(/of B .* lies on .* of A /)]);
  });
});

test('reads any letter case, shortened words, continuation lines and Fortran numbers', () => {
  const loose = deck(
    '*ELEM , TYPE = cps4,/ ElSet="all"/1, 1, 2,/** between/5, 4,//2,\t2, 3, 6, 5',
    '* node,/1/2, 1.D0/3, +.2d+1, , 0/4,, 1./5, 1, 10E-1, 0, 0, 0, 1/6, 2, 1,',
  );
  expect(parse(loose).mesh).toEqual(meshOf(STRIP));
  const quoted = meshOf(STRIP, '*Nset,nset="a, é"/2/*NSET,NSET=b/"A, É"');
  expect(quoted.groups.slice(0, 2).map(({ name, nodes }) => [name, ...nodes])).toEqual([
    ['a, é', 1],
    ['b', 1],
  ]);
});

test('places nodes by *System and in cylindrical coordinates', () => {
  const triangle = (...nodes: string[]) =>
    positions(meshOf(...nodes, '*Element,type=CPS3/1,1,2,3'), [0, 1, 2]);
  const nodes = '*Node/1,0,0/2,1,0/3,0,1';
  expect(triangle('*System/5,6', nodes)).toEqual([
    [5, 6],
    [6, 6],
    [5, 7],
  ]);
  expect(triangle('*System/5,6,0,5,9,4', nodes)).toEqual([
    [5, 6],
    [5, 7],
    [4, 6],
  ]);
  expect(triangle('*System/5,6,0,5,9,0/8,7,0', nodes)).toEqual([
    [5, 6],
    [5, 7],
    [6, 6],
  ]);
  expect(triangle('*System/5,6/*System/*Node,system=C/1,0,0/2,2,0/3,3,90')).toEqual([
    [0, 0],
    [2, 0],
    [0, 3],
  ]);
});

test('builds sets from ranges, other sets and elements', () => {
  expect(nodesOf('s', STRIP, '*Nset,nset=s,gen/1,5,2')).toEqual([0, 2, 4]);
  expect(nodesOf('s', STRIP, '*Nset,nset=s,generate/2,999999999999,2')).toEqual([1, 3, 5]);
  expect(nodesOf('s', STRIP, '*Nset,nset=a/1/*Nset,nset=s/A,6/*Nset,nset=a/2')).toEqual([0, 5]);
  expect(nodesOf('s', STRIP, '*Elset,elset=e/2/*Nset,nset=s,elset=e')).toEqual([1, 2, 4, 5]);
  expect(nodesOf('s', STRIP, '*Surface,name=s,type=node/3,1./6')).toEqual([2, 5]);
});

test('keeps a node set apart from the element set of the same name', () => {
  expect(describeMesh(meshOf(STRIP, '*Nset,nset=left/1,4/*Elset,elset=left/1')).groups).toEqual([
    { name: 'left', dimension: 0, nodes: 2, cells: 0 },
    { name: 'all', dimension: 2, nodes: 6, cells: 2 },
    { name: 'left', dimension: 2, nodes: 4, cells: 1 },
  ]);
});

describe('surfaces', () => {
  const centres = (cell: string, count: number) => {
    const faces = Array.from({ length: count }, (_, i) => `1,S${i + 1}`);
    const mesh = meshOf(CUBE, cell, '*Surface,name=s', ...faces);
    const sum = (face: readonly number[]) =>
      positions(mesh, face).reduce((a, b) => a.map((x, i) => x + b[i]));
    return groupOf(mesh, 's').facets!.map((face) => sum(face).join(''));
  };

  test('follow the face numbers of Abaqus, also on a mirrored cell', () => {
    expect(centres('*Element,type=C3D8R/1,1,2,3,4,5,6,7,8', 6)).toEqual([
      '220',
      '224',
      '202',
      '422',
      '242',
      '022',
    ]);
    expect(centres('*Element,type=C3D4/1,1,2,4,5', 4)).toEqual(['110', '101', '111', '011']);
    expect(centres('*Element,type=C3D4/1,1,4,2,5', 4)).toEqual(['110', '011', '111', '101']);
  });

  test('take the free faces where none is named', () => {
    expect(groupOf(meshOf(STRIP, '*Surface,name=s/1,'), 's').facets).toEqual([
      [0, 1],
      [4, 3],
      [3, 0],
    ]);
  });

  test('keep their numbers on a quadrilateral that is a triangle', () => {
    const mesh = meshOf(NODES, '*Element,type=CPE4/1,1,2,2,4/*Surface,name=s/1,S2/1,S3');
    expect([...mesh.cellNodes]).toEqual([0, 1, 2]);
    expect(groupOf(mesh, 's').facets).toEqual([[1, 2]]);
  });
});

test('takes the ends of quadratic lines, and drops mid-side nodes from sets in silence', () => {
  const { mesh, warnings } = parse(
    deck(
      '*Node,nset=n/1,0,0/2,2,0/3,0,2/4,1,0/5,1,1/6,0,1',
      '*Element,type=CPE6M/1,1,2,3,4,5,6/*Element,type=T2D3,elset=edge/2,2,5,3',
    ),
  );
  expect(groupOf(mesh, 'edge').facets).toEqual([[1, 2]]);
  expect([...groupOf(mesh, 'n').nodes]).toEqual([0, 1, 2]);
  expect(warnings).toEqual([
    expect.stringContaining('T2D3 only mark'),
    expect.stringContaining('corner nodes'),
  ]);
});

describe('user elements under a display layer', () => {
  // A slit between the two cells: nodes 2 and 7 coincide.
  const user = `${NODES}/7,1,0/*User Element,type=U1,nodes=4/1,2/*Element,type=u1,elset=user/1,1,2,5,4/2,7,3,6,5`;
  const copies = '*Node/11,0,0/12,1.00001,0/13,2,0/14,0,1/15,1,1/16,2,1/17,1,0';

  test.each([
    ['the same nodes', '*Element,type=CPS4,elset=shown/11,2,5,4,1/12,7,3,6,5/*Nset,nset=lip/7'],
    ['copies', `${copies}/*Element,type=CPS4,elset=shown/11,12,15,14,11/12,17,13,16,15/*Nset,nset=lip/17`],
  ])('count once on %s, and leave a slit open', (_, layer) => {
    const { mesh, warnings } = parse(deck(user, layer, '*Elset,elset=right/12'));
    expect(describeMesh(mesh)).toMatchObject({ nodes: 7, cells: 2, measure: 2 });
    expect(['user', 'shown', 'right'].map((name) => [...groupOf(mesh, name).cells])).toEqual([
      [0, 1],
      [0, 1],
      [1],
    ]);
    expect([...groupOf(mesh, 'lip').nodes]).toEqual([6]);
    expect(warnings).toEqual([]);
  });

  test('are refused where the layers disagree on the slit', () => {
    const closed = '*Element,type=CPS4/11,11,12,15,14/12,12,13,16,15';
    expect(refusal(deck(user, copies, closed))).toMatch('joined to their neighbours differently');
  });

  test('are solids in a model that is not flat', () => {
    const mesh = meshOf(CUBE, '*User Element,type=U2,nodes=4/1/*Element,type=U2/1,1,2,4,5');
    expect(describeMesh(mesh)).toMatchObject({ dimension: 3, measure: 1 / 6 });
  });
});

test('reads *Include and INPUT=, and names the included file in errors', () => {
  const main = deck('*Node,input=a b', '*Include,input="c"', '2,2,3,6,5', '*Step/*Include,input=loads');
  const others = {
    'a b': deck(NODES.slice(6)),
    c: deck('*Element,type=CPS4,elset=all/*INCLUDE,INP=d'),
    d: '1,1,2,5,4',
  };
  expect(parse(main, others).mesh).toEqual(meshOf(STRIP));
  expect(refusal(main, { ...others, d: '\n1,1,2,5,9' })).toMatch(/^d:2: element 1 uses node 9/);
  expect(refusal(main, { ...others, d: '*Include,input=c' })).toMatch('include itself');
});

test.each([
  [/^m:11: \*Tie is ignored/, deck(STRIP, '*Tie,name=t/a,b/*Tie,name=u')],
  [/\*EQUATION is ignored/, deck(STRIP, '*EQUATION/2')],
  [/^m:12: set "s" lists nodes that are not defined, first "77"/, deck(STRIP, '*Nset,nset=s/1,77')],
  [/"rp" loses 1 of its 1 nodes/, deck(STRIP, '*Node,nset=rp/9,5,5')],
  [/surface "s" is left out/, deck(STRIP, '*Surface,name=s,type=SEGMENTS/START,0,0')],
  [/S4R are read as plane/, deck(STRIP.replace('CPS4', 'S4R'))],
  [/SPRING1 only mark/, deck(STRIP, '*Element,type=SPRING1/9,1')],
  [/2 of its 6 nodes are unused/, deck(STRIP.replace('/2,2,3,6,5', ''))],
  [/without a line end/, deck(STRIP, '*Nset,nset=s/1').trimEnd()],
  [/without a line end/, deck(STRIP, '*Nset,nset=s,generate/1,3,1').trimEnd()],
  [/without a line end/, deck(STRIP, '*Surface,name=s/1,S3').trimEnd()],
  [/ends in \*Ns without a line end/, deck(STRIP, '*Ns').trimEnd()],
  [/ends before the data of \*Nset/, deck(STRIP, '*Nset,nset=s')],
  [/ends with a comma in \*Nset/, deck(STRIP, '*Nset,nset=a/1,2/*Nset,nset=s/4,5,')],
  [/ends before \*END STEP/, deck(STRIP, '*Step/*Static')],
  [/ends before its \*ASSEMBLY/, deck('** Abaqus_CAE/*Part,name=p', STRIP, '*End Part').replace('_', '/')],
  [/ends among the nodes, and 3 of its 9/, deck(STRIP, '*Node/7,3,0/8,3,1/9,4,0')],
  [/^m:11: "\*Nodeset" is not a known keyword, so the data/, deck(STRIP, '*Nodeset,nset=s/1')],
  [/^m:12: cannot include .*follows \*Material/, deck(STRIP, '*Material,name=steel/*Include,input=steel')],
])('warns %s', (message, file) => {
  expect(parse(file).warnings).toEqual([expect.stringMatching(message)]);
});

test('says nothing of comments and keywords that take no data from the mesh', () => {
  const rest =
    '* a comment/*Nset,nset=s/1,2,/*Boundary/s,1/*Solid Sec,elset=all/1./*Step/*Novelty/1/*End Step';
  expect(parse(deck(STRIP, rest)).warnings).toEqual([]);
});

test.each(['*Nset,nset=s/4,/** more/  5,', '*Elset,elset=s/1/** more/2', '** more/2,2,3,6,5'])(
  'refuses a deck or an included file that is cut inside %s',
  (ending) => {
    const start = deck(ending[1] === '*' ? STRIP.replace('/2,2,3,6,5', '') : STRIP);
    const whole = start + deck(ending);
    expect(parse(whole).warnings).toEqual([]);
    for (let length = start.length + 1; length < whole.length - 1; length++) {
      const text = whole.slice(0, length);
      // A cut inside the keyword loses the whole set, which a case then cannot select.
      if (/\n(\*\w{0,4})?$/.test(text) && !/\d\n\*$/.test(text.slice(start.length))) continue;
      // A cut after a whole entry resembles a file that only lacks its last line end.
      if (/\n *\d$/.test(text) && ending[1] !== '*') continue;
      expect(refusal(text)).toMatch(/^m:\d+: /);
      expect(refusal(deck('*Include,input=a/*Step/*End Step'), { a: text })).toMatch(/^a:\d+: /);
    }
  },
);

test.each(['0,1', '0,0,1', '0,,,1', '0,1.,0.', ' 0, 0, 0, 0', '0.,0.,0.,2.'])(
  'ignores the normal in the node 5,1.,1.,%s',
  (rest) => expect(meshOf(STRIP.replace('5,1,1', `5,1.,1.,${rest}`))).toEqual(meshOf(STRIP)),
);

test('notices lost elements that leave every node in use', () => {
  const nodes = Array.from({ length: 16 }, (_, i) => `${i + 1},${i % 4},${i >> 2}`);
  const cells = [1, 2, 3, 5, 7, 9, 10, 11, 6].map((a) => `${a},${a},${a + 1},${a + 5},${a + 4}`);
  const warningsOf = (count: number) =>
    parse(deck('*Node', ...nodes, '*Element,type=CPS4', ...cells.slice(0, count))).warnings;
  expect([9, 8].map(warningsOf)).toEqual([[], [expect.stringMatching(/holes the size of a cell.*cut off/)]]);
});

test('joins the parts of a surface', () => {
  const top = [
    [4, 3],
    [5, 4],
  ];
  expect(groupOf(meshOf(STRIP, '*Surface,name=top/1,S3/*SURFACE,NAME=TOP/2,S3/1,S3'), 'top').facets).toEqual(
    top,
  );
  const parts = '*Surface,name=a/1,S3/*Surface,name=b/2,S3';
  expect(groupOf(meshOf(STRIP, parts, '*Surface,name=top,combine=UNION/a,b'), 'top').facets).toEqual(top);
  expect(nodesOf('s', STRIP, '*Surface,name=s,type=node/3/*Surface,name=s,type=node/6')).toEqual([2, 5]);
});

test('reads what meshio writes: decimal labels, lines with the middle node last, and its names of types', () => {
  const { mesh, warnings } = parse(
    deck(
      '*HEADING/written by meshio v5.0.0/*NODE/1,0,0/2,2,0/3,2,2/4,0,2/5,1,0/6,2,1',
      '*ELEMENT, TYPE=B33H/1,1,2,5/*ELEMENT, TYPE=T3D3/2,2,3,6/*ELEMENT, TYPE=CAX4P/3,1,2,3,4',
      '*ELSET, ELSET=gmsh:bounding_entities/2,-1/*ELSET, ELSET=edges/1.0,2.0e+00/*NSET, NSET=n,generate/1.0,3.0,2.',
    ),
  );
  expect(groupOf(mesh, 'edges').facets).toEqual([
    [0, 1],
    [1, 2],
  ]);
  expect([...groupOf(mesh, 'n').nodes]).toEqual([0, 2]);
  expect([mesh.groups.length, mesh.axisymmetric]).toEqual([2, undefined]);
  expect(warnings).toEqual([expect.stringContaining('corner nodes')]);
  expect(meshOf(STRIP.replace('CPS4', 'CAX4R')).axisymmetric).toBe(true);
});

test('warns of a mid-side node that no corners of its set stand in for', () => {
  const triangle = '*Node/1,0,0/2,2,0/3,0,2/4,1,0/5,1,1/6,0,1/*Element,type=CPE6/1,1,2,3,4,5,6';
  expect(parse(deck(triangle, '*Nset,nset=load/1,5')).warnings[0]).toMatch('"load" loses 1 of its 2 nodes');
});

const MANY_NODES = Array.from({ length: 20 }, (_, i) => `${i + 7},${i},9`).join('/');

test.each([
  [/^m:8: .*"CGAX4" is an axisymmetric element that is not/, deck(STRIP.replace('CPS4', 'CGAX4'))],
  [
    /^m:13: "\* corner" is not a known keyword.*start it with \*\*/,
    deck(STRIP, '*Nset,nset=top/4,5/* corner/6'),
  ],
  [
    /^m:11: "\* Boundary nodes" is not/,
    deck(NODES, '*Element,type=CPS4/1,1,2,5,4/* first/* Boundary nodes, right/2,2,3,6,5'),
  ],
  [/^m:13: "\* load" is not/, deck(STRIP, '*Surface,name=s/1,S3/* load/2,S3')],
  [/^m:13: .*lost its \*/, deck(STRIP, '*Elastic/1,0.3/Nset, nset=top/4')],
  [/^m:11: cannot include/, deck(STRIP, '*Include,input=more')],
  [/"c" is not the name of an earlier surface/, deck(STRIP, '*Surface,name=s,combine=union/c')],
  [/"1.5" is neither/, deck(STRIP, '*Nset,nset=s/1.5')],
  [/cohesive/, deck(STRIP.replace('CPS4', 'COH2D4'))],
  [/is a wedge/, deck(STRIP.replace('CPS4', 'C3D15'))],
  [/is a pyramid/, deck(STRIP.replace('CPS4', 'C3D5'))],
  [/"CINPE4" is not supported/, deck(STRIP.replace('CPS4', 'CINPE4'))],
  [/USER ELEMENT/, deck(STRIP.replace('CPS4', 'U1'))],
  [/collapsed into a wedge/, deck(CUBE, '*Element,type=C3D8/1,1,2,3,3,5,6,7,7')],
  [
    /6 nodes, which is no supported shape in 3D/,
    deck(CUBE, '*User Element,type=U1,nodes=6/*Element,type=U1/1,1,2,3,5,6,7'),
  ],
  [/^m:11: \*Elgen makes/, deck(STRIP, '*Elgen/1,2')],
  [/Did you mean \*ELEMENT/, deck(STRIP, '*Elment,type=CPS3')],
  [/"genrate"/, deck(STRIP, '*Nset,nset=s,genrate/1,5,1')],
  [/^m:12: "nowhere" is neither/, deck(STRIP, '*Nset,nset=s/nowhere')],
  [/rising order/, deck(STRIP, '*Nset,nset=s,generate/1,5,0')],
  [/S1 to S4, not "S5"/, deck(STRIP, '*Surface,name=s/1,S5')],
  [/^m:6: .*decimal points/, deck(STRIP.replace('5,1,1', '5, 1,0, 1,0'))],
  [/Parameters are not evaluated/, deck(STRIP.replace('5,1,1', '5,<w>,1'))],
  [/^m:9: element 1 has 3 nodes/, deck(STRIP.replace('1,1,2,5,4', '1,1,2,5'))],
  [/element 2 is defined twice/, deck(STRIP, '2,1,2,5,4')],
  [/tangled cell, element 2 of A \(m:14\)/, ASSEMBLY.replace('2, 3, 6, 5', '2, 3, 5, 6')],
  [/no part "Stirp"/, ASSEMBLY.replace('part=Strip', 'part=Stirp')],
  [/no instance "C"/, ASSEMBLY.replace('instance=B', 'instance=C')],
  [/^m:20: \*Assembly has no \*END ASSEMBLY/, ASSEMBLY.split('*End Assembly')[0]],
  [/^m:12: the file ends in \*Surface without a line end/, deck(STRIP, '*Surface,name=s/1,S3').slice(0, -4)],
  [/^m:6: .*decimal points/, deck(STRIP.replace('5,1,1', '5, 1.0, 0,5, 0.0'))],
  [/^m:6: .*7 coordinates/, deck(STRIP.replace('5,1,1', '5, 1., 1., 0., 0., 0., 1., 0.'))],
  [/without a line end/, deck(STRIP, '*Nset,nset=s/10,11/12').slice(0, -2)],
  [/without a line end/, deck(STRIP, '*Nset,nset=s,generate/1,3').trimEnd()],
  [/looks cut off/, deck('*Node', MANY_NODES, STRIP)],
  [/no \*ELEMENT/, deck(NODES)],
])('refuses with %s', (message, file) => {
  expect(refusal(file)).toMatch(message);
});
