import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram } from './programs.js';

export const CHROMIUM = findProgram('CHROMIUM', 'chromium', 'chromium-browser', 'google-chrome');

export function launch() {
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** Opens a file with no network. `faults` gathers errors, warnings, dialogs and requests for anything else. */
export async function openPage(browser, file, width = 1200) {
  const page = await browser.newPage({ offline: true, viewport: { width, height: 900 } });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => ['error', 'warning'].includes(line.type()) && faults.push(line.text()));
  page.on('request', (request) => request.url() !== url && faults.push(`fetched ${request.url()}`));
  page.on('dialog', (dialog) => faults.push('a dialog opened') && dialog.dismiss());
  await page.goto(url);
  return { page, faults };
}
