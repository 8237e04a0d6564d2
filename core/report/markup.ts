/** Markup that is safe to insert. Anything else that goes into a template is escaped, so users' text stays text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | bigint | false | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === false || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(template.reduce((source, part, i) => source + sourceOf(contents[i - 1]) + part));
}
