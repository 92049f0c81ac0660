/** Escapes the characters that Markdown would parse as a tag or as emphasis. */
export function escapeMarkdown(text = ''): string {
  return text.replace(/[<*_]/g, '\\$&');
}

export function formatSentence(text = ''): string {
  return escapeMarkdown(text).replace(/\.?$/, '.');
}
