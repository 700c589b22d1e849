/** Letters and digits alone: what is left of a text whether it is Markdown, escaped, or drawn on a page. */
export function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, "");
}
