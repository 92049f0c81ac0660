import { expect, it } from 'vitest';
import { parseColumns } from '../src/index.js';

const read = (text: string, encoding: BufferEncoding = 'utf8') =>
  parseColumns(Buffer.from(text, encoding), 'test.csv', ['u (µm)', 'F']);

it.each([
  ['u (µm),F\n0.5,1250\n1.25,-3'],
  ['u (µm),F\n０．５,1250\n1.25,-3'],
  ['u (µm);F\n0.5;1250,0\n1.25;-3'],
  ['\uFEFFsep=;\r\nF;u (µm)\r\n1.250,0;0,5\r\n;\r\n-3;1,25\r\n'],
  [
    'Specimen 3, "dry"\n\n"Time","u (µm)","F"\n"(s)","","(N)"\n"1","0.5","1,250"\n"2","1.25","-3"\nMaximum,at,1250\n',
  ],
  ['\uFEFFu (µm)\t f \r5,0E-01\t1 250\r1,25\t−3\r', 'utf16le'],
  ['u (µm);F;note\n0.5;1250;"two\nlines"\n0.7;#N/A;\n1.25;-3;', 'latin1'],
  ['"Dry" specimen\nu (µm), "F"\n0.5, "1250" \n1.25,-3'],
  ['"u\n(µm)";F\n0.5;1250\n1.25;-3'],
  ['u (µm);F;note\n0.5;1250;"unclosed\n1.25;-3;'],
  ['#  "u (µm)"  F\n  0.5   1.25D3\n# reset\n  1.25  -3 \n'],
  ['n,u (µm),F\n,µm,N\n1,0.5,1250\n2,1.25,-3\nMaximum,1.25,1250\nStd. dev.,0.5,886\nÉcart,0.75,1253'],
  ['n,u (µm),F\nMean,0.9,623\n1,0.5,1250\nMax,0.5,1250\n2,1.25,-3'],
  ['id,u (µm),F\nP1,0.5,1250\nP2,1.25,-3\nAverage,0.9,623'],
  ['u (µm),F,n\n0.5,1250,1\n1.25,-3,2\n1.25,1250,max'],
  ['u (µm),F\nPeak,1250\n0.5,1250\n1.25,-3\nOperator,7'],
  ['u (µm),F,note\n0.5,1250,\n1.25,-3,maximum opening'],
  ['n,u (µm),F\nstart,0.5,1250\n2,1.25,-3'],
  ['kind,u (µm),F\nMax,0.5,1250\nMax,1.25,-3'],
  ['gauge,u (µm),F\n7,0.5,1250\nOVER,1.25,-3\nOVER,end,end'],
  [
    'Block\tTime:\t1\nt\tu (µm)\tF\ns\tµm\tN\n0\t0.5\t1250\n\nBlock\tTime:\t2\nF\tt\tu (µm)\nN\ts\tµm\n-3\t1\t1.25',
  ],
  ['u (µm),F\nµm,N\n0.5,1250\nCycle,2\nu (µm),F\nµm,N\nu (µm),F\n1.25,-3'],
] as [string, BufferEncoding?][])('reads %j', (text, encoding) => {
  expect(read(text, encoding)).toEqual([
    [0.5, 1250],
    [1.25, -3],
  ]);
});

it.each([
  ['u (µm),F\n0,5,12,5\n', /test\.csv:2: .*more values/],
  ['u (µm)\tF\n1\t1,250\n', /test\.csv:2: .*decimals or thousands/],
  ['u (µm),F\n1,2\n2,ERR\n3,4\n', /test\.csv:3: "ERR"/],
  ['u (µm);F\n0,5;2\n0.125;3\n', /test\.csv:3: "0.125"/],
  ['\nu (µm),F,note\n1,2,"a\nb"\n\n2,ERR\n3,4\n', /test\.csv:6: "ERR"/],
  ['u (µm),F\n0.5,12x\n1,2\n', /test\.csv:2: "12x"/],
  ['u (µm),F\nµm,N\nstart,0\n1,2\n', /test\.csv:3: "start"/],
  ['u (µm),F\n0.5 µm,12 N\n1,2\n', /test\.csv:2: "0.5 µm"/],
  ['u (µm),F\n1,2\n2,ERR\n', /test\.csv:3: "ERR"/],
  ['u (µm),F\nµm,N\n1,2\nu (µm),F\nµm,kN\n2,3\n', /test\.csv:5: The units change/],
  ['u (µm),F,F\n1,2,3\n', /Two columns/],
  ['u (µm),F\n', /no numbers/],
  ['u (mm),F\n1,2\n', /Did you mean "u \(mm\)"/],
  ['', /line of headings/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('finds the header below a long preamble', () => {
  expect(read(`${'A remark\n'.repeat(5000)}"u (µm)","F"\n"1","2"\n`)).toEqual([[1, 2]]);
});
