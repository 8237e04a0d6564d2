/** Starts the built app for one test, and drives its page as a user would. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Browser, BrowserContext, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { ROOT, startTautline } from '../../support/command.js';
import { tempFolder } from '../../support/folder.js';
import { CHROMIUM, launchChromium, settled } from './chromium.js';

const PATIENCE = 30_000;
const skips = !CHROMIUM && process.env.TAUTLINE_NO_SKIPS !== '1';
let browser: Browser;

export type SideName = 'Left' | 'Right';
export type Point = [number, number];

/** Gives the `it` for a file of tests that need the page. */
export function inChromium() {
  if (skips) {
    console.warn("The app's tests are skipped: Chromium is not on the PATH.");
    return it.skip;
  }
  beforeAll(async () => {
    execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.mjs'), '--stale', 'renderer']);
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  return it;
}

export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: PATIENCE, interval: 25 });

export class App {
  constructor(
    readonly page: Page,
    readonly pid: number,
  ) {}

  settled = () => settled(this.page);
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  control = (name: string) => this.page.getByLabel(name, { exact: true });
  header = (side: SideName) => this.page.getByRole('group', { name: `${side} result` });
  map = (side: SideName) => this.page.getByRole('application', { name: `${side} map` });
  tab = (name: string) => this.page.getByRole('tab', { name }).click();
  rows = (table: string): Locator =>
    this.page.getByRole('grid', { name: table }).locator('.table-row:has([role=gridcell])');

  /** The vertex counts of both sides, once they are drawn. */
  async vertices(): Promise<number[]> {
    await this.settled();
    return (await this.page.getByTestId('vertices').allTextContents()).map((text) => Number(text.replaceAll(',', '')));
  }

  async verdicts(): Promise<string[]> {
    await this.settled();
    return this.page.locator('.verdict').allTextContents();
  }

  async type(label: string, text: string) {
    await this.page.locator(`input[aria-label="${label}"]`).fill(text);
    await this.page.keyboard.press('Enter');
  }

  async menu(menu: string, item: string) {
    await this.page.getByRole('menuitem', { name: menu, exact: true }).click();
    await this.page.getByRole('menu').getByText(item, { exact: true }).click();
    await this.page.getByRole('menu').waitFor({ state: 'detached' });
  }

  async chooseFile(path: string) {
    await this.control('File name').fill(path);
    await this.page.keyboard.press('Enter');
  }

  /** Waits for a message, and dismisses it. */
  async told(text: string | RegExp): Promise<string> {
    const toast = this.page.locator('.toast', { hasText: text }).first();
    const said = await toast.innerText();
    await toast.getByRole('button').click();
    return said;
  }

  /** What the status bar reads with the mouse at a pixel. */
  private async coordinatesAt(x: number, y: number): Promise<number[]> {
    const readout = this.control('Coordinates');
    await this.page.mouse.move(0, 0);
    await eventually(() => readout.textContent()).toBe('');
    await this.page.mouse.move(x, y);
    await eventually(() => readout.textContent()).not.toBe('');
    return (await readout.innerText()).split(', ').map(parseFloat);
  }

  /** The place in the middle of a map, and the map units in a pixel. */
  async view(side: SideName) {
    await this.settled();
    const box = await this.map(side).evaluate((map) => map.getBoundingClientRect().toJSON());
    const [x, y] = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
    const center = await this.coordinatesAt(x, y);
    const resolution = (center[1] - (await this.coordinatesAt(x, y + 200))[1]) / 200;
    const pixelOf = ([east, north]: Point): Point => [
      x + (east - center[0]) / resolution,
      y - (north - center[1]) / resolution,
    ];
    return { center, resolution, pixelOf };
  }

  /** The red, green, blue and alpha that a map has painted at a pixel of the page. */
  paintAt(side: SideName, pixel: Point, canvas = 'canvas.painted'): Promise<number[]> {
    return this.map(side)
      .locator(canvas)
      .evaluate((canvas: HTMLCanvasElement, [x, y]) => {
        const { left, top } = canvas.getBoundingClientRect();
        const context = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
        context.drawImage(canvas, -Math.floor(x - left), -Math.floor(y - top));
        return [...context.getImageData(0, 0, 1, 1).data];
      }, pixel);
  }
}

/** The test fails if the page logs an error, or asks for anything beyond its own service that `prepare` did not answer. */
export async function openApp(
  files: string[] = [],
  prepare?: (context: BrowserContext) => Promise<unknown>,
): Promise<App> {
  const home = tempFolder();
  const command = startTautline(['app', '--browser', '--port', 0, ...files], {
    cwd: home,
    env: { TAUTLINE_HOME: home },
  });
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const errors: string[] = [];
  onTestFinished(async () => {
    const seen = [...errors];
    await context.close();
    command.child.kill();
    await command.ended;
    expect(seen).toEqual([]);
  });
  context.setDefaultTimeout(PATIENCE);
  context.on(
    'console',
    (message) => message.type() === 'error' && errors.push(`${message.text()} ${message.location().url}`),
  );
  context.on('weberror', (error) => errors.push(String(error.error().stack)));
  await context.route(/^https?:\/\/(?!127\.0\.0\.1[:/])/, (route) => {
    errors.push(`The page asked for ${route.request().url()}`);
    return route.abort();
  });
  await prepare?.(context);
  const page = await context.newPage();
  await page.goto((await command.waitFor(/http:\S+/))[0]);
  await page.getByRole('main').waitFor();
  return new App(page, Number(command.child.pid));
}
