// Makes a shapefile of 250,000 polygons and 1 GB, simplifies it with the built command, and checks that it takes under
// 4 GB of memory and never falls silent. Usage: node scripts/big-shapefile.mjs FOLDER [POLYGONS_ON_A_SIDE]
import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const [folder, sideText = '500'] = process.argv.slice(2);
const SIDE = Number(sideText);
const CELL_METRES = 1000;
const STEPS = 66;
const RING = 4 * STEPS + 1;
const RECORD_BYTES = 56 + 16 * RING;
const MOST_BYTES = 4e9;
const MOST_SILENT_SECONDS = 10;

/** A point of the border that leaves corner (column, row) eastwards or northwards: the same for both its polygons. */
function borderPoint(column, row, northwards, step) {
  const t = step / STEPS;
  const phase = 12.9898 * column + 78.233 * row + 37.719 * northwards;
  const swing =
    step % STEPS === 0 ? 0 : t * (1 - t) * (250 * Math.sin(phase + 9 * t) + 30 * Math.sin(7 * phase + 61 * t));
  const [east, north] = northwards ? [swing, t * CELL_METRES] : [t * CELL_METRES, swing];
  return [250_000 + column * CELL_METRES + east, 5_000_000 + row * CELL_METRES + north];
}

function ringOf(column, row) {
  const steps = Array.from({ length: STEPS }, (_, step) => step);
  return [
    ...steps.map((step) => borderPoint(column, row, 1, step)),
    ...steps.map((step) => borderPoint(column, row + 1, 0, step)),
    ...steps.map((step) => borderPoint(column + 1, row, 1, STEPS - step)),
    ...steps.map((step) => borderPoint(column, row, 0, STEPS - step)),
    borderPoint(column, row, 1, 0),
  ];
}

function writeBox(bytes, at, column, row, cells) {
  const [x, y] = borderPoint(column, row, 0, 0);
  const [margin, size] = [CELL_METRES / 10, cells * CELL_METRES];
  [x - margin, y - margin, x + size + margin, y + size + margin].forEach((bound, i) =>
    bytes.writeDoubleLE(bound, at + 8 * i),
  );
}

function header(fileBytes) {
  const bytes = Buffer.alloc(100);
  bytes.writeInt32BE(9994, 0);
  bytes.writeInt32BE(fileBytes / 2, 24);
  bytes.writeInt32LE(1000, 28);
  bytes.writeInt32LE(5, 32);
  writeBox(bytes, 36, 0, 0, SIDE);
  return bytes;
}

function writeShapes(stem) {
  const shp = openSync(`${stem}.shp`, 'w');
  const index = Buffer.alloc(8 * SIDE * SIDE);
  const record = Buffer.alloc(RECORD_BYTES);
  record.writeInt32BE(RECORD_BYTES / 2 - 4, 4);
  record.writeInt32LE(5, 8);
  record.writeInt32LE(1, 44);
  record.writeInt32LE(RING, 48);
  writeSync(shp, header(100 + SIDE * SIDE * RECORD_BYTES));
  for (let i = 0; i < SIDE * SIDE; i++) {
    const [column, row] = [i % SIDE, Math.floor(i / SIDE)];
    record.writeInt32BE(i + 1, 0);
    writeBox(record, 12, column, row, 1);
    ringOf(column, row).forEach(([x, y], k) => record.writeDoubleLE(y, record.writeDoubleLE(x, 56 + 16 * k)));
    writeSync(shp, record);
    index.writeInt32BE((100 + i * RECORD_BYTES) / 2, 8 * i);
    index.writeInt32BE(RECORD_BYTES / 2 - 4, 8 * i + 4);
  }
  closeSync(shp);
  writeFileSync(`${stem}.shx`, Buffer.concat([header(100 + index.length), index]));
}

function writeAttributes(stem) {
  const head = Buffer.alloc(65);
  head.set([3, 100, 1, 1]);
  head.writeUInt32LE(SIDE * SIDE, 4);
  head.writeUInt16LE(head.length, 8);
  head.writeUInt16LE(10, 10);
  head.write('PARCEL\0\0\0\0\0N\0\0\0\0\t', 32);
  head[64] = 0x0d;
  const rows = Array.from({ length: SIDE * SIDE }, (_, i) => String(i).padStart(10));
  writeFileSync(`${stem}.dbf`, Buffer.concat([head, Buffer.from(rows.join(''))]));
}

async function simplify(stem) {
  const reportPeak = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const cli = join(import.meta.dirname, '..', 'dist', 'cli.js');
  const args = [
    cli,
    'simplify',
    `${stem}.shp`,
    '-o',
    `${stem}-simple.shp`,
    '--tolerance',
    '20',
    '--overwrite',
    '--json',
  ];
  const child = spawn(process.execPath, ['--import', reportPeak, ...args]);
  let [summary, peakBytes, silence, heardAt] = ['', NaN, 0, performance.now()];
  child.stdout.on('data', (text) => (summary += text));
  child.stderr.on('data', (text) => {
    process.stderr.write(text);
    silence = Math.max(silence, (performance.now() - heardAt) / 1000);
    heardAt = performance.now();
    peakBytes = 1024 * Number([...String(text).matchAll(/peak (\d+)/g)].at(-1)?.[1] ?? peakBytes / 1024);
  });
  const code = await new Promise((resolve) => child.on('close', resolve));
  if (code !== 0) throw new Error(`The command ended with ${code}.`);
  return { ...JSON.parse(summary), peakBytes, silence };
}

if (!folder || !(SIDE >= 1)) throw new Error('Usage: node scripts/big-shapefile.mjs FOLDER [POLYGONS_ON_A_SIDE]');
mkdirSync(folder, { recursive: true });
const stem = join(folder, 'parcels');
writeShapes(stem);
writeAttributes(stem);
const { before, after, peakBytes, silence } = await simplify(stem);
const gigabytes = (bytes) => `${(bytes / 1e9).toFixed(2)} GB`;
console.log(`${SIDE * SIDE} polygons, ${gigabytes(statSync(`${stem}.shp`).size)}: ${before} vertices to ${after}`);
console.log(`Peak memory ${gigabytes(peakBytes)}; at most ${silence.toFixed(1)} s without progress`);
process.exitCode = peakBytes < MOST_BYTES && silence < MOST_SILENT_SECONDS ? 0 : 1;
