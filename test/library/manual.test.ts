import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { createProgram } from '../../cli/program.js';
import { ROOT } from '../support/command.js';

const page = (name: string) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const examples = [...page('library.md').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

it.each(examples.map((code, i) => [i + 1, code]))(
  'example %i of the manual prints what it says, when built',
  (_, code) => {
    const promised = [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, text]) => text);
    const options = { input: code, cwd: ROOT, encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0' } } as const;
    expect(execFileSync(process.execPath, ['--input-type=module'], options).trim().split('\n')).toEqual(promised);
  },
);

it('the manual names every command, and every option of simplify', () => {
  const { commands } = createProgram(COMMANDS);
  const text = page('command.md');
  for (const command of commands) expect(text).toContain(`tautline ${command.name()}`);
  for (const { long, helpGroupHeading } of commands[0].options)
    if (helpGroupHeading !== 'Tracks:') expect(text).toContain(long);
});
