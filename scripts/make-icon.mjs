// Draws resources/icon.png from icon.svg. electron-builder makes each platform's icons from it.
// Usage: node scripts/make-icon.mjs [PATH_TO_CHROMIUM]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';

const resources = join(import.meta.dirname, '..', 'resources');
const browser = await chromium.launch({ executablePath: process.argv[2] ?? '/usr/bin/chromium' });
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 0">${readFileSync(join(resources, 'icon.svg'), 'utf8')}`);
await page.screenshot({ path: join(resources, 'icon.png'), omitBackground: true });
await browser.close();
