import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

const POLL_MS = 20;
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

/** Waits for a selector to match. Playwright's own waiting slows to twice a second, too coarse to time anything. */
export function until(page: Page, selector: string, timeout = 60_000): Promise<void> {
  return page.evaluate(`(async () => {
    const [selector, deadline] = [${JSON.stringify(selector)}, performance.now() + ${timeout}];
    while (!document.querySelector(selector)) {
      if (performance.now() > deadline) throw new Error('Nothing matched ' + selector + ' in time.');
      await new Promise((resume) => setTimeout(resume, ${POLL_MS}));
    }
  })()`);
}

/** Waits until every side on show has its result, has counted its faults and has drawn both. */
export const settled = (page: Page, timeout?: number): Promise<void> =>
  until(page, 'body:has(.side-header):not(:has([aria-busy=true], .work))', timeout);
