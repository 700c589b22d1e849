// The server's shell is not known: it may be sh, cmd or PowerShell. So a command is not parsed by any one grammar,
// and counts as plain only if it has no character that is special to one of them, even inside quotes.
const PLAIN = /^[\p{L}\p{N} _@+=:,./\\"'-]+$/u;

const PACKAGE_MANAGERS = "npm|pnpm|yarn|bun";
const NAME = String.raw`\w[\w:.-]*`;
const CHECKERS = "pytest|vitest|jest|mocha|tsc|eslint|prettier|biome|ruff|mypy|rspec|phpunit|ctest";

/**
 * Where further words only adjust a job that the user has seen. They must not choose the job, as they do after
 * `npm`, `make` or `bash -c`, nor what it installs, sends or destroys, as after `npm install`, `git push` or `rm`.
 */
const PREFIX = new RegExp(
  `^(?:${[
    `(?:${PACKAGE_MANAGERS}) (?:test|run ${NAME}|ls|list|outdated)`,
    "(?:pnpm|yarn) (?:build|lint|typecheck)",
    "git (?:status|diff|log|show|blame|add|commit|ls-files|rev-parse)",
    "cargo (?:test|build|check|clippy|fmt)",
    "(?:go|dotnet|swift|deno) (?:test|build|vet|lint)",
    `(?:(?:npx|uv run|poetry run|(?:python3?|py) -m) )?(?:${CHECKERS})`,
    "(?:python3?|py) -m unittest",
    String.raw`(?:node|python3?|py|ruby|php) [\w.][\w./\\-]*\.(?:[cm]?[jt]s|py|rb|php)`,
    "ls|dir|pwd|echo|wc",
  ].join("|")})(?= |$)`,
);

/** A redirection or another program, in the form of an option. */
const REACHING_OPTION =
  / --?(?:o|out|output[\w-]*|basetemp|(?:tool)?exec|vettool|script-shell|node-options|ext-diff|require|import|loader|config|prefix|dir|cwd|manifest-path)(?:[ =]|$)/i;

/** The first words of a plain command, where a grant may cover whatever plain words follow them. */
export function plainPrefix(command: string): string | undefined {
  if (!PLAIN.test(command) || REACHING_OPTION.test(command.replace(/["'\\]/g, ""))) return undefined;
  return PREFIX.exec(command.trim().replace(/ +/g, " "))?.[0];
}
