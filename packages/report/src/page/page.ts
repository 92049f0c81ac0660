import { markup, Markup, type Content } from './markup.js';
import { STYLE } from './style.js';

/** A document that needs no other file. */
export function page(title: string, subtitle: Content, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><p class="product">Eigenfracture</p><h1>${title}</h1><p class="subtitle">${subtitle}</p></header>
<main>${body}</main>
</body>
</html>
`.source;
}

export function section(heading: string, ...body: Content[]): Markup {
  return markup`<section><h2>${heading}</h2>\n${body}</section>\n`;
}

export function paragraph(...text: Content[]): Markup {
  return markup`<p>${text}</p>\n`;
}

export type Tone = 'good' | 'bad' | 'neutral' | 'warning';

export function notice(tone: Tone, lead: string, text: Content): Markup {
  return markup`<p class="notice ${tone}"><strong>${lead}</strong> ${text}</p>\n`;
}

export function badge(tone: Tone, text: string): Markup {
  return markup`<span class="badge ${tone}">${text}</span>`;
}

export interface Column<Row> {
  readonly heading: Content;
  readonly cell: (row: Row) => Content;
  /** Columns hold numbers unless this is set. */
  readonly text?: boolean;
}

/** A column that is `false` is omitted. */
export function table<Row>(rows: readonly Row[], allColumns: readonly (Column<Row> | false)[]): Markup {
  const columns = allColumns.filter((column) => column !== false);
  const kind = ({ text }: Column<Row>): string => (text ? 'text' : 'number');
  const head = columns.map(
    (column) => markup`<th scope="col" class="${kind(column)}">${column.heading}</th>`,
  );
  const cells = (row: Row): Content =>
    columns.map((column) => markup`<td class="${kind(column)}">${column.cell(row)}</td>`);
  const body = rows.map((row) => markup`<tr>${cells(row)}</tr>\n`);
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>\n`;
}

export type Fact = readonly [name: Content, value: Content];

/** Names and values: as a list, or as a row of headline figures. */
export function facts(entries: readonly Fact[], kind: 'list' | 'headline' = 'list'): Markup {
  const items = entries.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`);
  return markup`<dl class="${kind}">${items}</dl>\n`;
}

/** Shut until the reader opens it. */
export function folded(heading: string, ...body: Content[]): Markup {
  return markup`<details><summary>${heading}</summary>\n${body}</details>\n`;
}
