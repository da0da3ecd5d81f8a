import { plotTracks, readTrajectories, writeTrajectories } from 'bitecs-crowd/analysis';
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
  'pasted in a fence': (text) => `\`\`\`csv\n${text}\n\`\`\`\n`,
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
  ['id,time,x,y\n,[ms],(cm),cm\n1,500,112.5,-200\n1,1000,150,-225\nid,time,x,y\n,[ms],(cm),cm\n2,1000,0,300', {}],
  ['id time x y\ns metres m\n1 0.5 1.125 -2\n1 1 1.5 -2.25\n2 1 0 3', {}],
  ['id,time_s,"x\n(m)",y,note\n1,0.5,1.125,-2,"turns,\n2,9,9,9,\n""left"" "\n1,1,1.5,-2.25\n2,1,0,3', {}],
  ['8 1 112.5 -200 170\n16 1 150 -225 171\n16 2 0 300 180', { layout: 'eth', ...CENTIMETRES }],
  ['8 1 112.5 0 -200\n16 1 150 0 -225\n16 2 0 0 300', { layout: 'eth', ...CENTIMETRES }],
  ['8 1 112.5 -200 adult\n16 1 150 -225 adult\n16 2 0 300 child', { layout: 'eth', ...CENTIMETRES }],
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
  ['id,time_s,x_px,y_px\n1,0,0,0', {}, 'A column is in "px"'],
  ['# fps: 25-30\nid,frame,x_m,y_m\n1,0,0,0', {}, 'not a plain number of frames a second; give frameRate'],
  ['# fps: 1/25\nid,frame,x_m,y_m\n1,0,0,0', {}, 'not a plain number of frames a second; give frameRate'],
  ['# fps: 30000/1001\nid,frame,x_m,y_m\n1,0,0,0', { frameRate: 30 }, 'the file says 29.97'],
  ['1 1 0 0 2\n2 1 5 0 2', { layout: 'eth', ...CENTIMETRES }, 'either could be y'],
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
  ['Run 4\nid,when,x,y\n1,2,3,4', 'Line 2: the header "id,when,x,y" has no time or frame'],
  ['id,frame,x_m,y\n,,cm,cm\n1,2,3,4', 'Line 2: x is in "cm", but its heading says "m"'],
  ['id,frame,x,y,note\n1,2,3,4,"a\nb"\n"1,3,3,4', 'Line 4: "\\"1,3,3,4" opens a quote'],
  ['id,frame,x,y\n1,2,3,4\n#1,3,3,4', 'Line 3: "#1" may be an id or start a comment'],
  ['frame,x,y,id\n2,3,4,Ann # 2', 'Line 2: "Ann # 2" may be a name or end in a comment'],
  ['id,frame,x,y\n1,2,3,4\nYhteensä,2,3,4', 'Line 3: "Yhteensä" looks like a summary'],
  ['id,frame,x,y\np1,2,3,4\nAll,2,3,4\nMax,2,3,4', 'Line 3: "All" looks like a summary'],
  ['id,frame,x,y\nTotal,2,3,4\nTotal,3,3,4', 'Line 2: "Total" may be a walker or rows of sums'],
  ['id,frame,x,y,obstacle\n1,2,3,4,maybe', 'Line 2: obstacle is "maybe"'],
])('reports the bad line of %j', (text, message) => {
  expect(() => readTrajectories(text, CENTIMETRES)).toThrow(message);
});

const under = (header, ...rows) => [header, ...rows].join('\n');
const inMetres = (...rows) => under('id,time_s,x_m,y_m', ...rows);
const fieldOf = (field, text, options = {}) => readTrajectories(text, options).map((track) => track[field]);

