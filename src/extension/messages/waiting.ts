/** Open while a tab waits for a long answer. It carries nothing, and the background stays ready until it closes. */
export const WAITING_PORT = "waiting";
