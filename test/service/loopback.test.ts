import { request } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { listenOnLoopback } from '../../service/loopback.js';

let served, port, token;

beforeAll(async () => {
  served = await listenOnLoopback(() => new Response('reached'), 0);
  const url = new URL(served.url);
  [port, token] = [url.port, url.searchParams.get('token')];
});
afterAll(() => served.close());

/** fetch would not let a test set Host. */
const get = (path, headers = {}) =>
  new Promise((resolve, reject) =>
    request({ host: '127.0.0.1', port, path, headers }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end(),
  );
const statusOf = async (path, headers) => (await get(path, headers)).statusCode;

it('gives a loopback address with a long token', () => {
  expect(served.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
});

it('trades the token for a cookie that scripts and other sites cannot use', async () => {
  const [cookie] = (await get(`/?token=${token}`)).headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  expect(await statusOf('/api/events', { cookie: cookie.split(';')[0] })).toBe(200);
});

it('takes the token as a bearer too, and at localhost', async () => {
  expect(await statusOf('/', { authorization: `Bearer ${token}`, host: `localhost:${port}` })).toBe(200);
});

it.each(['/', '/api/about', '/icon.svg', '/?token=', '/?token=wrong'])('refuses %s without the token', async (path) => {
  const response = await get(path, { cookie: `tautline-${port}=wrong` });
  expect(response.statusCode).toBe(401);
  expect(response.headers['set-cookie']).toBeUndefined();
});

it('refuses a foreign Host, even with the token', async () => {
  for (const host of [`example.test:${port}`, `127.0.0.1.example.test:${port}`, '127.0.0.1:1'])
    expect(await statusOf(`/?token=${token}`, { host })).toBe(403);
});

it('refuses a page on another port, to whose requests the browser adds the cookie', async () => {
  const cookie = `tautline-${port}=${token}`;
  expect(await statusOf('/', { cookie, origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await statusOf('/', { cookie, 'sec-fetch-site': 'same-site' })).toBe(403);
  expect(await statusOf('/', { cookie, origin: `http://127.0.0.1:${port}`, 'sec-fetch-site': 'same-origin' })).toBe(
    200,
  );
});

it('says what to do when the port is taken', async () => {
  await expect(listenOnLoopback(() => new Response(), Number(port))).rejects.toThrow(/in use.*--port/);
});
