// `npm run setup`: installs what is missing, builds, and runs `chat-plus setup` with the arguments given.
import { installDependencies } from "./bootstrap.mjs";
import { buildStaleExtensions } from "./build/stale-extensions.mjs";

// Without `--` before it, npm takes this flag for a setting of its own.
if (process.env.npm_config_remove) process.argv.push("--remove");

installDependencies();
if (!process.argv.includes("--remove")) buildStaleExtensions();

process.argv.splice(2, 0, "setup");
await import("./cli.mjs");
