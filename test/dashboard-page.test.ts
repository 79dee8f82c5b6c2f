import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { A, B, C, eventually, natsFlags, portOf, serving, triangle } from './support/dashboard.ts';
import { faircell, scratch, start } from './support/faircell.ts';
import { natsServer } from './support/nats.ts';
import { chromiumPath, requires } from './support/requires.ts';

describe.runIf(requires('chromium'))('the dashboard in Chromium', () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  beforeAll(async () => {
    const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map(
      (part) => `--disable-${part}`,
    );
    browser = await chromium.launch({ executablePath: chromiumPath(), args: [...quiet, '--no-first-run'] });
  });
  afterAll(() => browser.close());

  async function open(url) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, reducedMotion: 'reduce' });
    page.setDefaultTimeout(90_000);
    const troubles = [];
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on(
      'console',
      (message) => /Content Security|<\w+> attribute/.test(message.text()) && troubles.push(message.text()),
    );
    page.on('request', (request) => request.url().startsWith(url) || troubles.push(request.url()));
    onTestFinished(() => page.close());
    await page.goto(url);
    const named = (role, name) => page.getByRole(role, { name, exact: true });
    return {
      page,
      troubles,
      named,
      station: (id) => named('region', 'Map').getByRole('button', { name: id, exact: true }),
      faults: () => named('list', 'Active faults').locator('li > span').allTextContents(),
      halves: async (look) => (await page.locator(`#map .links .${look}`).getAttribute('d')).split('M').length - 1,
      // Read in one step, so that the verdict and the loads are of one moment.
      picture: () =>
        page.$$eval('[role=status], #map .station', (parts) =>
          parts.map((part) => (part.matches('.down') ? 'down' : (part.querySelector('.load') ?? part).textContent)),
        ),
    };
  }

  test('30% loss, a station down, its neighbours take over, and the optimum returns', async () => {
    const scenario = triangle();
    const run = await serving(['run', scenario, '--dashboard', '0', '--pace', '5ms']);
    const { page, troubles, named, station, faults, halves, picture } = await open(run.url);
    await eventually(picture).toEqual(['Converged', '70', '70', '70']);

    await named('spinbutton', 'Loss %').fill('30');
    await named('button', 'Set loss').click();
    await eventually(faults).toEqual(['30% loss on every link']);
    expect(await halves('lossy')).toBe(6);

    const [a, b] = await Promise.all([A, B].map((id) => station(id).locator('.body').boundingBox()));
    await page.mouse.click((a.x + b.x + a.width) / 2, (a.y + b.y + a.height) / 2);
    await eventually(() => named('combobox', 'Links').locator(':checked').textContent()).toBeOneOf([
      `${A} ↔ ${B}`,
      `${B} ↔ ${A}`,
    ]);

    await station(C).click();
    await named('button', 'Take down').click();
    await eventually(picture).toEqual(['Converged', '105', '105', 'down']);
    expect(await page.locator('#error-chart .event').last().textContent()).toContain(`${C} crashed`);
    expect(await page.locator('#shares-chart .event').last().textContent()).toContain(`${C} crashed`);
    // Each side of the triangle still has a holder.
    expect(await page.locator('header .figures').innerText()).toMatch(/Unserved\s+0\.0%\s+Hit ratio\s+100\.0%/);
    const dropRates = (await page.locator('#rate-chart .series.dropped').getAttribute('d')).match(/ [\d.]+/g);
    expect(new Set(dropRates).size).toBeGreaterThan(1);

    await station(B).click();
    await named('combobox', 'Least log level').selectOption('Warnings');
    await named('group', 'Log').getByText(`lost ${C}: taking over`).first().waitFor();
    expect(await page.locator('.log .info').count()).toBe(0);
    // B has 60 to itself now, so it takes the other 45 from the side that it shares with A.
    await eventually(() => page.locator('.bucket title').allTextContents()).toContain(
      `Shared with ${A}: takes 45 of 60`,
    );
    const bucket = page.locator('.bucket', { hasText: 'takes 45 of 60' });
    const heightOf = async (part) => Number(await bucket.locator(part).getAttribute('height'));
    expect((await heightOf('.water')) / (await heightOf('.hollow'))).toBeCloseTo(45 / 60, 2);

    await named('group', 'Neighbours').getByRole('button', { name: C }).click();
    await named('button', 'Bring back').click();
    await eventually(picture).toEqual(['Converged', '70', '70', '70']);
    await page.reload();
    await eventually(picture).toEqual(['Converged', '70', '70', '70']);
    expect(await faults()).toEqual(['30% loss on every link']);
    expect(await page.locator('main img').count()).toBe(0);

    const events = join(scratch(), 'events.json');
    const [download] = await Promise.all([page.waitForEvent('download'), named('button', 'Download events').click()]);
    await download.saveAs(events);
    const replay = await faircell(['simulate', scenario, '--events', events, '--json']);
    expect(replay.code).toBe(0);
    const { timeline } = JSON.parse(replay.stdout);
    expect(timeline.map(({ kind, phase }) => `${kind} ${phase}`)).toEqual(['loss start', 'crash start', 'crash end']);
    expect(troubles).toEqual([]);

    run.child.kill('SIGINT');
    expect((await run.done).code).toBe(0);
  });

  test('the other controls work by keyboard', async () => {
    const run = await serving(['run', triangle(), '--dashboard', '0', '--stations-per-process', '3']);
    const { page, troubles, named, station, faults, halves, picture } = await open(run.url);
    const enter = async (name, value) => {
      await named('spinbutton', name).fill(value);
      await page.keyboard.press('Enter');
    };
    const chosen = () => named('combobox', 'Station').inputValue();
    expect(await named('spinbutton', 'Pace ms').inputValue()).toBe('100');
    await enter('Pace ms', '2');

    await station(A).press('Enter');
    await eventually(chosen).toBe(A);
    // Wherever the layout has put it, a corner of a triangle has a neighbour in one of these directions.
    for (const key of ['ArrowLeft', 'ArrowRight']) {
      if ((await page.locator(':focus').getAttribute('aria-label')) === A) await page.keyboard.press(key);
    }
    await eventually(chosen).not.toBe(A);
    await station(A).press('Enter');

    await named('combobox', 'Links').selectOption(`${A} → ${B} only`);
    await enter('Delay ms', '20');
    await eventually(faults).toEqual([`20ms delay from ${A} to ${B}`]);
    expect(await halves('slow')).toBe(1);
    await named('button', `Remove 20ms delay from ${A} to ${B}`).press('Enter');
    await eventually(faults).toEqual([]);

    await station(B).press('Space');
    await named('button', 'Cut off selection').press('Enter');
    await eventually(faults).toEqual([`${A}, ${B} cut off from the rest`]);
    expect(await halves('cut')).toBe(4);
    await named('button', 'Heal everything').press('Enter');
    await eventually(faults).toEqual([]);

    await named('combobox', 'Region').selectOption('Region 3, alone');
    await eventually(() => named('spinbutton', 'Requests').inputValue()).toBe('30');
    await enter('Requests', '60');
    await eventually(picture).toEqual(['Converged', '80', '80', '80']);

    await named('combobox', 'Method').selectOption('admm');
    await named('button', 'Restart').press('Enter');
    await page.locator('header').getByText('admm').waitFor();
    await eventually(picture).toEqual(['Converged', '80', '80', '80']);
    expect(troubles).toEqual([]);
  });

  test("a station's regions return when it is left and chosen again during one answer", async () => {
    const run = await serving(['run', triangle(), '--dashboard', '0', '--stations-per-process', '3']);
    const { page, named, station } = await open(run.url);
    const alone = named('combobox', 'Region').getByText('Region 3, alone');
    await station(A).press('Enter');
    await alone.waitFor({ state: 'attached' });
    const held = await new Promise((resolve) => page.route(/view\/station/, resolve, { times: 1 }));
    await station(B).press('Enter');
    await alone.waitFor({ state: 'detached' });
    await station(A).press('Enter');
    await held.continue();
    await eventually(() => alone.count()).toBe(1);
  });

  test('it asks for its token, says what it waits for, and recovers when any service restarts', async () => {
    const token = 'a-secret-of-twenty-chars';
    const { server, flags } = await natsFlags();
    const startDashboard = (port) =>
      serving(['dashboard', '--port', port, ...flags], { env: { FAIRCELL_TOKEN: token } });
    const dashboard = await startDashboard('0');
    const { page, troubles, named, picture } = await open(dashboard.url);
    const notice = (title) => page.getByRole('alert').getByRole('heading', { name: title }).waitFor();
    const recovery = () => eventually(picture).toEqual(['Converged', '70', '70', '70']);

    await notice('needs its token');
    await page.getByLabel('Token').fill('wrong');
    await named('button', 'Unlock').click();
    await notice('token is wrong');
    await page.getByLabel('Token').fill(token);
    await named('button', 'Unlock').click();
    await notice('Waiting for the coordinator');

    const [scenario, cwd] = [triangle(), scratch()];
    const coordinator = start(['coordinator', scenario, ...flags], { cwd });
    await notice('Waiting for 3 stations');
    start(['station', A, B, C, '--quiet', ...flags]);
    await recovery();

    coordinator.child.kill('SIGKILL');
    await notice('Waiting for the coordinator');
    expect((await picture())[0]).toBe('Disconnected');
    start(['coordinator', scenario, ...flags], { cwd });
    await recovery();

    await server.stop();
    await notice('Waiting for NATS');
    await natsServer(server);
    await recovery();

    dashboard.child.kill('SIGKILL');
    await Promise.all([dashboard.done, notice('The dashboard does not answer')]);
    await startDashboard(String(portOf(dashboard.url)));
    await recovery();
    expect(troubles).toEqual([]);
  });
});
