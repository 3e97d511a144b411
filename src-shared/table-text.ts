// A table as text for other programs. Whatever the cells hold, it stays text there.
import { asText } from './csv.ts';
import { formatCell } from './format.ts';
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
  '×': '$\\times$',
  '²': '$^2$',
};

const GREEK =
  'αalpha βbeta γgamma δdelta εepsilon ηeta θtheta λlambda μmu νnu πpi ρrho σsigma τtau φphi χchi ωomega ΓGamma ΔDelta ΣSigma ΦPhi ΩOmega';
const LATEX_GREEK = Object.fromEntries(GREEK.split(' ').map((pair) => [pair[0], `$\\${pair.slice(1)}$`]));

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function escapeLatex(text: string): string {
  return text.replace(
    /[^a-z0-9 ]/gi,
    (sign) => LATEX_SPECIALS[sign] ?? LATEX_GREEK[sign] ?? ('#$%&_{}'.includes(sign) ? `\\${sign}` : sign),
  );
}

/** The header, then the rows as printed. `text` is applied to all that is not a number, and `number` to the rest. */
function printed({ columns, rows }: TableView, text: (cell: string) => string, number = text): string[][] {
  const oneLine = (cell: string): string => text(cell.replace(/[\t\r\n]+/g, ' '));
  return [
    columns.map(({ label }) => oneLine(label)),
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
  const [header, ...body] = forPasting
    ? printed(
        table,
        (cell) => escapeHtml(asText(cell)),
        (cell) => escapeHtml(withHyphen(cell)),
      )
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
