// In "D:\notes\todo", JSON and TOML read a line break and a tab. Text of several lines, such as a key or a
// script, has those too, so it is the shape of a path that gives a lost backslash away.
const LOST = String.raw`[\b\f\n\r\t]`;
const DRIVE = String.raw`(?<![\p{L}\d])[A-Za-z]:`;
const VARIABLE = String.raw`%\w+%|\$\{[^{}]+\}|\$HOME`;

const SIGNS = [
  // After "Q:", a line break and a capital begin a line of prose.
  String.raw`${DRIVE}(?:[\\/](?!\/)[^\n]*)?${LOST}(?![\p{Lu}\s])`,
  String.raw`(?:^|=)(?:\.{1,2}|~|${VARIABLE}|\\[\w.-]+)(?:[\\/][^\n]*)?${LOST}(?![\p{Lu}\s])`,
  // A relative path, as in "build\tools.js".
  String.raw`^[\p{L}\d_=./\\-]+(?:${LOST}[\p{Ll}\d_./\\-]*)+\.\w{1,5}$`,
  String.raw`[\b\f]`,
].map((source) => new RegExp(source, "u"));

export function lostBackslash(value: string): boolean {
  return new RegExp(LOST).test(value) && SIGNS.some((sign) => sign.test(value));
}

/** A program or a folder has no use for a control character at all. */
export function lostBackslashInPath(path: string): boolean {
  return new RegExp(LOST).test(path);
}
