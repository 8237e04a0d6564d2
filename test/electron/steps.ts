import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { settled } from '../app/support/chromium.js';
import { ROOT } from '../support/command.js';

export const SAMPLE = join(ROOT, 'resources', 'sample', 'Adriatic.tautline');

/**
 * With the sample on its way, chooses Export in the system's menu, whose dialog will answer `output`. The real binary and
 * a stand-in for the bridge take the same steps, so these stay right where the binary is missing.
 */
export async function exportFromSystemMenu(page, choose, output) {
  await settled(page);
  expect(await page.locator('.verdict').allTextContents()).toEqual([
    'No faults',
    expect.stringMatching(/^\d+ faults$/),
  ]);
  expect(await page.getByRole('menubar').count()).toBe(0);
  await choose('export');
  await page.getByRole('dialog').getByRole('button', { name: 'Choose file…' }).click();
  await expect.poll(() => existsSync(output), { timeout: 60_000 }).toBe(true);
}
