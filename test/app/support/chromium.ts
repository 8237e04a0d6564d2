import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser'];
/** No graphics card, and none of the browser's own traffic. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The system's Chromium, if it is on the PATH. */
export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

export function launchChromium(): Promise<Browser> {
  if (!CHROMIUM) throw new Error('Chromium is not on the PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
}

/** Waits until every side on show has its result and has drawn it. */
export async function settled(page: Page, timeout = 60_000): Promise<void> {
  await page.waitForFunction(
    `document.querySelector('.side-header') && !document.querySelector('.side-header[aria-busy=true], .work')`,
    undefined,
    { timeout },
  );
}
