/** What the empty page offers. The demo model has a script for each. */
export const SUGGESTIONS = {
  fix: { message: "A test is failing. Find out why, and fix it", hint: "Shows the fix as a diff, with Undo" },
  survey: {
    message: "What is in my workspace, and what is left to do?",
    hint: "Reads the files, in two steps",
  },
  write: { message: "Write a summary of my workspace to summary.md", hint: "Asks before it writes" },
  tools: { message: "Which tools can you use?", hint: "Lists what this tab was given" },
};
