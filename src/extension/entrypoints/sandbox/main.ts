import { hostWorkers } from "../../background/sandbox/frame.ts";

hostWorkers();
