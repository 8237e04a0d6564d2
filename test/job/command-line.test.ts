import { execFileSync } from 'node:child_process';
import { describe, expect, it, vi } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { createProgram } from '../../cli/program.js';
import { runSimplify } from '../../cli/run-simplify.js';
import { commandLine, shellLine, simplifyArguments } from '../../core/job/index.js';

vi.mock('../../cli/run-simplify.js', () => ({ runSimplify: vi.fn() }));

async function parsed(settings) {
  await createProgram(COMMANDS).parseAsync(simplifyArguments(settings), { from: 'user' });
  return vi.mocked(runSimplify).mock.lastCall[0];
}

describe('the command reads back', () => {
  const base = { inputs: ['a.gpkg:roads', 'b c.shp'], output: 'out.gpkg' };

  it.each([
    { tolerance: '20m', method: 'optimal', measure: 'frechet', minArea: '2ha', threads: 2, overwrite: true },
    { keep: '10%', measure: 'area', areaTotal: 'balance', gamma: 0.5, encoding: 'latin1', viaGdal: true },
    { scale: '1:5000', scope: 'independent', ignore: ['sides', 'shared'], relax: '5', spares: ['a:@id=3', 'name=-x'] },
    { keepEach: '9', measure: 'sed', scope: 'all', pins: ['pins.shp', [-71.25, 1e-7]] },
    { tolerance: '1', scope: 'all', tracks: { id: 'mmsi', time: 'DATE,TIME', dateOrder: 'dmy', write: 'rows' } },
    { tolerance: '1', direction: true, context: [{ file: 'x.shp' }, { file: 'y.shp' }] },
  ])('%j', async (settings) => expect(await parsed({ ...base, ...settings })).toMatchObject({ ...base, ...settings }));

  it('a distance that serves one context of several', async () => {
    const { context } = await parsed({ ...base, context: [{ file: 'x.shp' }, { file: 'y.shp', minDistance: 3 }] });
    expect(context.map(({ minDistance }) => minDistance)).toEqual(['0', '3']);
  });

  it('a file that looks like an option', async () => {
    expect((await parsed({ ...base, inputs: ['-o.shp'] })).inputs).toEqual(['./-o.shp']);
  });
});

it('leaves plain words alone', () => {
  const settings = { inputs: ['data/a.gpkg:roads'], output: 'b.shp', tolerance: 20, scope: 'all', ignore: [] } as const;
  for (const shell of ['posix', 'powershell'] as const)
    expect(commandLine(settings as never, shell)).toBe('tautline simplify data/a.gpkg:roads -o b.shp --tolerance 20');
});

it.skipIf(process.platform === 'win32')('quotes so that a POSIX shell gives each word back', () => {
  const words = ["it's", 'a b', '$HOME', '`echo x`', '*', '~', '#', 'a\\b', 'a\nb', '"', '=x', 'é;&|', '{a,b}', ''];
  const output = execFileSync('sh', ['-c', shellLine(['printf', '%s\\0', ...words], 'posix')], { encoding: 'utf8' });
  expect(output.split('\0').slice(0, -1)).toEqual(words);
});

it('quotes for PowerShell', () => {
  expect(shellLine(['C:\\maps\\a.shp', "it's", 'l’eau', '$x', '1,2', '1kb', '-1.5', '@a'], 'powershell')).toBe(
    "C:\\maps\\a.shp 'it''s' 'l’’eau' '$x' '1,2' '1kb' '-1.5' '@a'",
  );
});
