import { plain } from "./markdown.ts";
import type { Script, ToolNamed } from "./script.ts";

/** The one fault that the script can mend. A real model is not so limited. */
const FAULT = "count > 12";
const FIX = "count >= 12";

/** Node prints TAP or its own format, depending on its version. */
const FAILED_TEST = /^(?:not ok \d+ - (.+)|✖ (.+) \([\d.]+ms\))$/gm;
const PASSED = /^[#ℹ] pass (\d+)$/m;

function hasPassed(output: string): boolean {
  return /^\[Exit code 0\]$/m.test(output);
}

export function* fixFailingTest(tool: ToolNamed): Script {
  const found = yield {
    say: "I'll run the tests, and look at the code that they are about.",
    code: `// Run the tests and search the code
const tests = await ${tool("run")}({ command: "node --test" });
const code = await ${tool("search")}({ pattern: "discount", glob: "*.js" });
return tests.text + "\\n\\n" + code.text;`,
  };
  if (hasPassed(found)) return "No test fails, so there is nothing to fix.";
  const names = new Set(
    [...found.matchAll(FAILED_TEST)].map(([, tap, spec]) => `**${plain(tap ?? spec ?? "")}**`),
  );
  const failing = names.size > 0 ? `This fails: ${[...names].join(", ")}.` : "The tests do not run.";
  const [, path, number, line] =
    [...found.matchAll(/^(\S+):(\d+):(.*)$/gm)].find((hit) => hit[3]?.includes(FAULT)) ?? [];
  if (!path || !line)
    return `${failing} I am a script, and can mend only the sample's fault. A real model could go on from here.`;

  const patch = `${path}\n<<<<<<< SEARCH\n${line}\n=======\n${line.replace(FAULT, FIX)}\n>>>>>>> REPLACE\n`;
  const retested = yield {
    say: `${failing} Line ${number} of ${plain(path)} gives the discount only above twelve, so exactly a dozen misses it.`,
    code: `// Fix the discount and test again
await ${tool("edit")}({ patch: texts.fix });
return (await ${tool("run")}({ command: "node --test" })).text;`,
    sections: [{ name: "fix", text: patch }],
  };
  const outcome = hasPassed(retested)
    ? `All ${PASSED.exec(retested)?.[1]} tests pass now.`
    : "I made the change, but a test still fails.";
  return `${outcome} To take the fix back, press **Undo** on the card above.`;
}
