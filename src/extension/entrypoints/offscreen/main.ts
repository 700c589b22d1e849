import { relayWorkers } from "../../background/sandbox/offscreen.ts";

relayWorkers();
