// Turns the docs into the pages that the application shows: path under docs/ → HTML, with formulas as MathML.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { Marked, type TokenizerAndRendererExtension } from 'marked';
import temml from 'temml';

const displayFormula: TokenizerAndRendererExtension = {
  name: 'formula',
  level: 'block',
  tokenizer(source) {
    const found = /^\$\$([^$]+)\$\$/.exec(source);
    return found ? { type: 'formula', raw: found[0], text: found[1] } : undefined;
  },
  // The content security policy allows no style attribute.
  renderer: ({ text }) =>
    temml.renderToString(text, { displayMode: true, throwOnError: true }).replace(/ style="[^"]*"/g, ''),
};

/** In running text the docs write x_k, x_{ij} and x^(−1/2). */
const script: TokenizerAndRendererExtension = {
  name: 'script',
  level: 'inline',
  start: (source) => /(?<=\S)[_^]/.exec(source)?.index,
  tokenizer(source, earlier) {
    const found = /^([_^])(?:\{([^{}<>&]+)\}|\(([^()<>&]+)\)|([\p{L}\d]{1,4})(?![\p{L}\d]))/u.exec(source);
    const follows = /[\p{L}\p{N}\p{M})‖|]$/u.test(earlier.at(-1)?.raw ?? '');
    return found && follows
      ? {
          type: 'script',
          raw: found[0],
          tag: found[1] === '_' ? 'sub' : 'sup',
          text: found[2] ?? found[3] ?? found[4],
        }
      : undefined;
  },
  renderer: ({ tag, text }) => `<${tag}>${text}</${tag}>`,
};

function toHtml(page: string, pages: readonly string[]): string {
  const markdown = new Marked({
    extensions: [displayFormula, script],
    renderer: {
      link({ href, tokens }) {
        const target = href.startsWith('#') ? page : posix.join(posix.dirname(page), href.split('#')[0]);
        const text = this.parser.parseInline(tokens);
        return pages.includes(target) ? `<a href="#" data-page="${target}">${text}</a>` : text;
      },
      image: () => '',
    },
  });
  return markdown.parse(readFileSync(`docs/${page}`, 'utf8'), { async: false });
}

export function writeManual(output: string): void {
  const pages = readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.md'));
  writeFileSync(output, JSON.stringify(Object.fromEntries(pages.map((page) => [page, toHtml(page, pages)]))));
}
