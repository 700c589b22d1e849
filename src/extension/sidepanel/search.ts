/** Every word must occur, in any order. `read file` finds `read_text_file`. */
export function matcher(query: string): (...texts: string[]) => boolean {
  const words = query.normalize("NFKC").toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  return (...texts) => {
    const haystack = texts.join("\n").toLowerCase();
    return words.every((word) => haystack.includes(word));
  };
}