describe('a mark before three digits', () => {
  test.each([
    under('id,time_s,x_mm,y_mm', '1,0,"1,250","2,000"'),
    under('id,time_s,x_mm,y_mm', '1,0,950,0', '1,0.5,1.250,0'),
    under('id;time_s;x_cm;y_cm', '1;0;-1.251;20'),
    inMetres('1,0,950,0', '1,200,1.251,0'),
    under('id;time_ms;x_m;y_m', '1;960;0;0', '1;1.000;0;0'),
    under('id;time_ms;x_m;y_m', '1;1,000;0;0', '1;1,040;0;0'),
    under('# fps: 25\nid;frame;x_m;y_m', '1;1;0;0', '1;999;0;0', '1;1.000;0;0'),
    under('# fps: 25\nid;frame;x_m;y_m', '1;1.250;0;0'),
    ...['1 250', "1'250", '1.250,5', '1,250,000'].map((x) => under('id;time_s;x_mm;y_mm', `1;0;${x};0`)),
  ])('is refused in %j', (text) => {
    expect(() => readTrajectories(text)).toThrow(/^Line \d: \w+ is ".*", which seems to have a mark between thousands/);
  });

  test.each([
    [inMetres('1,0,0,0', '1,1,1.250,2'), [0, 1.25]],
    [under('id;time_s;x_m;y_m', '1;0;1,250;2,000'), [1.25]],
    [under('id,time_s,x_mm,y_mm', '1,0,950,0.5', '1,1,1.250,0'), [0.95, 0.00125]],
    [under('id,time_s,x_cm,y_cm', '1,0,12.500,774.009'), [0.125]],
    [under('id,time_ms,x_m,y_m', '1,33.333,0.1,0', '1,66.667,0.1,0', '1,100,0.1,0'), [0.1, 0.1, 0.1]],
    [under('# fps: 25\nid,frame,x_m,y_m', '1.000,10.000,1.250,2.000'), [1.25]],
  ])('is decimal in %j', (text, x) => {
    expect(fieldOf('x', text)).toEqual([x]);
  });
});

test.each([
  [inMetres('#1,0,0,0', '2,0,0,0', '# 3,0,0,0', '#4 left early', '%5,0,0,0', '"# 6",0,0,0'), ['#1', '2', '%5', '# 6']],
  [under('colour,id,time_s,x_m,y_m', '#f00,1,0,0,0', '#7,2,0,0,0'), ['1']],
  [inMetres('Walker # 1,0,0,0', 'Walker # 2,0,0,0'), ['Walker # 1', 'Walker # 2']],
  [inMetres('1.0,0,0,0', '1.00,1,0,0', '1.1,2,0,0', '1.10,3,0,0'), ['1.0', '1.00', '1.1', '1.10']],
  [inMetres('1,0,0,0', '999,0,0,0', '1.000,1,0,0', '01,1,0,0'), ['1', '999', '1.000', '01']],
  [inMetres('7.0,0,0,0', '7,1,0,0'), ['7']],
  [inMetres('1,0,0,0', '1 Total,0,0,0', '2,0,0,0', 'Grand Total,,0,0', 'TOTAL:,3,4,5', 'Mean,1,1,1'), ['1', '2']],
  [inMetres('Ann,0,0,0', 'Total (2 rows),1,1,1', 'Total of all walkers,1,1,1', 'Totally,0,0,0'), ['Ann', 'Totally']],
  [under('time_s,id,x_m,y_m', '0,Max,0,0', '0,mean,0,0', '1,mean,0,0', 'Sum,,0,0'), ['Max', 'mean']],
  [
    inMetres('"two\r\n\r\n# lines",0,0,0', '6" tall,0,0,0', '"Big" Jo,0,0,0'),
    ['two\n\n# lines', '6" tall', '"Big" Jo'],
  ],
  ['# id,time_s,x_m,y_m\nAnn,0,0,0', ['Ann']],
])('the people of %j are %j', (text, ids) => {
  expect(fieldOf('id', text)).toEqual(ids);
});

