import type { Command } from "../dispatcher.ts";
import { COMPANION_COMMANDS } from "../local/commands.ts";
import { RUN_COMMANDS } from "./runs.ts";
import { SCRIPT_COMMANDS } from "./scripts.ts";
import { SERVER_COMMANDS } from "./servers.ts";
import { SETTINGS_COMMANDS } from "./settings.ts";
import { SITE_COMMANDS } from "./sites.ts";

export const PANEL_COMMANDS: Command[] = [
  ...SETTINGS_COMMANDS,
  ...SERVER_COMMANDS,
  ...COMPANION_COMMANDS,
  ...SITE_COMMANDS,
  ...SCRIPT_COMMANDS,
  ...RUN_COMMANDS,
];
