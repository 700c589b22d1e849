/** Moves a cut one place back where it would split a surrogate pair. */
export function wholeCharacterIndex(text: string, index: number): number {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff ? index - 1 : index;
}

export function clip(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, wholeCharacterIndex(text, maxLength - 1))}…`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
