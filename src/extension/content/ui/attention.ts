import { tell } from "../background.ts";

/** Asks for a desktop notification when a hidden tab comes to need the user, and takes it down again. */
export class Attention {
  #need = "";
  #raised = false;

  constructor() {
    document.addEventListener("visibilitychange", () => document.hidden || this.#raise(false));
  }

  /** `need` names what waits for the user, and is empty when nothing does. */
  follow(need: string): void {
    if (need !== this.#need) this.#raise(need !== "" && document.hidden);
    this.#need = need;
  }

  #raise(raised: boolean): void {
    if (raised !== this.#raised) tell("needsUser", raised);
    this.#raised = raised;
  }
}
