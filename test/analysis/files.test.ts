import { readTrajectories, writeTrajectories } from 'bitecs-crowd/analysis';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const TRACKS = [
  { id: '1', time: [0.5, 1], x: [1.125, 1.5], z: [-2, -2.25] },
  { id: '2', time: [1], x: [0], z: [3] },
];
const JUELICH = '1 8 112.5 -200 170.5\n1 16 150 -225 170.5\n2 16 0 300 181\n';
const CSV = 'id,time_s,x_m,y_m\n1,0.5,1.125,-2\n2,1,0,3\n1,1,1.5,-2.25\n';
const ETH = [
  ' 8.0e+00   1.0e+00   1.125e+00   0.0e+00  -2.0e+00   0 0 0',
  ' 1.6e+01   1.0e+00   1.5e+00   0.0e+00  -2.25e+00   0 0 0',
  ' 1.6e+01   2.0e+00   0.0e+00   0.0e+00   3.0e+00   0 0 0',
].join('\n');
const CENTIMETRES = { unit: 'cm', frameRate: 16 };

const withSeparator = (text, separator) =>
  text.replace(/^ +/gm, '').replace(text.includes(',') ? /,/g : / +/g, separator);

const SAVED_AS = {
  'it is': (text) => text,
  'bytes with a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1 with a comment': (text) => Buffer.from(`# Jülich\n${text}`, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => withSeparator(text, '\t'),
  'comments and blank lines': (text) => `# a note\n\n${text.replaceAll('\n', ' # why\n \n% more\n')}`,
  'semicolons and decimal commas': (text) => `${withSeparator(text, ';').replaceAll('.', ',')}\n;;;\n`,
  'tabs and decimal commas': (text) => withSeparator(text, '\t').replaceAll('.', ','),
  'quoted cells': (text) => withSeparator(text, ',').replace(/[^,\n]+/g, '"$&"'),
};

describe.each([
  ['Jülich', JUELICH, CENTIMETRES],
  ['ETH', ETH, { frameRate: 16 }],
  ['CSV', CSV, {}],
])('%s', (_, text, options) => {
  test.each(Object.keys(SAVED_AS))('saved as %s', (form) => {
    expect(readTrajectories(SAVED_AS[form](text), options)).toEqual(TRACKS);
  });
});

test.each([
  [`# framerate: 16.00 fps\n# id frame x/cm y/cm z/cm\n${JUELICH}`, {}],
  [`#framerate: 16\n#X,Y,Z: the agents coordinates (in centimetres)\n#ID\tFR\tX\tY\tZ\n${JUELICH}`, {}],
  ['8.0\t1.0\t1.125\t-2\n16.0\t1.0\t1.5\t-2.25\n16.0\t2.0\t0\t3', { layout: 'eth', unit: 'm', frameRate: 16 }],
  ['Run 4\nY (mm);Note;X [mm];Time (ms);Person ID\n-2000;a;1125;500;1\n-2250;;1500;1000;1\n3000;;0;1000;2', {}],
  ['id,t,x,y,z\n1,0.5,1.125,0,-2\n1,1,1.5,0,-2.25\n2,1,0,0,3', { unit: 'm' }],
])('reads %j', (text, options) => {
  expect(readTrajectories(text, options)).toEqual(TRACKS);
});

test.each([
  [JUELICH, { frameRate: 16 }, 'give unit'],
  [JUELICH, { unit: 'cm' }, 'give frameRate'],
  [JUELICH, { unit: 'm', frameRate: 16 }, 'people move at 90 m/s'],
  [ETH, {}, 'give frameRate'],
  ['1 1 0 0\n2 1 0 0', CENTIMETRES, 'give layout'],
  ['id,time,x,y\n1,0.5,0,0', {}, 'give unit'],
  ['id,time,x,y\n1,40,0,0', { unit: 'm' }, 'give timeUnit'],
  ['id,time_s,x (px),y (px)\n1,0,0,0', {}, 'A column is in "px"'],
  ['id,time_s,x_m,y_m,z_m\n1,0,0,0,0\n1,1,1,1,1', {}, 'give up'],
  [CSV, { unit: 'cm' }, 'the file says "m"'],
  [CSV, { unit: 'feet' }, 'unit is "feet"'],
  [CSV, { fps: 16 }, 'no option "fps"'],
  ['# nothing\n', {}, 'no rows'],
])('asks about %j with %j', (text, options, message) => {
  expect(() => readTrajectories(text, options)).toThrow(message);
});

test.each([
  [`# note\n\n${JUELICH}2 17 abc 0 181`, 'Line 6: x is "abc"'],
  [`${JUELICH}2 17 0 181`, 'Line 4: "2 17 0 181" has 4 cells, not 5'],
  [`${JUELICH}2 17 0 1e999 181`, 'Line 4: y is "1e999"'],
  [`${JUELICH}2 17.5 0 0 181`, 'Line 4: frame is 17.5'],
  [`${JUELICH}2 17 1,200 0 181`, 'Line 4: x is "1,200", but line 1 has "112.5"'],
  [`${JUELICH}1 8 0 0 181`, 'Line 4: line 1 already places "1"'],
  [`who when east north tall\n${JUELICH}`, 'Line 1: "who when east north tall" is neither'],
  ['id,frame,x,y\n1,2,,4', 'Line 2: x is empty'],
  ['id,frame,x,y\n1,2,3,5,4,5', 'Line 2: "1,2,3,5,4,5" has 6 cells'],
  ['id,frame,x,y,x\n1,2,3,4,5', 'Line 1: two columns both mean x'],
])('reports the bad line of %j', (text, message) => {
  expect(() => readTrajectories(text, CENTIMETRES)).toThrow(message);
});

test('what is written reads back', () => {
  const coordinate = fc.integer({ min: -1e7, max: 1e7 }).map((tenths) => tenths / 1e4);
  const id = fc.stringMatching(/^[a-cü=+@#%/'",;|-]([a-c #",;]{0,4}[a-c"])?$/);
  const about = fc.record(
    { id, radius: fc.constant(0.25), group: fc.nat(9), obstacle: fc.constant(true) },
    { requiredKeys: ['id'] },
  );
  const track = fc.tuple(about, fc.array(fc.tuple(coordinate, coordinate), { minLength: 1 })).map(([rest, places]) => ({
    ...rest,
    time: places.map((_, sample) => sample / 10),
    x: places.map(([x]) => x),
    z: places.map(([, z]) => z),
  }));
  fc.assert(
    fc.property(fc.uniqueArray(track, { minLength: 1, selector: (each) => each.id }), (tracks) => {
      const text = writeTrajectories(tracks);
      expect(text).not.toMatch(/^"?[=+@-]/m);
      expect(readTrajectories(text)).toEqual(tracks);
    }),
    { seed: 1 },
  );
});

test('a name is one person however its accent was saved', () => {
  const bytes = Buffer.concat([
    Buffer.from('id,time_s,x_m,y_m\nJörg,0,0,0\nJo\u0308rg,1,0,0\n'),
    Buffer.from('Jörg,2,0,0\n', 'latin1'),
  ]);
  expect(readTrajectories(bytes)).toMatchObject([{ id: 'Jörg', time: [0, 1, 2] }]);
});
