import { heldHere, type TurnState } from "../../../core/turn/state.ts";

export type Phase = "off" | "idle" | "answering" | "running" | "countdown" | "delivering" | "held";

export function phaseOf(state: TurnState, active: boolean): Phase {
  if (state.jobs.length > 0) return "running";
  if (state.delivery) return state.delivery.stage === "countdown" ? "countdown" : "delivering";
  if (state.sends.some(({ conversation, stopped }) => conversation === state.conversation && !stopped))
    return "answering";
  if (heldHere(state).length > 0) return "held";
  return active ? "idle" : "off";
}

export function isBusy(phase: Phase): boolean {
  return phase === "running" || phase === "answering" || phase === "delivering";
}