test.each([
  ['30000/1001', undefined, 30_000 / 1001],
  ['30000 / 1001 fps', 29.97, 29.97],
  ['29,97 Hz (camera 2),,,', undefined, 29.97],
  ['2.5e1 frames per second', undefined, 25],
  ['25-30', 25, 25],
])('a frame rate of %j, with %j given, is %f', (stated, frameRate, rate) => {
  expect(fieldOf('time', `# framerate: ${stated}\nid,frame,x_m,y_m\n1,60,0,0`, { frameRate })).toEqual([[60 / rate]]);
});

test('a frame rate of 1,000 could be one or a thousand, and is asked for', () => {
  const text = '# framerate: 1,000\nid,frame,x_m,y_m\n1,60,0,0';
  expect(() => readTrajectories(text)).toThrow(/Line 1: .* give frameRate/);
  expect(fieldOf('time', text, { frameRate: 1000 })).toEqual([[0.06]]);
});

test('groups may be names, and obstacles true or false', () => {
  const cells = ['family,True', '3,FALSE', 'family,no', 'NA,', 'Family,1.0', ',yes'];
  const text = under('id,time_s,x_m,y_m,group,obstacle', ...cells.map((rest, id) => `${id},0,0,0,${rest}`));
  expect(fieldOf('group', text)).toEqual([4, 3, 4, undefined, 5, undefined]);
  expect(fieldOf('obstacle', text)).toEqual([true, undefined, undefined, undefined, true, true]);
});

describe('lengths in another unit than they are said to be', () => {
  const walks = (header, step) =>
    under(header, ...Array.from({ length: 120 }, (_, k) => `${k % 3},${k / 3},${step(k / 3)},${step(k % 3) / 10}`));

  test.each([
    ['id,time,x,y', { unit: 'm' }, (time) => 20 * time, 'people move at 20 m/s'],
    ['id,time,x_m,y_m', {}, (time) => 130 * time, 'people move at 130 m/s'],
    ['id,time,x_m,y_m', {}, (time) => 130 * Math.max(time - 30, 0), 'people move at 130 m/s'],
    ['id,time,x,y', { unit: 'mm' }, (time) => time, '3 people stay within 0.040 m'],
  ])('are refused under %j with %j', (header, options, step, message) => {
    expect(() => readTrajectories(walks(header, step), options)).toThrow(message);
  });

  test('are not suspected of cars whose header states metres', () => {
    expect(readTrajectories(walks('id,time,x_m,y_m', (time) => 30 * time))).toHaveLength(3);
  });
});

test('no error quotes a huge input whole', () => {
  const huge = 'x'.repeat(200_000);
  const calls = [
    ...[huge, `"${huge}`, inMetres(`1,0,${huge},0`), inMetres(`${huge},0,0,0`, `${huge},0,0,0`)].map(
      (text) => () => readTrajectories(text),
    ),
    () => readTrajectories(`id,time_s,x (${huge},y\n1,0,0,0`),
    () => readTrajectories(`# fps: ${'1'.repeat(200_000)} 5\nid,frame,x,y\n1,0,0,0`),
    ...[huge, { [huge]: 1 }, { unit: huge }, { frameRate: huge }].map(
      (options) => () => readTrajectories(CSV, options),
    ),
    () => writeTrajectories(huge),
    () => plotTracks(huge),
    () => plotTracks([{ tracks: huge }]),
  ];
  for (const call of calls) expect(call).toThrow(/^.{20,300}$/);
});

test('a plot needs no title', () => {
  expect(plotTracks([{ tracks: TRACKS }])).toBe(plotTracks([{ tracks: TRACKS, title: '' }]));
});

test('names and numbers that the reader would take for something else are written so that they read back', () => {
  const tracks = ['1', '1.0', 'Total', "'Total", 'mean', 'robot'].map((id) => ({
    id,
    time: [0],
    x: [1.125],
    z: [950],
  }));
  expect(readTrajectories(writeTrajectories(tracks))).toEqual(tracks);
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
