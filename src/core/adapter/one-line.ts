// An `<input>` drops line breaks, and would glue the lines of a result together.

const LINE_END = /\r\n?|\n/g;
const OUR_BLOCK = /(\[CHAT_PLUS_(INJECTION|TOOL_RESULT)_BEGIN\])\n(.*?)\n(\[CHAT_PLUS_\2_END\])/gs;
const SIGNS = ["⏎", "␤", "¶"];

/** One that the text does not hold, so that the change can be undone exactly. */
function signFor(text: string): string {
  for (let count = 0; ; count++) {
    const sign = SIGNS[count] ?? `<br${count}>`;
    if (!text.includes(sign)) return sign;
  }
}

/** In our blocks a sign stands for each line break, and a note says so. Between them, a space does. */
export function onOneLine(text: string): string {
  return text
    .replace(OUR_BLOCK, (_, begin: string, __, body: string, end: string) => {
      const sign = signFor(body);
      const note = `(This chat takes one line, so each ${sign} before this note stands for a line break.)`;
      return `${begin} ${body.replace(LINE_END, sign)}${sign}${note} ${end}`;
    })
    .replace(/[\r\n]+/g, " ");
}
