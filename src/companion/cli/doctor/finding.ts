/** One link between the browser and the tools. A `note` is worth knowing, and is no failure. */
export interface Finding {
  verdict: "ok" | "note" | "FAIL";
  subject: string;
  text: string;
  fix?: string;
}

export function ok(subject: string, text: string): Finding {
  return { verdict: "ok", subject, text };
}

export function note(subject: string, text: string, fix?: string): Finding {
  return { verdict: "note", subject, text, fix };
}

export function failure(subject: string, text: string, fix?: string): Finding {
  return { verdict: "FAIL", subject, text, fix };
}
