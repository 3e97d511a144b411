// A table as text for other programs. Whatever the cells hold, it stays text there.
import { asText } from './csv.ts';
import { formatCell, headerOf } from './format.ts';
import type { TableView } from './views.ts';

const LATEX_SPECIALS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After \\, these would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
  '−': '$-$',
  '–': '--',

  '²': '$^2$',
};

// prettier-ignore
const LATEX_SYMBOLS: Readonly<Record<string, string>> = {
  α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'epsilon', ζ: 'zeta', η: 'eta', θ: 'theta', ι: 'iota', κ: 'kappa',
  λ: 'lambda', μ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi', ρ: 'rho', σ: 'sigma', τ: 'tau', υ: 'upsilon', φ: 'phi', χ: 'chi',
  ψ: 'psi', ω: 'omega', Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Ξ: 'Xi', Π: 'Pi', Σ: 'Sigma', Φ: 'Phi',
  Ψ: 'Psi', Ω: 'Omega', '≤': 'le', '≥': 'ge', '≠': 'ne', '±': 'pm', '×': 'times', '⊗': 'otimes', '√': 'surd', '‖': '|',
  '†': 'dagger',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function escapeLatex(text: string): string {
  return text.replace(/[^a-z0-9 ]/gi, (sign) => {
    if (sign in LATEX_SYMBOLS) return `$\\${LATEX_SYMBOLS[sign]}$`;
    if (sign >= '₀' && sign <= '₉') return `$_${sign.normalize('NFKD')}$`;
    return LATEX_SPECIALS[sign] ?? ('#$%&_{}'.includes(sign) ? `\\${sign}` : sign);
  });
}

/** The header, then the rows as printed. `text` is applied to all that is not a number, and `number` to the rest. */
function printed({ columns, rows }: TableView, text: (cell: string) => string, number = text): string[][] {
  const oneLine = (cell: string): string => text(cell.replace(/[\t\r\n]+/g, ' '));
  return [
    columns.map((column) => oneLine(headerOf(column))),
    ...rows.map((row) =>
      row.map((cell, j) =>
        typeof cell === 'string' ? oneLine(cell) : number(formatCell(cell, columns[j].format)),
      ),
    ),
  ];
}

const isText = ({ format }: TableView['columns'][number]): boolean => format === 'text';
/** A spreadsheet reads only the hyphen as a minus sign. */
const withHyphen = (number: string): string => number.replaceAll('−', '-');

export function tableToTabs(table: TableView): string {
  return printed(table, asText, withHyphen)
    .map((row) => row.join('\t'))
    .join('\n');
}

/** With `forPasting`, cells are also safe in a spreadsheet. */
export function tableToHtml(table: TableView, forPasting = false): string {
  const pastedText = (cell: string): string => escapeHtml(asText(cell));
  const pastedNumber = (cell: string): string => escapeHtml(withHyphen(cell));
  const [header, ...body] = forPasting
    ? printed(table, pastedText, pastedNumber)
    : printed(table, escapeHtml);
  const line = (cells: string[], tag: string, marked = false): string => {
    const tagged = cells.map(
      (cell, j) => `<${tag} align="${isText(table.columns[j]) ? 'left' : 'right'}">${cell}</${tag}>`,
    );
    return `<tr${marked ? ' class="marked"' : ''}>${tagged.join('')}</tr>`;
  };
  const rows = body.map((cells, i) => line(cells, 'td', i === table.markedRow));
  return `<table><thead>${line(header, 'th')}</thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

export function tableToLatex(table: TableView): string {
  const [header, ...body] = printed(table, escapeLatex).map((row) => `${row.join(' & ')} \\\\`);
  const alignment = table.columns.map((column) => (isText(column) ? 'l' : 'r')).join('');
  return [
    `\\begin{tabular}{${alignment}}`,
    '\\hline',
    header,
    '\\hline',
    ...body,
    '\\hline',
    '\\end{tabular}',
  ].join('\n');
}

export function tableToMarkdown(table: TableView): string {
  const [header, ...body] = printed(table, (cell) => cell.replace(/[\\`*_[\]<>|~$&]/g, '\\$&'));
  const rule = table.columns.map((column) => (isText(column) ? ':--' : '--:'));
  return [header, rule, ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
