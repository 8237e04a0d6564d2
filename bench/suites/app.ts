import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Page } from 'playwright-core';
import { CHROMIUM, launchChromium, settled, until } from '../../test/app/support/chromium.js';
import { atMost, Skip, type Bench, type Cells, type Suite } from '../suite.js';

const PATIENCE_MS = 300_000;
const TOLERANCES = ['10', '50', '100', '5', '200'];
const DRAGS = 8;

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Both maps have drawn the results of the current settings. Their faults may still be being counted. */
const bothViews = (page: Page): Promise<void> => until(page, '[data-drawn=true] + [data-drawn=true]', PATIENCE_MS);

/** Starts the app on a file. `measure` gets the page, and the time at which the command was started. */
async function withApp(
  bench: Bench,
  file: string,
  measure: (page: Page, start: number) => Promise<Cells[]>,
): Promise<Cells[]> {
  if (!CHROMIUM) throw new Skip('Chromium is not on the PATH.');
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const start = performance.now();
  const app = spawn(process.execPath, [bench.cli, 'app', '--browser', '--port', '0', file], {
    env: { ...process.env, TAUTLINE_HOME: bench.scratch('app-home') },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(app, 'close');
  try {
    const [printed] = await Promise.race([once(app.stdout, 'data'), ended]);
    await page.goto(/http:\S+/.exec(String(printed))?.[0] ?? 'The app printed no URL.');
    return await measure(page, start);
  } finally {
    await browser.close();
    app.kill();
    await ended;
  }
}

/** The longest gap between two turns of the page's event loop while the map is dragged about and zoomed in. */
async function longestStallWhilePanning(page: Page): Promise<number> {
  const box = await page.getByRole('application', { name: 'Left map' }).boundingBox();
  if (!box) throw new Error('The left map is not on the page.');
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.evaluate(`
    window.longestStall = 0;
    let last = performance.now();
    setInterval(() => {
      longestStall = Math.max(longestStall, performance.now() - last);
      last = performance.now();
    }, 1);
  `);
  for (let drag = 0; drag < DRAGS; drag++) {
    const turn = (2 * Math.PI * drag * 3) / DRAGS;
    await page.mouse.move(x, y);
    if (drag % 2 === 1) await page.mouse.wheel(0, -300);
    await page.mouse.down();
    await page.mouse.move(x + 200 * Math.cos(turn), y + 200 * Math.sin(turn), { steps: 20 });
    await page.mouse.up();
    await bothViews(page);
  }
  return page.evaluate<number>('longestStall');
}

export const suite: Suite = {
  title: 'The app',
  method:
    'Browser mode in headless Chromium at 1440 × 900, without a graphics card. Opening is timed from the start of ' +
    '`tautline app`. A view counts once its result is drawn whole; its faults are counted afterwards. ' +
    `Panning is ${DRAGS} drags with a zoom before every other one. The tolerances are typed in turn: ${TOLERANCES.join(', ')} m.`,
  rows: [
    {
      name: 'app, contours-11m',
      run: (bench) =>
        withApp(bench, bench.contours('contours-11m'), async (page, start) => {
          await bothViews(page);
          const shown = secondsSince(start);
          await settled(page, PATIENCE_MS);
          const checked = secondsSince(start);
          const stall = await longestStallWhilePanning(page);
          return [
            { figure: 'seconds to both views', 'value (target)': atMost(shown, 20) },
            { figure: 'seconds to both fault counts', 'value (target)': checked },
            { figure: 'longest stall while panning, ms', 'value (target)': atMost(stall, 100) },
          ];
        }),
    },
    {
      name: 'app, Massachusetts',
      run: (bench) =>
        withApp(bench, bench.data('coverage/massachusetts.gpkg'), async (page) => {
          const times = [];
          for (const tolerance of TOLERANCES) {
            await settled(page, PATIENCE_MS);
            await page.getByLabel('Tolerance value').fill(`${tolerance} m`);
            const start = performance.now();
            await page.keyboard.press('Enter');
            await bothViews(page);
            times.push(secondsSince(start));
          }
          times.sort((a, b) => a - b);
          return [
            { figure: 'seconds to a new tolerance, median', 'value (target)': atMost(times[times.length >> 1], 1) },
            { figure: 'seconds to a new tolerance, longest', 'value (target)': atMost(Math.max(...times), 1) },
          ];
        }),
    },
  ],
};
